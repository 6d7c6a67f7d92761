// Taking apart the lines of a format that has one record a line.
#pragma once

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <optional>
#include <string_view>
#include <type_traits>
#include <vector>

namespace manuzio::encodings {

/// Calls `take` on each stretch between separators, empty ones too.
template <class Take>
void each_field(std::string_view text, char separator, Take&& take) {
  for (std::size_t end = text.find(separator); end != std::string_view::npos; end = text.find(separator)) {
    take(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  take(text);
}

inline std::vector<std::string_view> fields_of(std::string_view text, char separator) {
  std::vector<std::string_view> fields;
  fields.reserve(static_cast<std::size_t>(std::ranges::count(text, separator)) + 1);
  each_field(text, separator, [&](std::string_view field) { fields.push_back(field); });
  return fields;
}

/// The stretches between any of `separators` that are not empty.
inline std::vector<std::string_view> items_of(std::string_view text, std::string_view separators = " \t") {
  std::vector<std::string_view> items;
  for (std::size_t begin = text.find_first_not_of(separators); begin != std::string_view::npos;) {
    const std::size_t end = text.find_first_of(separators, begin);
    items.push_back(text.substr(begin, end - begin));
    begin = text.find_first_not_of(separators, end);
  }
  return items;
}

/// Without the spaces, tabs and line ends at its ends.
inline std::string_view without_blanks(std::string_view text) {
  const auto is_blank = [](char byte) { return byte == ' ' || byte == '\t' || byte == '\n' || byte == '\r'; };
  while (!text.empty() && is_blank(text.front())) {
    text.remove_prefix(1);
  }
  while (!text.empty() && is_blank(text.back())) {
    text.remove_suffix(1);
  }
  return text;
}

/// How many bytes at the start of `text` are ASCII, which is in NFC and the same in most encodings.
inline std::size_t ascii_prefix(std::string_view text) {
  constexpr std::uint64_t top_bits = 0x8080808080808080;
  std::size_t size = 0;
  for (std::uint64_t word = 0; text.size() - size >= sizeof word; size += sizeof word) {
    std::memcpy(&word, text.data() + size, sizeof word);
    if ((word & top_bits) != 0) {
      break;
    }
  }
  while (size < text.size() && static_cast<unsigned char>(text[size]) < 0x80) {
    ++size;
  }
  return size;
}

/// Nothing unless all of `digits` is a number that fits, and is finite. `base` is for integers.
template <class Number>
std::optional<Number> number_in(std::string_view digits, int base = 10) {
  Number number = 0;
  const char* end = digits.data() + digits.size();
  std::from_chars_result read{};
  if constexpr (std::is_integral_v<Number>) {
    read = std::from_chars(digits.data(), end, number, base);
  } else {
    read = std::from_chars(digits.data(), end, number);
  }
  const bool is_number = read.ec == std::errc() && read.ptr == end && std::isfinite(number);
  return is_number ? std::optional(number) : std::nullopt;
}

} // namespace manuzio::encodings
