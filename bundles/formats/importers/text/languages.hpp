// What finding words and sentences needs to know of each language.
#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace manuzio::importers {

/// The ISO 639 code of a language that is given by a tag (`it-CH`, `ita`) or by its English name.
std::optional<std::string> language_code(std::string_view language);

/// How the writers of a language use apostrophes and stops. Lists are of words between spaces.
struct Conventions {
  std::string_view code;
  /// An apostrophe ends a word, as in `l'isola`.
  bool elides = false;
  /// U+02BC, which Unicode calls a letter, is one more shape of the apostrophe.
  bool has_modifier_apostrophe = false;
  /// A stop makes a number an ordinal.
  bool dots_ordinals = false;
  /// Editions start a sentence with a small letter.
  bool starts_small = false;
  /// Sentences start small only after a question or a cry, as those of old plays do.
  bool starts_small_after_question = false;
  /// A small letter that stands alone before a stop is an abbreviation, as a capital is in any language.
  bool abbreviates_to_one_letter = false;
  /// Abbreviations that ICU lacks. One in small letters stands for its other letter cases too.
  std::string_view abbreviations;
  /// What ICU takes for an abbreviation, though in literature it is far more often a word.
  std::string_view plain_words;
};

/// A language that has no conventions of its own gets plain ones.
Conventions conventions_of(std::string_view code);

} // namespace manuzio::importers
