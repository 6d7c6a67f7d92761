#include "cells.hpp"

#include <encodings/characters.hpp>
#include <encodings/fields.hpp>

#include <array>

namespace manuzio::annotation_files {
namespace {

using encodings::without_blanks;

bool is_digit(char byte) {
  return byte >= '0' && byte <= '9';
}

/// Whether a word may be a month, or short for one, in a language of western Europe.
bool is_month(std::string_view word) {
  constexpr std::string_view months =
      " january february march april may june july august september october november december"
      " januar februar märz mrz mai juni juli oktober dezember januari februari maart mrt mei augustus"
      " janvier février mars avril juin juillet août septembre octobre novembre décembre"
      " gennaio febbraio marzo aprile maggio giugno luglio agosto settembre ottobre dicembre"
      " enero febrero abril mayo junio julio septiembre octubre noviembre diciembre";
  return word.size() >= 3 && months.find(" " + std::string(word)) != std::string_view::npos;
}

/// `007`, `3/4`, `1e5`, `12:30 pm` and `SEPT2` are, but `u1` and `act 3` are not.
bool may_be_number_or_date(std::string_view text) {
  constexpr std::size_t longest = 40;
  if (text.size() > longest || std::ranges::none_of(text, is_digit)) {
    return false;
  }
  std::string letters;
  encodings::each_character(encodings::in_lower_case(text), [&](const encodings::Character& character) {
    letters += character.is_letter_or_digit() && !is_digit(character.bytes[0]) ? character.bytes : " ";
  });
  constexpr std::array<std::string_view, 7> parts_of_numbers{"e", "t", "z", "a", "p", "am", "pm"};
  return std::ranges::all_of(encodings::items_of(letters), [&](std::string_view word) {
    return is_month(word) || (letters.front() == ' ' && std::ranges::count(parts_of_numbers, word) != 0);
  });
}

bool is_truth_value(std::string_view text) {
  constexpr std::array<std::string_view, 10> words{"true", "false", "wahr",  "falsch",    "vrai",
                                                   "faux", "vero",  "falso", "verdadero", "onwaar"};
  return std::ranges::any_of(words, [&](std::string_view word) { return is_spelt_alike(text, word); });
}

bool needs_guard(std::string_view text) {
  return text.find_first_of("=+-@#'") == 0 || without_blanks(text) != text || may_be_number_or_date(text) ||
         is_truth_value(text);
}

} // namespace

std::string guarded(std::string_view text) {
  return (needs_guard(text) ? "'" : "") + std::string(text);
}

std::string_view unguarded(std::string_view cell) {
  const std::size_t first = cell.find_first_not_of(' ');
  const bool is_guarded =
      first != std::string_view::npos && cell[first] == '\'' && needs_guard(cell.substr(first + 1));
  return is_guarded ? cell.substr(first + 1) : without_blanks(cell);
}

std::string_view without_zero_fraction(std::string_view number) {
  for (const std::string_view fraction : {".0", ",0", ".00", ",00"}) {
    if (number.ends_with(fraction)) {
      return number.substr(0, number.size() - fraction.size());
    }
  }
  return number;
}

bool is_spelt_alike(std::string_view one, std::string_view other) {
  return one.size() == other.size() && encodings::in_lower_case(one) == encodings::in_lower_case(other);
}

} // namespace manuzio::annotation_files
