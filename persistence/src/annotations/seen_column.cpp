#include "seen_column.hpp"

#include "dictionary.hpp"
#include "postings.hpp"
#include "sight.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <utility>

namespace manuzio::persistence {
namespace {

[[noreturn]] void fail_unknown_code() {
  throw Malformed("a code is not in its dictionary");
}

void check_below(std::size_t limit, std::span<const std::uint32_t> numbers) {
  if (std::ranges::any_of(numbers, [&](std::uint32_t number) { return number >= limit; })) {
    fail_unknown_code();
  }
}

/// It is empty past the end of the column.
ChunkDecoder decoder_of(const NumberColumn& column, std::uint32_t part) {
  if (part * chunk_size >= column.size()) {
    return {};
  }
  if (Slice<Code> held = column.resident(part); held.owner) {
    return [held](std::vector<Code>& codes) { codes.assign(held.values.begin(), held.values.end()); };
  }
  return stored_decoder(column.cache().blobs(), column.key(), part);
}

/// Lays the entries of one layer over the codes beneath.
void lay_over(std::span<const Entry> entries, std::span<const Code> codes_of_entries, std::span<Code> codes) {
  constexpr std::size_t stretch = 64; // Where annotations are few, most stretches have none.
  entries = entries.first(std::min(entries.size(), codes.size()));
  for (std::size_t first = 0; first < entries.size(); first += stretch) {
    const std::span some = entries.subspan(first, std::min(stretch, entries.size() - first));
    if (some.size() == stretch &&
        std::reduce(some.data(), some.data() + stretch, Entry{0}, std::bit_or()) == 0) {
      continue;
    }
    Code* code = &codes[first];
    for (const Entry entry : some) {
      if (entry >= codes_of_entries.size()) {
        fail_unknown_code();
      }
      *code = (*code & (Code{0} - Code{entry == 0})) |
              codes_of_entries[entry]; // A branch would often be mispredicted.
      ++code;
    }
  }
}

} // namespace

SeenColumn::SeenColumn(Store& store, LayerColumns& columns)
    : store_(store), log_(store.part<AnnotationLog>()), columns_(columns),
      column_(store, columns.family(), columns.attribute()), cache_(store.blobs()) {
  column_.index().amendments = this;
  cache_.compute = [this](ColumnKey key, std::uint32_t part) { return decoder(key.segment, part); };
}

const CodedColumn& SeenColumn::imported() const {
  return store_.coded_column(columns_.family(), columns_.attribute());
}

const CodedColumn& SeenColumn::column(SeenLayers layers) {
  if (era_ != columns_.era() || imported_size_ != imported().size()) {
    imported_size_ = imported().size();
    era_ = columns_.era();
    added_ = {};
    codes_of_entries_ = {0, 0};
    codes_as_of_ = {};
  }
  if (const std::pair now(log_.stamp(), store_.generation()); now != codes_as_of_ || layers != layers_) {
    layers_ = layers;
    translate_values();
    cache_.forget_all();
    cache_.set_capacity(store_.cache().capacity() / 4);
    codes_.clear();
    counts_.reset();
    codes_as_of_ = now;
  }
  return column_;
}

std::vector<char> SeenColumn::entries_in_use() const {
  LayerChunks& chunks = columns_.chunks();
  std::vector<char> used(chunks.values().size() + 1);
  for (const Work* work : store_.live_works()) {
    for (const LayerChunks::Place place : chunks.places(work->segment())) {
      if (place.layer == layers_.own || place.layer == layers_.main) {
        const std::vector<Entry> entries = chunks.read(place);
        check_below(used.size(), entries);
        for (const Entry entry : entries) {
          used[entry] = 1;
        }
      }
    }
  }
  return used;
}

// A query may try its condition on every value of a column, and so tell what they are. For a confined reader,
// a value that only other layers have therefore gets no code.
void SeenColumn::translate_values() {
  const ValueSet& values = columns_.chunks().values();
  Dictionary& beneath = imported().dictionary();
  std::string followed;
  const bool is_confined = store_.part<Sight>().is_confined();
  const std::vector<char> used = is_confined ? entries_in_use() : std::vector<char>();
  const auto first = static_cast<Entry>(is_confined ? 2 : codes_of_entries_.size());
  codes_of_entries_.resize(std::max<std::size_t>(codes_of_entries_.size(), values.size() + 1));
  for (Entry entry = first; entry <= values.size(); ++entry) {
    if (codes_of_entries_[entry] != 0 || (is_confined && used[entry] == 0)) {
      continue;
    }
    // The layers' values differ from each other, until they follow their text.
    const bool follows = may_name_objects(values[entry - 1]) && !log_.revision_maps().is_empty();
    const std::string_view bytes = follows ? followed = encode(columns_.value(entry)) : values[entry - 1];
    const SoughtValue value = SoughtValue::encoded(bytes);
    const std::optional<Code> known = follows ? find(bytes) : beneath.find(value);
    codes_of_entries_[entry] = known.value_or(size());
    if (!known) {
      added_.add(value);
    }
  }
}

std::string_view SeenColumn::encoded(Code code) {
  if (code >= size()) {
    fail_unknown_code();
  }
  return code < imported_size_ ? imported().dictionary()[code] : added_[code - imported_size_];
}

std::optional<Code> SeenColumn::find(std::string_view encoded) {
  const SoughtValue value = SoughtValue::encoded(encoded);
  const std::optional<Code> index = added_.find(value);
  return index ? imported_size_ + *index : imported().dictionary().find(value);
}

bool SeenColumn::is_annotated(SegmentId segment) const {
  return std::ranges::any_of(columns_.chunks().places(segment), [&](LayerChunks::Place place) {
    return place.layer == layers_.own || place.layer == layers_.main;
  });
}

const NumberColumn& SeenColumn::codes(SegmentId segment) {
  if (!is_annotated(segment)) {
    return imported().codes(segment);
  }
  const Serial objects = store_.revision(segment).count(columns_.family());
  return codes_.try_emplace(segment, cache_, ColumnKey{segment, 0}, objects).first->second;
}

ChunkDecoder SeenColumn::decoder(SegmentId segment, std::uint32_t part) const {
  const Serial objects = store_.revision(segment).count(columns_.family());
  const LayerChunks& chunks = columns_.chunks();
  std::array layers{chunks.decoder({segment, part, layers_.main}),
                    layers_.own != layers_.main ? chunks.decoder({segment, part, layers_.own}) : nullptr};
  return [this, length = std::min(chunk_size, objects - part * chunk_size), layers = std::move(layers),
          beneath = decoder_of(imported().codes(segment), part)](std::vector<Code>& codes) {
    bool has_codes = beneath != nullptr;
    if (has_codes) {
      beneath(codes);
      codes.resize(length);
    }
    std::vector<Entry> entries;
    for (const ChunkDecoder& layer : layers) {
      if (layer) { // With nothing beneath them, the entries become codes in place.
        std::vector<Entry>& above = std::exchange(has_codes, true) ? entries : codes;
        layer(above);
        codes.resize(length);
        lay_over(above, codes_of_entries_, codes);
      }
    }
    if (!has_codes) {
      codes.assign(length, 0);
    }
  };
}

void SeenColumn::add_shifts(LayerId layer, std::vector<std::uint64_t>& counts) const {
  for (const LayerChunks::Place place : columns_.chunks().places(0)) {
    if (place.layer != layer) {
      continue;
    }
    std::uint32_t index = place.part * chunk_size;
    for (const std::uint32_t shift : columns_.chunks().read(place)) {
      const std::uint32_t half = (index + 1) / 2;
      const bool is_entry = index++ % 2 != 0;
      if (shift == 0) {
        continue;
      }
      if (half >= (is_entry ? codes_of_entries_.size() : counts.size())) {
        fail_unknown_code();
      }
      counts[is_entry ? codes_of_entries_[half] : half] +=
          static_cast<std::uint64_t>(std::int64_t{static_cast<std::int32_t>(shift)});
    }
  }
}

void SeenColumn::count_objects(const Work& work, Serial first, std::vector<std::uint64_t>& counts) {
  const ObjectTable& table = work.table(columns_.family());
  codes(work.segment()).scan(first, table.size(), [&](Serial serial, std::span<const Code> stretch) {
    check_below(counts.size(), stretch);
    for (const Code code : stretch) {
      counts[code] += table.shows(serial++) ? 1U : 0U;
    }
  });
}

const std::vector<std::uint64_t>& SeenColumn::counts() {
  if (counts_) {
    return *counts_;
  }
  // The shifts are those of every live work, so they are no use once some are hidden.
  const bool has_shifts = !store_.is_narrowed();
  std::vector<std::uint64_t> counts = has_shifts ? imported().counts() : std::vector<std::uint64_t>();
  counts.resize(size());
  if (has_shifts) {
    add_shifts(layers_.main, counts);
    if (layers_.own != layers_.main) {
      add_shifts(layers_.own, counts);
    }
  }
  for (const Work* work : store_.live_works()) {
    if (!has_shifts) {
      count_objects(*work, 0, counts);
    } else if (work->has_marks(columns_.family()) && is_annotated(work->segment())) {
      count_objects(*work, work->table(columns_.family()).imported(), counts);
    }
  }
  counts[0] = 0;
  return counts_.emplace(std::move(counts));
}

// The search ends with the first object of the last value, which for a set of tags is very soon.
std::optional<std::vector<Code>> SeenColumn::in_order_met() {
  std::vector<char> is_awaited(size());
  std::ranges::transform(counts(), is_awaited.begin(), [](std::uint64_t count) { return count != 0; });
  const auto occurring = static_cast<std::size_t>(std::ranges::count(is_awaited, 1));
  std::vector<Code> met;
  for (const Work* work : store_.live_works()) {
    if (met.size() == occurring) {
      break;
    }
    if (work->has_marks(columns_.family())) {
      return std::nullopt;
    }
    const NumberColumn& column = codes(work->segment());
    for (Serial begin = 0; begin < column.size() && met.size() < occurring; begin += chunk_size) {
      store_.database().poll();
      const Slice<Code> slice = column.slice(begin, column.size());
      for (const Code code : slice.values) {
        if (code >= is_awaited.size()) {
          fail_unknown_code();
        }
        if (is_awaited[code] != 0) {
          is_awaited[code] = 0;
          met.push_back(code);
        }
      }
    }
  }
  return met;
}

// `listed` are the objects that were imported with a wanted code. They hold wherever no layer has a chunk.
std::vector<Serial> SeenColumn::search(const Work& work, const std::vector<char>& wanted,
                                       std::span<const Serial> listed, bool is_only_imported) {
  const SegmentId segment = work.segment();
  const NumberColumn& column = codes(segment);
  std::vector<Serial> serials;
  for (std::uint32_t part = 0; std::uint64_t{part} * chunk_size < column.size(); ++part) {
    const auto end =
        std::ranges::partition_point(listed, [&](Serial one) { return one >> chunk_bits == part; });
    const std::span here(listed.begin(), end);
    listed = listed.subspan(here.size());
    if (!columns_.chunks().has({segment, part, layers_.main}) &&
        !columns_.chunks().has({segment, part, layers_.own})) {
      serials.insert(serials.end(), here.begin(), here.end());
    } else if (!is_only_imported || !here.empty()) {
      store_.database().poll();
      Serial serial = part * chunk_size;
      const Slice<Code> slice = column.slice(serial, column.size());
      for (const Code code : slice.values) {
        if (code < wanted.size() && wanted[code] != 0) {
          serials.push_back(serial);
        }
        ++serial;
      }
    }
  }
  if (work.has_marks(columns_.family())) {
    const ObjectTable& table = work.table(columns_.family());
    std::erase_if(serials, [&](Serial serial) { return !table.shows(serial); });
    std::ranges::sort(serials, {}, [&](Serial serial) { return table.rank_of(serial); });
  }
  return serials;
}

std::vector<Code> SeenColumn::imported_among(std::span<const Code> codes) const {
  std::vector<Code> found(codes.begin(), codes.end());
  std::erase_if(found, [&](Code code) { return code >= imported_size_; });
  return found;
}

double SeenColumn::share_scanned(std::span<const Code> codes) {
  std::uint64_t annotated = 0;
  for (const SegmentId segment : columns_.chunks().segments()) {
    annotated += is_annotated(segment) ? store_.revision(segment).count(columns_.family()) : 0;
  }
  const auto all = static_cast<double>(store_.starts(columns_.family()).back() + 1);
  return std::min(1.0, static_cast<double>(annotated) / all +
                           persistence::share_scanned(imported(), imported_among(codes)));
}

void SeenColumn::each(std::span<const Code> codes, const SerialConsumer& consume) {
  std::vector<char> wanted(size());
  for (const Code code : codes) {
    if (code != 0 && code < wanted.size()) {
      wanted[code] = 1;
    }
  }
  const bool is_only_imported =
      std::ranges::none_of(codes_of_entries_, [&](Code code) { return wanted[code]; });
  std::map<SegmentId, std::vector<Serial>> listed;
  each_posting(imported(), imported_among(codes), [&](SegmentId segment, std::span<const Serial> serials) {
    listed[segment].insert(listed[segment].end(), serials.begin(), serials.end());
  });
  for (const Work* work : store_.live_works()) {
    const auto hits = listed.find(work->segment());
    std::vector<Serial> serials = hits != listed.end() ? std::move(hits->second) : std::vector<Serial>();
    if (is_annotated(work->segment())) {
      serials = search(*work, wanted, serials, is_only_imported);
    }
    if (!serials.empty()) {
      consume(work->segment(), serials);
    }
  }
}

} // namespace manuzio::persistence
