// Cuts a phrase into words as a repository's own texts were cut, whatever their language or format.
#pragma once

#include "library.hpp"

namespace manuzio::text_analysis {

/// The codes that each word of a phrase may have. It is empty if the phrase cannot occur.
using Wording = std::vector<std::vector<persistence::Code>>;

/// How near a word of the text must come to one of a phrase.
enum class Matching { same_word, wildcards, wildcards_without_accents };

/// The phrase as it is read in the works whose wordlist is `words`. The longest form that these works have
/// comes first, and punctuation between words counts only where it is itself a form.
Wording wording_of(std::string_view phrase, Matching matching, Wordlist& words, Library& library,
                   Connection& connection);

} // namespace manuzio::text_analysis
