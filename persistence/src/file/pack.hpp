// The short blobs that neighbouring works have for one column, which share a row of the file.
#pragma once

#include <manuzio/persistence/identity.hpp>

#include <array>
#include <string>
#include <string_view>

namespace manuzio::persistence {

/// A row takes some microseconds to find, which is more than a short work's column takes to scan.
class Pack {
public:
  /// To change one work's blob is to write the others' again, so they are neither many nor long.
  static constexpr SegmentId works = 32;
  static constexpr std::size_t longest_blob = 4096;

  static SegmentId first_beside(SegmentId segment) { return segment - segment % works; }

  Pack() = default;
  explicit Pack(std::string_view encoded);
  std::string encode() const;

  /// Empty if the work has no blob here.
  std::string_view blob(SegmentId segment) const {
    const Range place = places_[segment % works];
    return std::string_view(bytes_).substr(place.begin, place.size());
  }
  void set(SegmentId segment, std::string_view blob);

  bool empty() const;
  /// Its memory, where a blob that has been replaced still lies.
  std::size_t bytes() const { return sizeof(Pack) + bytes_.size(); }

private:
  std::string bytes_;
  std::array<Range, works> places_{};
};

} // namespace manuzio::persistence
