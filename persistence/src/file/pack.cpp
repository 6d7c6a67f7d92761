// `Pack`: in the file it is a string for each work.

#include "pack.hpp"

#include "bytes.hpp"

#include <algorithm>

namespace manuzio::persistence {

Pack::Pack(std::string_view encoded) : bytes_(encoded) {
  ByteReader in(encoded);
  for (Range& place : places_) {
    const std::string_view blob = in.string();
    const auto begin = static_cast<std::uint32_t>(blob.data() - encoded.data());
    place = {begin, begin + static_cast<std::uint32_t>(blob.size())};
  }
  in.expect_end();
}

std::string Pack::encode() const {
  ByteWriter out;
  for (SegmentId segment = 0; segment < works; ++segment) {
    out.string(blob(segment));
  }
  return out.take();
}

void Pack::set(SegmentId segment, std::string_view blob) {
  const auto begin = static_cast<std::uint32_t>(bytes_.size());
  bytes_ += blob;
  places_[segment % works] = {begin, static_cast<std::uint32_t>(bytes_.size())};
}

bool Pack::empty() const {
  return std::ranges::all_of(places_, [](Range place) { return place.size() == 0; });
}

} // namespace manuzio::persistence
