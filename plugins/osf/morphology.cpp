#include "morphology.hpp"

#include <manuzio/error.hpp>

#include <algorithm>

namespace manuzio::osf {
namespace {

/// Takes from `text` what stands before the first `separator`, and that too.
std::string_view take_until(std::string_view& text, char separator) {
  const std::string_view first = text.substr(0, text.find(separator));
  text.remove_prefix(std::min(first.size() + 1, text.size()));
  return first;
}

/// A number stays one, and anything else becomes a name: `number[psor]` gives `number_psor`.
std::string as_word(std::string_view label) {
  const auto is_digit = [](char byte) { return byte >= '0' && byte <= '9'; };
  std::string word;
  for (const char byte : label) {
    const bool is_letter = (byte >= 'a' && byte <= 'z') || static_cast<unsigned char>(byte) > 0x7F;
    if (byte != ']') {
      word += is_letter || is_digit(byte) ? byte : '_';
    }
  }
  return std::ranges::all_of(word, is_digit) || !is_digit(word[0]) ? word : "_" + word;
}

bool is_unspecified(std::string_view column) {
  return column.empty() || column == "_";
}

} // namespace

std::string spell_morphology(std::string_view category, std::string_view features) {
  std::string arcs;
  while (!is_unspecified(features)) {
    const std::string_view pair = take_until(features, '|');
    std::string_view values = pair;
    const std::string_view name = take_until(values, '=');
    if (name.empty() || values.empty()) {
      throw Error(ErrorKind::runtime, "expected a feature such as `Case=Dat`, found " + code(pair));
    }
    arcs += (arcs.empty() ? "" : ", ") + as_word(name) + " => {";
    while (!values.empty()) {
      arcs += as_word(take_until(values, ','));
      arcs += values.empty() ? "}" : "; ";
    }
  }
  return (is_unspecified(category) ? "@" : as_word(category)) + "(" + arcs + ")";
}

} // namespace manuzio::osf
