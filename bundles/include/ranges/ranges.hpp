#pragma once

#include <manuzio/bundle.hpp>

#include <algorithm>

namespace manuzio::ranges {

/// `first..last`: both ends are included, and count from 1.
class Range final : public Cell {
public:
  Range(std::int64_t first, std::int64_t last) : first(first), last(last) {}

  /// The part of it that lies within `size` elements, as offsets from 0 with the end left out.
  std::pair<std::size_t, std::size_t> clamp(std::size_t size) const {
    const auto end = std::clamp<std::int64_t>(last, 0, static_cast<std::int64_t>(size));
    const auto begin = std::min(std::max<std::int64_t>(first, 1) - 1, end);
    return {static_cast<std::size_t>(begin), static_cast<std::size_t>(end)};
  }

  void print(Printer& printer) const override {
    printer << std::to_string(first) << ".." << std::to_string(last);
  }

  const std::int64_t first;
  const std::int64_t last;
};

/// A stand-in must keep each value as a `Range`, whatever its operators make of their operands.
struct Ranges {
  static constexpr std::string_view bundle = "ranges";

  Type type;
};

} // namespace manuzio::ranges
