#include "byte_range.hpp"

#include <algorithm>
#include <charconv>
#include <limits>

namespace manuzio::workbench {
namespace {

/// An empty position, like one too large for the type, lies beyond any page.
std::size_t position(std::string_view digits) {
  std::size_t number = std::numeric_limits<std::size_t>::max();
  std::from_chars(digits.data(), digits.data() + digits.size(), number);
  return number;
}

} // namespace

std::optional<ByteRange> requested_range(std::string_view header, std::size_t size) {
  constexpr std::string_view unit = "bytes=";
  constexpr std::string_view digits = "0123456789";
  const std::size_t dash = header.find_first_not_of(digits, unit.size());
  if (!header.starts_with(unit) || dash == std::string_view::npos || header[dash] != '-' ||
      header.find_first_not_of(digits, dash + 1) != std::string_view::npos) {
    return std::nullopt;
  }
  const std::string_view first = header.substr(unit.size(), dash - unit.size());
  const std::string_view last = header.substr(dash + 1);
  if (first.empty()) {
    return last.empty() ? std::nullopt
                        : std::optional(ByteRange{size - std::min(position(last), size), size});
  }
  if (position(last) < position(first)) {
    return std::nullopt;
  }
  return ByteRange{std::min(position(first), size), position(last) < size ? position(last) + 1 : size};
}

} // namespace manuzio::workbench
