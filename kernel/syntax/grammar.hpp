// The forms and tokens that bundles have registered.
#pragma once

#include "loader/claims.hpp"

#include <manuzio/spelling.hpp>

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

  ParseRule(Syntax declared, const Manifest& bundle);

  Syntax syntax;
  const Manifest* bundle;
  Position position;
  /// The parts of the form, without the left operand of an infix one.
  std::vector<FormElement> elements;
  /// How many of the elements are the lead.
  std::size_t lead = 0;
  bool is_operator = false;
  /// A rule has one of these two functions, as its position says.
  std::function<Check(Parser&, const Phrase&)> parse;
  std::function<Resolve(Parser&, const Phrase&)> parse_type;
};

struct TokenRule {
  std::string kind;
  std::function<std::size_t(std::string_view)> length;
  const Manifest* bundle = nullptr;
};

/// The tables of the lexer and the parser. They start empty.
class Grammar {
public:
  explicit Grammar(const Spelling& spelling) : spelling_(spelling) {}

  /// Throws a ConfigError if `rule` clashes with one that is there, and neither can hide the other. Gives the
  /// syntax of a wrapped bundle's rule if it replaces one.
  std::optional<Syntax> add(ParseRule rule, Claims& claims);
  /// It takes the place of a rule for its kind that a wrapped bundle has.
  void add(TokenRule rule);
  void add_symbol(const std::string& text);
  void add_hint(const std::string& token, std::string advice);

  const std::deque<ParseRule>& rules() const { return rules_; }
  /// A third party's reserved word is a name like any other in a text that was not written for it.
  bool is_reserved(const Token& word) const;
  /// Whether any form has this word, in any place.
  bool is_keyword(const Token& word) const;
  /// The words that rules start with, as `source` spells them.
  std::vector<std::string> keywords(ParseRule::Position position, const Source* source) const;
  /// The advice for a token, as its source spells keywords, or nothing.
  std::string hint(const Token& token) const;

  /// The first part of a rule's form that no text can be read as, or null.
  const FormElement* find_unreadable(const ParseRule& rule) const;

  /// The first token from `offset` on.
  Token scan(const Source& source, std::size_t offset) const;

private:
  std::string standard_hint(std::string_view token) const;

  const Spelling& spelling_;
  std::deque<ParseRule> rules_;
  std::deque<TokenRule> token_rules_;
  std::set<std::string, std::less<>> symbols_;
  std::multimap<std::string, const Manifest*, std::less<>> reserved_;
  std::map<std::string, std::string, std::less<>> hints_;
};

} // namespace manuzio
