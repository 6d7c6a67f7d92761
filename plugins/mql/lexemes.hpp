// The words of MQL, which queries and dumps share.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace manuzio::mql {

struct Lexeme {
  /// `unclosed` is a string or a comment that the text ends in.
  enum class Kind { word, variable, integer, string, symbol, unclosed, end };

  Kind kind = Kind::end;
  std::size_t begin = 0;
  std::size_t end = 0;
};

/// The first lexeme from `at` on, after white space and comments. It never fails: what is nothing else is a
/// symbol of one character.
Lexeme scan(std::string_view text, std::size_t at);

/// Whether two names or keywords are the same but for the case of their ASCII letters.
bool same_word(std::string_view a, std::string_view b);
std::string in_capitals(std::string_view name);
std::string in_lower_case(std::string_view name);

/// The bytes that a string says. Single quotes have no escapes, and double quotes have those of C.
std::string unquote(std::string_view literal);
/// The same for a regexp, which keeps every escape but `\\` and `\"` for itself.
std::string unquote_regexp(std::string_view literal);

/// Nothing if it does not fit.
std::optional<std::int64_t> integer_of(std::string_view digits, bool is_negative);

} // namespace manuzio::mql
