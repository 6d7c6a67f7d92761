// Tells a stop that ends a sentence from one that ends an abbreviation, an initial or an ordinal.
#pragma once

#include "boundaries.hpp"
#include "languages.hpp"

namespace manuzio::importers {

/// Finds sentences by Unicode's rules, and mends these where a language's conventions say otherwise.
class SentenceFinder {
public:
  /// `language` is an ISO 639 code.
  explicit SentenceFinder(const std::string& language);

  /// Where each sentence but the first starts.
  std::vector<std::size_t> starts(std::string_view text);

private:
  /// Whether the sentence goes on at a place where Unicode would end it.
  bool goes_on(std::string_view before, std::string_view after) const;
  bool is_abbreviation(std::string_view word) const;

  Conventions conventions_;
  Boundaries boundaries_;
  /// ICU's abbreviations, between spaces.
  std::string abbreviations_;
};

} // namespace manuzio::importers
