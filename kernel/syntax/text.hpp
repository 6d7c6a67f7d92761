// The characters and words of a source, and making a file's bytes into one.
#pragma once

#include <manuzio/error.hpp>

#include <cstdint>

namespace manuzio {

struct CodePoint {
  char32_t value = 0;
  /// The character's length in bytes; 0 if the text does not start with valid UTF-8.
  std::size_t length = 0;
};

CodePoint first_code_point(std::string_view text);
/// The bytes of the word that `text` starts with: a letter or `_`, then letters, marks, digits and `_`.
std::size_t word_length(std::string_view text);
bool is_word(std::string_view text);

/// Drops a byte-order mark, reads UTF-16 that has one, and makes every line end `\n`. What is then no UTF-8
/// is a SyntaxError.
void clean(Source& source);

/// The comment on the lines directly above a sentence, as one line.
std::string comment_above(const Span& sentence);

/// The fragments that a message has in backticks.
std::vector<std::string> quoted_in(std::string_view text);
/// Says that all that a report quotes so far is spelt as it should be.
void keep_verbatim(Error& error);

} // namespace manuzio
