// `ColumnReader`: it holds chunks as they are stored, and unpacks only the blocks that are asked for.

#include <manuzio/persistence/column_reader.hpp>

#include "bytes.hpp"
#include "chunk_cache.hpp"
#include "chunk_encoding.hpp"
#include "number_scans.hpp"

#include <algorithm>
#include <array>
#include <chrono>
#include <utility>

namespace manuzio::persistence {
namespace {

constexpr std::uint32_t block_entries = PackedBlock::capacity;
constexpr std::uint32_t no_part = ~0U;

/// Another reader has the turn for less time than it takes to wake a thread, so this one tries before it
/// sleeps.
std::unique_lock<std::mutex> take(std::mutex& turn) {
  constexpr std::chrono::microseconds patience(100);
  std::unique_lock lock(turn, std::try_to_lock);
  if (!lock) {
    const auto end = std::chrono::steady_clock::now() + patience;
    while (!lock.try_lock() && std::chrono::steady_clock::now() < end) {
    }
  }
  return lock ? std::move(lock) : std::unique_lock(turn);
}

} // namespace

/// One chunk, either packed or, if it has no blocks, as plain entries.
struct HeldChunk {
  std::uint32_t part = no_part;
  std::span<const PackedBlock> blocks;
  Slice<std::uint32_t> plain;
  FetchedBlob fetched;
  PackedChunk packed;
};

/// Entries that have been unpacked.
class Window {
public:
  bool holds(std::uint32_t begin, std::uint32_t end) const { return begin_ <= begin && end <= end_; }
  const std::uint32_t* at(std::uint32_t index) const { return entries_ + (index - begin_); }
  void clear() { set_range(0, 0); }

  /// Gives room for so many entries and for the rest of their last block, at the start of a line of the
  /// processor's cache.
  std::uint32_t* prepare(std::size_t entries) {
    constexpr std::size_t line = 64;
    clear();
    room_.resize(std::max(room_.size(), entries + block_entries + line / sizeof(std::uint32_t)));
    void* start = room_.data();
    std::size_t slack = line;
    return entries_ = static_cast<std::uint32_t*>(std::align(line, 0, start, slack));
  }

  void set_range(std::uint32_t begin, std::uint64_t end) {
    begin_ = begin;
    end_ = end;
  }

private:
  std::vector<std::uint32_t> room_;
  std::uint32_t* entries_ = nullptr;
  std::uint32_t begin_ = 0;
  std::uint64_t end_ = 0;
};

struct ColumnReader::State {
  explicit State(std::mutex& turn) : turn(turn) {}

  const HeldChunk& chunk(std::uint32_t part) {
    HeldChunk& place = held[part % held.size()];
    if (place.part != part) {
      fetch(part, place);
    }
    return place;
  }

  void fetch(std::uint32_t part, HeldChunk& place) const {
    const Blobs& blobs = column->cache().blobs();
    place.part = no_part;
    place.blocks = {};
    if (column->cache().compute) {
      return compute(part, place);
    }
    {
      const std::unique_lock lock = take(turn);
      place.plain = column->resident(part);
      if (!place.plain.owner) {
        blobs.fetch(column->key(), part, place.fetched);
      }
    }
    if (!place.plain.owner) {
      place.packed.open(blobs.open(place.fetched, column->key(), part));
      if (place.packed.size() < std::min(chunk_size, size - part * chunk_size)) {
        throw Malformed("a column is shorter than its work says");
      }
      place.blocks = place.packed.blocks();
      place.plain.values = place.packed.decoded();
    }
    place.part = part;
  }

  void compute(std::uint32_t part, HeldChunk& place) const {
    std::unique_lock lock = take(turn);
    const ChunkDecoder decode = column->cache().compute(column->key(), part);
    lock.unlock();
    decode(place.packed.decoded());
    place.plain = {place.packed.decoded()};
    place.part = part;
  }

  const std::uint32_t* read(std::uint32_t begin, std::uint32_t end) {
    if (window.holds(begin, end)) {
      return window.at(begin);
    }
    if (end <= size && begin >> chunk_bits == (end - 1) >> chunk_bits) {
      if (const HeldChunk& only = chunk(begin >> chunk_bits); only.blocks.empty()) {
        return &only.plain.values[begin % chunk_size];
      }
    }
    unpack(begin - begin % block_entries, end);
    return window.at(begin);
  }

  /// Fills the window with whole blocks, of which the first begins at `begin`.
  void unpack(std::uint32_t begin, std::uint32_t end) {
    const std::uint64_t blocks_end = (std::uint64_t{end} + block_entries - 1) / block_entries * block_entries;
    const auto stored_end = static_cast<std::uint32_t>(std::min<std::uint64_t>(blocks_end, size));
    std::uint32_t* const entries = window.prepare(end - begin);
    std::uint32_t at = begin;
    while (at < stored_end) {
      const HeldChunk& from = chunk(at >> chunk_bits);
      const std::uint32_t offset = at % chunk_size;
      const std::uint32_t length = std::min(stored_end - at, chunk_size - offset);
      if (from.blocks.empty()) {
        std::ranges::copy(from.plain.values.subspan(offset, length), entries + (at - begin));
      } else {
        unpack_blocks(from.blocks.subspan(offset / block_entries, (length - 1) / block_entries + 1),
                      entries + (at - begin));
      }
      at += length;
    }
    if (at < end) {
      std::fill(entries + (at - begin), entries + (end - begin), 0);
    }
    window.set_range(begin, std::max(at, end));
  }

  std::uint32_t entry(std::uint32_t index) {
    if (index >= size) {
      return 0;
    }
    const HeldChunk& from = chunk(index >> chunk_bits);
    if (from.blocks.empty()) {
      return from.plain.values[index % chunk_size];
    }
    const PackedBlock& block = from.blocks[index % chunk_size / block_entries];
    return block.kind == PackedBlock::Kind::steps ? *read(index, index + 1) : block[index % block_entries];
  }

  // An index past the column often stands for nil, so it does not count towards the spread of the others.
  void gather(std::span<const std::uint32_t> indices, std::uint32_t* out) {
    constexpr std::size_t unpacked_for_one_picked = 48; // These two take about as long.
    const auto [least, end] = range_below(indices, size);
    if (end == 0) {
      std::fill_n(out, indices.size(), 0);
    } else if (end - least <= std::min<std::size_t>(indices.size() * unpacked_for_one_picked, chunk_size)) {
      pick_entries(read(least, end), {least, end}, indices, out);
    } else if (size <= held.size() * chunk_size || (follows(least) && end - least <= chunk_size)) {
      std::ranges::transform(indices, out, [&](std::uint32_t index) { return entry(index); });
    } else {
      for (const std::uint32_t index : indices) {
        scattered.emplace_back(index, out++);
      }
    }
  }

  /// Whether going on from `index` would not fetch an earlier chunk again.
  bool follows(std::uint32_t index) const {
    const std::uint32_t part = held[(index >> chunk_bits) % held.size()].part;
    return part == no_part || part <= index >> chunk_bits;
  }

  /// In order, so that each chunk is fetched once.
  void gather_scattered() {
    if (!std::ranges::is_sorted(scattered)) {
      std::ranges::sort(scattered);
    }
    for (const auto& [index, out] : scattered) {
      *out = entry(index);
    }
  }

  std::mutex& turn;
  const NumberColumn* column = nullptr;
  std::uint32_t size = 0;
  std::array<HeldChunk, 2> held; // Neighbours and references reach across the end of a chunk.
  Window window;
  std::vector<std::pair<std::uint32_t, std::uint32_t*>> scattered;
};

ColumnReader::ColumnReader(std::mutex& turn) : state_(std::make_unique<State>(turn)) {}
ColumnReader::ColumnReader(ColumnReader&&) noexcept = default;
ColumnReader::~ColumnReader() = default;

void ColumnReader::open(const NumberColumn& column) {
  state_->column = &column;
  state_->size = column.size();
  state_->window.clear();
  for (HeldChunk& chunk : state_->held) {
    chunk.part = no_part;
  }
}

std::span<const std::uint32_t> ColumnReader::read(std::uint32_t begin, std::uint32_t end) {
  if (begin >= end) {
    return {};
  }
  return {state_->read(begin, end), end - begin};
}

void ColumnReader::gather(std::span<const std::uint32_t> indices, std::uint32_t* out) {
  constexpr std::size_t at_once = 4096;
  state_->scattered.clear();
  for (std::size_t first = 0; first < indices.size(); first += at_once) {
    state_->gather(indices.subspan(first, std::min(at_once, indices.size() - first)), out + first);
  }
  state_->gather_scattered();
}

} // namespace manuzio::persistence
