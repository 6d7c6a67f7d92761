#pragma once

#include <manuzio/extensions.hpp>

#include <map>
#include <set>

namespace manuzio {

/// One word, symbol or hole of a form.
struct FormElement {
  enum class Kind { fixed, name, binder, label, token, operand, block, type };

  Kind kind = Kind::fixed;
  /// The fixed token, or the kind of token.
  std::string text;

  bool is_one_token() const { return kind < Kind::operand; }
};

struct ParseRule {
  enum class Position { prefix, infix, type };

  explicit ParseRule(Syntax declared);

  Syntax syntax;
  Position position;
  /// Without the left operand of an infix form.
  std::vector<FormElement> elements;
  /// How many of them are the lead.
  std::size_t lead = 0;
  bool is_operator = false;
  /// It has one of these, as its position says.
  std::function<Check(Parser&, const Phrase&)> parse;
  std::function<Resolve(Parser&, const Phrase&)> parse_type;
};

struct TokenRule {
  std::string kind;
  std::function<std::size_t(std::string_view)> length;
};

/// The tables of the lexer and the parser. They start empty.
class Grammar {
public:
  /// Throws a ConfigError if it clashes with a rule that is there.
  void add(ParseRule rule);
  void add(TokenRule rule) { token_rules_.push_back(std::move(rule)); }
  void add_symbol(const std::string& text);
  void add_hint(const std::string& token, std::string advice);

  const std::deque<ParseRule>& rules() const { return rules_; }
  bool is_reserved(std::string_view word) const { return reserved_.contains(word); }
  /// Whether any form has this word, in any place.
  bool is_keyword(std::string_view word) const;
  /// The words that rules start with.
  std::vector<std::string> keywords(ParseRule::Position position) const;
  /// The advice for a token, or nothing.
  std::string hint(std::string_view token) const;

  /// The first token from `offset` on.
  Token scan(const Source& source, std::size_t offset) const;

private:
  std::deque<ParseRule> rules_;
  std::deque<TokenRule> token_rules_;
  std::set<std::string, std::less<>> symbols_;
  std::set<std::string, std::less<>> reserved_;
  std::map<std::string, std::string, std::less<>> hints_;
};

} // namespace manuzio
