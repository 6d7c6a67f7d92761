// Finds the next token by the rules that bundles have given.

#include "syntax/grammar.hpp"
#include "syntax/text.hpp"

namespace manuzio {
namespace {

/// The bytes of the space or comment that `text` starts with.
std::size_t layout_length(std::string_view text) {
  if (text.starts_with('#')) {
    return std::min(text.find('\n'), text.size());
  }
  // A program that is pasted from a document often has no-break spaces.
  const auto [c, length] = first_code_point(text);
  return c == ' ' || (c >= '\t' && c <= '\r') || c == U'\u00A0' ? length : 0;
}

} // namespace

Token Grammar::scan(const Source& source, std::size_t offset) const {
  std::string_view rest = std::string_view(source.text).substr(offset);
  Token token{.kind = "end"};
  while (const std::size_t length = layout_length(rest)) {
    token.starts_line = token.starts_line || rest.front() == '\n';
    rest.remove_prefix(length);
  }
  if (rest.empty()) {
    token.span = {&source, offset, offset};
    return token;
  }

  const auto offer = [&](std::string_view kind, std::size_t length) {
    if (length > token.text.size()) {
      token.kind = kind;
      token.text = rest.substr(0, length);
    }
  };
  offer("word", word_length(rest));
  for (const TokenRule& rule : token_rules_) {
    offer(rule.kind, rule.length(rest));
  }
  for (const std::string& symbol : symbols_) {
    offer("symbol", rest.starts_with(symbol) ? symbol.size() : 0);
  }
  offer("symbol", std::max<std::size_t>(first_code_point(rest).length, 1));

  const std::size_t begin = source.text.size() - rest.size();
  token.span = {&source, begin, begin + token.text.size()};
  return token;
}

} // namespace manuzio
