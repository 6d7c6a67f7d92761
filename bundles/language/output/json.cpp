// Writes a result as JSON.

#include "formats.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <ostream>

namespace manuzio::output {

std::string JsonWriter::spell(double number) {
  return nlohmann::json(number).dump();
}

// The library takes long to set about each string, and most are plain ASCII.
void JsonWriter::text(std::string_view text) {
  if (std::ranges::all_of(text,
                          [](unsigned char byte) { return (byte >= ' ' || byte == '\n') && byte < 0x7F; })) {
    std::string token = std::exchange(needs_comma_, true) ? ", \"" : "\"";
    for (const char byte : text) {
      if (byte == '"' || byte == '\\' || byte == '\n') {
        token += '\\';
      }
      token += byte == '\n' ? 'n' : byte;
    }
    out_ << (token += '"');
    return;
  }
  write(nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace));
}

void JsonWriter::label(std::string_view label) {
  text(label);
  out_ << ": ";
  needs_comma_ = false;
}

void JsonWriter::write(std::string_view token) {
  out_ << (std::exchange(needs_comma_, true) ? ", " : "") << token;
}

void JsonWriter::open(std::string_view bracket) {
  write(bracket);
  needs_comma_ = false;
}

void JsonWriter::close(std::string_view bracket) {
  out_ << bracket;
  needs_comma_ = true;
}

} // namespace manuzio::output
