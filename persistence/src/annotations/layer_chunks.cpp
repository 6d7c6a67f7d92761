#include "layer_chunks.hpp"

#include "chunk_encoding.hpp"

#include <algorithm>
#include <utility>

namespace manuzio::persistence {
namespace {

std::uint64_t blob_part(LayerChunks::Place place) {
  return std::uint64_t{place.layer} << 32U | place.part;
}

} // namespace

ChunkDecoder stored_decoder(const Blobs& blobs, ColumnKey key, std::uint64_t part) {
  FetchedBlob fetched;
  blobs.fetch(key, part, fetched);
  return [&blobs, key, part, fetched = std::move(fetched)](std::vector<std::uint32_t>& numbers) {
    decode_chunk(blobs.open(fetched, key, part), numbers);
  };
}

ColumnKey LayerChunks::key(Content content, SegmentId segment) const {
  return {segment, column_name(content, 0, attribute_)};
}

void LayerChunks::start(Home home) {
  home_ = home;
  stored_head_.clear();
  is_unsaved_ = false;
  edition_ = 0;
  chunks_.clear();
  values_.reset();
  value_parts_ = 0;
  ++era_;
}

void LayerChunks::open() {
  store_.blobs().read(key(Content::layers_head), 0, [&](std::string_view bytes) {
    if (!stored_head_.empty() && bytes == stored_head_) {
      return;
    }
    start(Home::file);
    ByteReader in(bytes);
    edition_ = in.number<std::uint64_t>();
    value_parts_ = in.number();
    while (!in.at_end()) {
      chunks_.try_emplace(chunks_.end(), Place{in.number(), in.number<std::uint16_t>(), in.number()});
    }
    stored_head_ = bytes;
  });
}

std::string LayerChunks::head() const {
  ByteWriter out;
  out.number(edition_);
  out.number(value_parts_);
  for (const auto& [place, chunk] : chunks_) {
    out.number(place.segment);
    out.number(place.part);
    out.number(place.layer);
  }
  return out.take();
}

void LayerChunks::clear() {
  while (!chunks_.empty()) {
    remove(chunks_.begin()->first.segment);
  }
  store_.blobs().remove(key(Content::layers_values));
  values_.reset();
  value_parts_ = 0;
  is_unsaved_ = true;
  ++era_;
}

void LayerChunks::flush() {
  if (!is_unsaved_ || home_ == Home::memory) {
    return;
  }
  for (PlacedChunk& chunk : chunks_) {
    save(chunk);
  }
  save_values();
  ++edition_;
  stored_head_ = head();
  store_.blobs().write(key(Content::layers_head), 0, stored_head_);
  is_unsaved_ = false;
}

std::uint32_t LayerChunks::get(LayerId layer, SegmentId segment, std::uint32_t index) {
  const auto chunk = chunks_.find({segment, index >> chunk_bits, layer});
  return chunk == chunks_.end() ? 0 : number_at(*chunk, index);
}

std::uint32_t LayerChunks::number_at(PlacedChunk& chunk, std::uint32_t index) {
  const std::vector<std::uint32_t>& numbers = load(chunk);
  return index % chunk_size < numbers.size() ? numbers[index % chunk_size] : 0;
}

std::uint32_t& LayerChunks::edit(LayerId layer, SegmentId segment, std::uint32_t index) {
  const auto [chunk, is_new] = chunks_.try_emplace({segment, index >> chunk_bits, layer});
  if (is_new) {
    chunk->second = {std::make_shared<std::vector<std::uint32_t>>(), true};
  }
  const std::size_t length = index % chunk_size + 1;
  if (const std::size_t room = load(*chunk).capacity(); room < length) {
    admit(chunk->first, std::bit_ceil(length) - room); // This may put the chunk itself out of the cache.
    load(*chunk).reserve(std::bit_ceil(length));
  }
  std::vector<std::uint32_t>& numbers = load(*chunk);
  numbers.resize(std::max(numbers.size(), length));
  chunk->second.dirty = is_unsaved_ = true;
  return numbers[length - 1];
}

void LayerChunks::remove(SegmentId segment) {
  const auto first = chunks_.lower_bound({segment, 0, 0});
  const auto end = std::find_if(first, chunks_.end(),
                                [&](const PlacedChunk& chunk) { return chunk.first.segment != segment; });
  if (first != end && home_ == Home::file) {
    store_.blobs().remove(key(Content::layer_entries, segment));
    is_unsaved_ = true;
  }
  chunks_.erase(first, end);
}

std::vector<LayerChunks::Place> LayerChunks::places(SegmentId segment) const {
  std::vector<Place> found;
  for (auto chunk = chunks_.lower_bound({segment, 0, 0});
       chunk != chunks_.end() && chunk->first.segment == segment; ++chunk) {
    found.push_back(chunk->first);
  }
  return found;
}

std::vector<SegmentId> LayerChunks::segments() const {
  std::vector<SegmentId> found;
  for (const auto& [place, chunk] : chunks_) {
    if (place.segment != (found.empty() ? 0 : found.back())) {
      found.push_back(place.segment);
    }
  }
  return found;
}

ChunkDecoder LayerChunks::decoder(Place place) const {
  const auto chunk = chunks_.find(place);
  if (chunk == chunks_.end()) {
    return {};
  }
  if (chunk->second.numbers) {
    return [held = chunk->second.numbers](std::vector<std::uint32_t>& numbers) { numbers = *held; };
  }
  return stored_decoder(store_.blobs(), key(Content::layer_entries, place.segment), blob_part(place));
}

std::vector<std::uint32_t> LayerChunks::read(Place place) const {
  std::vector<std::uint32_t> numbers;
  if (const ChunkDecoder decode = decoder(place)) {
    decode(numbers);
  }
  return numbers;
}

std::vector<std::uint32_t>& LayerChunks::load(PlacedChunk& chunk) {
  if (!chunk.second.numbers) {
    auto numbers = std::make_shared<std::vector<std::uint32_t>>(read(chunk.first));
    admit(chunk.first, numbers->capacity());
    chunk.second.numbers = std::move(numbers);
  }
  return *chunk.second.numbers;
}

// The cache may call back long after the chunk has gone, or has been read again.
void LayerChunks::admit(Place place, std::size_t numbers) {
  if (home_ == Home::memory) {
    return;
  }
  store_.cache().admit(numbers * sizeof(std::uint32_t), [this, place] {
    if (const auto chunk = chunks_.find(place); chunk != chunks_.end() && home_ == Home::file) {
      save(*chunk);
      chunk->second.numbers.reset();
    }
  });
}

void LayerChunks::save(PlacedChunk& chunk) {
  if (chunk.second.dirty) {
    store_.blobs().write(key(Content::layer_entries, chunk.first.segment), blob_part(chunk.first),
                         encode_chunk(std::span<const std::uint32_t>(*chunk.second.numbers)));
    chunk.second.dirty = false;
  }
}

ValueSet& LayerChunks::dictionary() {
  if (values_) {
    return *values_;
  }
  ValueSet values;
  values.add(SoughtValue::encoded(encode({})));
  last_part_begin_ = 1;
  for (std::uint32_t part = 0; part < value_parts_; ++part) {
    last_part_begin_ = values.size();
    store_.blobs().read(key(Content::layers_values), part,
                        [&](std::string_view bytes) { values.add_part(bytes); });
  }
  saved_values_ = values.size();
  return values_.emplace(std::move(values));
}

Code LayerChunks::intern(std::string_view encoded) {
  ValueSet& values = dictionary();
  const SoughtValue value = SoughtValue::encoded(encoded);
  if (const std::optional<Code> known = values.find(value)) {
    return *known;
  }
  values.add(value);
  is_unsaved_ = true;
  return values.size() - 1;
}

// The last part is written again until it is full, or each annotation would add one.
void LayerChunks::save_values() {
  constexpr std::size_t part_bytes = 32'000;
  if (!values_ || saved_values_ == values_->size()) {
    return;
  }
  std::uint32_t part = std::max(value_parts_, 1U) - 1;
  for (Code code = last_part_begin_; code < values_->size(); ++part) {
    last_part_begin_ = code;
    for (std::size_t bytes = 0; code < values_->size() && bytes < part_bytes; ++code) {
      bytes += (*values_)[code].size();
    }
    store_.blobs().write(key(Content::layers_values), part,
                         ValueSet::compress_part(values_->encode_part(last_part_begin_, code)));
  }
  value_parts_ = part;
  saved_values_ = values_->size();
}

} // namespace manuzio::persistence
