#include "tokens.hpp"

#include "characters.hpp"

#include <algorithm>
#include <array>

namespace manuzio::tequyla {
namespace {

std::size_t end_of_run(std::string_view text, std::string_view members, std::size_t from) {
  return std::min(text.find_first_not_of(members, from), text.size());
}

/// Whether a text starts like `.value()`, whose dot is then no part of the name before it.
bool starts_call(std::string_view text) {
  const std::size_t open = end_of_run(text, white_space, end_of_run(text, "abcdefghijklmnopqrstuvwxyz_", 1));
  return text.substr(open).starts_with('(') &&
         text.substr(end_of_run(text, white_space, open + 1)).starts_with(')');
}

std::size_t name_length(std::string_view text) {
  std::size_t length = 0;
  for (std::size_t end = 0; end < text.size(); length = end) {
    const char32_t character = next_character(text, end);
    const bool joins = character == '-' || character == ':' || character == U'·' ||
                       (character == '.' && !starts_call(text.substr(length)));
    if (!is_word_character(character) && character != '_' && (!joins || length == 0)) {
      break;
    }
  }
  return length;
}

std::size_t number_length(std::string_view text) {
  constexpr std::string_view digits = "0123456789";
  const std::size_t whole = end_of_run(text, digits, 0);
  const std::size_t fraction = end_of_run(text, digits, whole + 1);
  return whole > 0 && fraction > whole + 1 && text[whole] == '.' ? fraction : whole;
}

std::size_t string_length(const Span& rest) {
  const std::string_view text = rest.text();
  for (std::size_t i = 1; i < text.size() && text[i] != '\n'; i += text[i] == '\\' ? 2U : 1U) {
    if (text[i] == '"') {
      return i + 1;
    }
  }
  throw Error(ErrorKind::syntax, Span{rest.source, rest.begin, rest.begin + 1},
              "this string is not closed on its line");
}

std::size_t symbol_length(std::string_view text) {
  for (const std::string_view symbol : {"//", "<=", ">=", "!=", "==", "<>", "&&", "||"}) {
    if (text.starts_with(symbol)) {
      return symbol.size();
    }
  }
  std::size_t length = 0;
  next_character(text, length);
  return length;
}

Token first_token(const Span& rest) {
  const std::string_view text = rest.text();
  const auto token = [&](std::string_view kind, std::size_t length) {
    return Token{kind, text.substr(0, length), {rest.source, rest.begin, rest.begin + length}};
  };
  if (text.empty() || text.front() == '}') {
    return token("end", text.empty() ? 0 : 1);
  }
  if (text.front() == '"') {
    return token("string", string_length(rest));
  }
  if (const std::size_t length = number_length(text); length > 0) {
    return token("number", length);
  }
  const std::size_t length = name_length(text);
  return length > 0 ? token("name", length) : token("symbol", symbol_length(text));
}

/// The length of the white space and comments that a text starts with.
std::size_t layout_length(std::string_view text) {
  std::size_t length = end_of_run(text, white_space, 0);
  while (text.substr(length).starts_with('#')) {
    length = end_of_run(text, white_space, text.find('\n', length));
  }
  return length;
}

/// For habits from XPath, XQuery and Manuzio.
std::string advice_for(std::string_view token) {
  static constexpr auto advice = std::to_array<std::pair<std::string_view, std::string_view>>({
      {"==", "equality is `=`"},
      {"<>", "inequality is `!=`"},
      {"&&", "write `and`"},
      {"||", "write `or`"},
      {"|", "alternatives are written `x/(a + b)`"},
      {"'", "a string stands between double quotes"},
      {"“", "a string stands between straight double quotes"},
      {"return", "write `select`"},
      {"$", "a variable has no `$`, which marks the edge of a word in a pattern"},
  });
  const auto* found = std::ranges::find(advice, token, [](const auto& row) { return row.first; });
  return found == advice.end() ? "" : std::string(found->second);
}

} // namespace

Tokens::Tokens(const Span& text) {
  for (Span rest = text; tokens_.empty() || tokens_.back().kind != "end";) {
    rest.begin += layout_length(rest.text());
    tokens_.push_back(first_token(rest));
    rest.begin = tokens_.back().span.end;
  }
}

const Token& Tokens::peek(std::size_t ahead) const {
  return tokens_[std::min(position_ + ahead, tokens_.size() - 1)];
}

const Token& Tokens::next() {
  const Token& token = peek();
  position_ = std::min(position_ + 1, tokens_.size() - 1);
  return token;
}

bool Tokens::at(std::string_view text, std::size_t ahead) const {
  return std::ranges::equal(peek(ahead).text, text, [](char written, char wanted) {
    return written == wanted || (written >= 'A' && written <= 'Z' && written - 'A' + 'a' == wanted);
  });
}

bool Tokens::accept(std::string_view text) {
  const bool is_next = at(text);
  if (is_next) {
    next();
  }
  return is_next;
}

void Tokens::expect(std::string_view text) {
  if (!accept(text)) {
    fail(code(text));
  }
}

const Token& Tokens::take(std::string_view kind, std::string_view description) {
  if (peek().kind != kind) {
    fail(description);
  }
  return next();
}

Span Tokens::since(const Span& first) const {
  return first.through(tokens_[position_ - 1].span);
}

void Tokens::fail(std::string_view expected) const {
  const Token& found = peek();
  const bool has_ended = found.text.empty();
  // The end of a file is best shown on the last line that has a token.
  const Span& span = has_ended && position_ > 0 ? tokens_[position_ - 1].span : found.span;
  Error error(ErrorKind::syntax, span,
              "expected " + std::string(expected) + ", found " +
                  (has_ended ? "the end of the text" : code(found.text)));
  error.incomplete = has_ended;
  throw std::move(error).with_help(advice_for(found.text));
}

} // namespace manuzio::tequyla
