// Makes a batch of posting lists in one pass over its column, and reads its header and blocks.

#include "posting_batch.hpp"

#include "bytes.hpp"
#include "number_scans.hpp"

#include <manuzio/persistence/column_reader.hpp>

#include <algorithm>
#include <array>
#include <memory>
#include <utility>

namespace manuzio::persistence {
namespace {

constexpr std::size_t posting_block_bytes = 4096;

/// What a batch has of each code. It takes room only near the codes that occur, since a dictionary of
/// identifiers is far larger than a batch.
class CodeTallies {
public:
  struct Tally {
    std::uint32_t objects = 0;
    std::uint32_t stretches = 0;
    std::uint32_t mark = 0; ///< First 1 + the last stretch in which it was met; then a place in the lists.
  };

  explicit CodeTallies(Code size) : pages_(size / page_size + 1) {}

  Tally& operator[](Code code) {
    std::unique_ptr<Page>& page = pages_[code / page_size];
    if (!page) {
      page = std::make_unique<Page>();
    }
    return (*page)[code % page_size];
  }

  /// Calls `visit(code, tally)` for those that occur, in order.
  template <typename Visit>
  void each(Visit&& visit) {
    for (Code page = 0; page < pages_.size(); ++page) {
      for (Code index = 0; pages_[page] && index < page_size; ++index) {
        if (Tally& tally = (*pages_[page])[index]; tally.objects != 0) {
          visit(page * page_size + index, tally);
        }
      }
    }
  }

private:
  static constexpr Code page_size = 256;
  using Page = std::array<Tally, page_size>;

  std::vector<std::unique_ptr<Page>> pages_;
};

class BatchBuilder {
public:
  static constexpr std::uint32_t most_at_once = 4096;

  explicit BatchBuilder(const BatchPlan& plan)
      : dictionary_size_(plan.dictionary_size), tallies_(plan.dictionary_size), batch_{plan.header} {}

  // Nil, which is most of a sparse column, has no list.
  void add(std::span<const Code> codes) {
    const std::uint32_t* const end = find_between(codes, 1, ~0U, positions_.data());
    const unsigned grain = batch_.header.grain;
    const Code* const data = codes.data();
    Posting* next = found_.data();
    for (const std::uint32_t* position = positions_.data(); position != end; ++position) {
      const Code code = data[*position];
      if (code >= dictionary_size_) {
        throw Malformed("a code is not in its dictionary");
      }
      CodeTallies::Tally& tally = tallies_[code];
      if (tally.objects++ == 0) {
        firsts_.number(Code{code - std::exchange(last_first_, code)});
      }
      // Whether it is new to its stretch cannot be predicted, so there is no branch on that.
      const std::uint32_t stretch = (offset_ + *position) >> grain;
      *next = {code, stretch};
      next += tally.mark != stretch + 1 ? 1 : 0;
      tally.mark = stretch + 1;
    }
    for (const Posting& posting : postings_.emplace_back(found_.data(), next)) {
      ++tallies_[posting.code].stretches;
    }
    offset_ += static_cast<std::uint32_t>(codes.size());
  }

  EncodedBatch finish() {
    const std::vector<std::uint32_t> lists = sort_by_code();
    ByteWriter counts;
    Code previous = 0;
    tallies_.each([&](Code code, const CodeTallies::Tally& tally) {
      counts.number(code - std::exchange(previous, code));
      counts.number(tally.objects);
      if (is_listed(tally)) {
        write_list(code, std::span(lists).subspan(tally.mark - tally.stretches, tally.stretches));
      } else {
        batch_.header.unlisted.push_back(code);
      }
    });
    end_block();
    batch_.counts = counts.take();
    batch_.firsts = firsts_.take();
    return std::move(batch_);
  }

private:
  struct Posting {
    Code code;
    std::uint32_t stretch;
  };

  bool is_listed(const CodeTallies::Tally& tally) const {
    constexpr std::uint32_t few = 128;
    constexpr std::uint32_t share = 8;
    return batch_.header.is_version_1 || tally.stretches <= few ||
           tally.stretches <= (offset_ >> batch_.header.grain) / share;
  }

  // A counting sort. When it is done, a code's mark is where its list ends.
  std::vector<std::uint32_t> sort_by_code() {
    std::uint32_t total = 0;
    tallies_.each(
        [&](Code, CodeTallies::Tally& tally) { tally.mark = std::exchange(total, total + tally.stretches); });
    std::vector<std::uint32_t> lists(total);
    for (const std::vector<Posting>& some : postings_) {
      for (const auto [code, stretch] : some) {
        lists[tallies_[code].mark++] = stretch;
      }
    }
    return lists;
  }

  void write_list(Code code, std::span<const std::uint32_t> stretches) {
    list_.clear();
    std::uint32_t previous = 0;
    for (const std::uint32_t stretch : stretches) {
      list_.number(stretch - std::exchange(previous, stretch));
    }
    if (block_.size() == 0 || block_.size() + list_.size() > posting_block_bytes) {
      end_block();
      batch_.header.block_starts.push_back(code);
      last_listed_ = batch_.header.code_before(code);
    }
    block_.number(code - std::exchange(last_listed_, code));
    block_.string(list_.bytes());
  }

  void end_block() {
    if (block_.size() != 0) {
      batch_.blocks.push_back(block_.bytes());
      block_.clear();
    }
  }

  Code dictionary_size_;
  CodeTallies tallies_;
  EncodedBatch batch_;
  std::uint32_t offset_ = 0;
  std::vector<std::vector<Posting>> postings_;
  ByteWriter firsts_;
  Code last_first_ = 0;
  ByteWriter list_;
  ByteWriter block_;
  Code last_listed_ = 0;
  std::array<std::uint32_t, most_at_once + positions_slack> positions_;
  std::array<Posting, most_at_once> found_;
};

} // namespace

std::uint32_t BatchHeader::size() const {
  std::uint32_t objects = 0;
  for (const Run& run : runs) {
    objects += run.size();
  }
  return objects;
}

bool BatchHeader::lacks_list(std::span<const Code> codes) const {
  return std::ranges::any_of(codes, [&](Code code) { return std::ranges::binary_search(unlisted, code); });
}

std::string BatchHeader::encode() const {
  ByteWriter out;
  if (!is_version_1) {
    out.byte(0); // Version 1 begins with its count of runs, which is never 0.
    out.byte(static_cast<std::uint8_t>(grain));
    out.number(unlisted.size());
    Code previous = 0;
    for (const Code code : unlisted) {
      out.number(code - std::exchange(previous, code));
    }
  }
  out.number(runs.size());
  for (const Run& run : runs) {
    out.number(run.segment);
    out.number(run.begin);
    out.number(run.end);
  }
  for (const Code code : block_starts) {
    out.number(code);
  }
  return out.take();
}

BatchHeader BatchHeader::decode(std::string_view bytes) {
  ByteReader in(bytes);
  BatchHeader header{.is_version_1 = !bytes.starts_with('\0')};
  if (!header.is_version_1) {
    in.byte();
    header.grain = in.byte();
    header.unlisted.resize(in.count());
    Code previous = 0;
    std::ranges::generate(header.unlisted, [&] { return previous += in.number(); });
  }
  std::uint64_t size = 0;
  header.runs.resize(in.count());
  for (Run& run : header.runs) {
    run = {in.number(), in.number(), in.number()};
    size += run.begin < run.end ? run.size() : capacity + 1;
  }
  while (!in.at_end()) {
    header.block_starts.push_back(in.number());
  }
  if (size > capacity || std::cmp_greater_equal(header.grain, std::bit_width(capacity))) {
    ByteReader::fail();
  }
  return header;
}

EncodedBatch BatchPlan::encode(std::mutex& turn) const {
  const auto builder = std::make_unique<BatchBuilder>(*this);
  ColumnReader reader(turn);
  for (std::size_t index = 0; index < columns.size(); ++index) {
    reader.open(*columns[index]);
    const Run& run = header.runs[index];
    for (Serial begin = run.begin, end = 0; begin < run.end; begin = end) {
      end = begin + std::min(BatchBuilder::most_at_once, run.end - begin);
      builder->add(reader.read(begin, end));
    }
  }
  return builder->finish();
}

void read_lists(std::string_view block, Code code_before, std::span<const Code> codes,
                std::vector<std::uint32_t>& stretches) {
  Code code = code_before;
  auto wanted = codes.begin();
  for (ByteReader in(block); !in.at_end() && wanted != codes.end();) {
    code += in.number();
    ByteReader list(in.string());
    wanted = std::find_if(wanted, codes.end(), [&](Code other) { return other >= code; });
    for (std::uint32_t stretch = 0; wanted != codes.end() && *wanted == code && !list.at_end();) {
      stretches.push_back(stretch += list.number());
    }
  }
}

} // namespace manuzio::persistence
