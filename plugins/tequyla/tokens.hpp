// The tokens of Tequyla-TX, whose names are XML's and so not Manuzio's.
#pragma once

#include <manuzio/expression.hpp>

namespace manuzio::tequyla {

/// Reads a text as tokens of the kinds `name`, `string`, `number` and `symbol`, and then `end` for ever.
class Tokens {
public:
  /// The text ends early at a `}`.
  explicit Tokens(const Span& text);

  const Token& peek(std::size_t ahead = 0) const;
  const Token& next();
  /// Keywords may be in any case.
  bool at(std::string_view text, std::size_t ahead = 0) const;
  bool accept(std::string_view text);
  void expect(std::string_view text);
  const Token& take(std::string_view kind, std::string_view description);

  /// From `first` to the last token read.
  Span since(const Span& first) const;
  /// The `}` or the end of the text.
  const Token& end() const { return tokens_.back(); }
  /// Throws "expected …, found …" at the next token.
  [[noreturn]] void fail(std::string_view expected) const;

private:
  std::vector<Token> tokens_;
  std::size_t position_ = 0;
};

} // namespace manuzio::tequyla
