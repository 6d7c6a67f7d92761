// Finding the characters of UTF-8 text, which is what strings and sources hold.
#pragma once

#include <algorithm>
#include <cstddef>
#include <string_view>

namespace manuzio {

constexpr bool starts_character(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U;
}

/// In code points.
constexpr std::size_t count_characters(std::string_view text) {
  return static_cast<std::size_t>(std::ranges::count_if(text, starts_character));
}

/// As many whole characters from the start of `text` as fit in `bytes`.
constexpr std::string_view characters_within(std::string_view text, std::size_t bytes) {
  while (bytes > 0 && bytes < text.size() && !starts_character(text[bytes])) {
    --bytes;
  }
  return text.substr(0, bytes);
}

} // namespace manuzio
