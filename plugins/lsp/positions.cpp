#include "positions.hpp"

#include <manuzio/utf8.hpp>

#include <cctype>
#include <charconv>

namespace manuzio::lsp {
namespace {

/// How many code units the character has that this byte begins, or 0.
std::size_t units_begun_by(char byte) {
  return !starts_character(byte) ? 0 : static_cast<unsigned char>(byte) >= 0xF0U ? 2 : 1;
}

std::size_t count_in(const Json& position, const char* key) {
  const Json& number = position.at(key);
  if (!number.is_number_unsigned()) {
    throw Refusal(Refusal::Code::invalid_parameters,
                  std::string("a position's `") + key + "` is a number from 0");
  }
  return number.get<std::size_t>();
}

Json position_of(std::size_t line, std::size_t column) {
  return {{"line", line}, {"character", column}};
}

Json position_after(std::string_view text) {
  return position_of(static_cast<std::size_t>(std::ranges::count(text, '\n')),
                     utf16_length(text.substr(text.rfind('\n') + 1)));
}

/// The column after so many characters of a line, of which the end may be unknown.
std::size_t column_after(std::string_view line, std::size_t characters) {
  std::size_t units = 0;
  for (const char byte : line) {
    if (starts_character(byte) && characters > 0) {
      --characters;
      units += units_begun_by(byte);
    }
  }
  return units + characters;
}

} // namespace

std::size_t utf16_length(std::string_view text) {
  std::size_t units = 0;
  for (const char byte : text) {
    units += units_begun_by(byte);
  }
  return units;
}

std::size_t offset_of(std::string_view text, const Json& position) {
  const auto ends_line = [](char byte) { return byte == '\n' || byte == '\r'; };
  std::size_t column = count_in(position, "character");
  std::size_t offset = 0;
  for (std::size_t lines = count_in(position, "line"); lines > 0 && offset < text.size(); ++offset) {
    if (ends_line(text[offset]) && !text.substr(offset).starts_with("\r\n")) {
      --lines;
    }
  }
  for (; offset < text.size() && !ends_line(text[offset]) && units_begun_by(text[offset]) <= column;
       ++offset) {
    column -= units_begun_by(text[offset]);
  }
  return offset;
}

Json range_of(const Span& span) {
  const std::string_view text = span.source->text;
  return {{"start", position_after(text.substr(0, span.begin))},
          {"end", position_after(text.substr(0, span.end))}};
}

Json range_of(const Place& place) {
  const std::size_t line = std::max<std::size_t>(place.line, 1) - 1;
  const std::size_t before = std::max<std::size_t>(place.column, 1) - 1;
  return {{"start", position_of(line, column_after(place.excerpt, before))},
          {"end", position_of(line, column_after(place.excerpt, before + place.width))}};
}

std::filesystem::path path_of(std::string_view uri) {
  constexpr std::string_view scheme = "file://";
  const std::size_t root = uri.find('/', scheme.size());
  if (!uri.starts_with(scheme) || root == std::string_view::npos) {
    return {};
  }
  std::string path;
  for (std::size_t i = root; i < uri.size(); ++i) {
    unsigned char byte = 0;
    const char* digits = uri.data() + i + 1;
    const bool is_escape = uri[i] == '%' && i + 2 < uri.size() &&
                           std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2 && byte != 0;
    path += is_escape ? static_cast<char>(byte) : uri[i];
    i += is_escape ? 2 : 0;
  }
  return path;
}

std::string uri_of(const std::filesystem::path& path) {
  constexpr std::string_view digits = "0123456789ABCDEF";
  std::error_code ignored;
  std::string uri = "file://";
  for (const char byte : std::filesystem::absolute(path, ignored).lexically_normal().string()) {
    const auto code = static_cast<unsigned char>(byte);
    if (std::isalnum(code) != 0 || std::string_view("/-._~").find(byte) != std::string_view::npos) {
      uri += byte;
    } else {
      uri += {'%', digits[code >> 4U], digits[code & 15U]};
    }
  }
  return uri;
}

} // namespace manuzio::lsp
