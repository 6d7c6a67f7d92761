// The inside of a `Parser`, which its three source files share.
#pragma once

#include "runtime/temporarily.hpp"
#include "syntax/grammar.hpp"

#include <manuzio/survey.hpp>

#include <array>

namespace manuzio {

class Parser::State {
public:
  /// All that reading a token changes, so that `would_read` can go back.
  struct Position {
    std::size_t offset = 0;
    std::deque<Token> ahead;
    /// The last tokens read, the newest first. A mistake often shows only a token or two later.
    std::array<Token, 2> behind;
  };

  State(Parser& parser, Interpreter& interpreter, const Source& source);

  /// The rule whose lead matches best here. If none matches whole, one that matches in part will say what is
  /// missing.
  const ParseRule* match(ParseRule::Position wanted);
  const ParseRule* continuation(Level level);
  Expression read(const ParseRule& rule, const Expression& left);
  void read_form(const ParseRule& rule, Phrase& phrase);
  std::vector<Expression> sentences(std::initializer_list<std::string_view> closers);
  /// Counts one more level, of recursion or of the tree.
  void check_nesting(std::size_t levels);
  /// `expected` has the standard keywords.
  Error unexpected(std::string_view expected);
  /// Reads a token, and notes what it was read as.
  Token take(Mention::Role role);
  /// Notes the comments that lie between the last token read and an offset.
  void note_comments(std::size_t until);
  /// Forgets what was noted of the text that is still to be read, which was only being tried.
  void forget_tried();

  Parser& parser;
  Interpreter& interpreter;
  const Grammar& grammar;
  const Source& source;
  const Spelling& spelling;
  Position position;
  bool line_ends_matter = true;
  std::size_t depth = 0;
  /// The height of the tallest tree that the current expression has read.
  std::size_t height = 0;
  std::set<std::string_view> declared;
  /// The words of this sentence that were taken for variables; one may be a keyword that is not enabled.
  std::vector<Token> names;
  /// The tokens read, if there is a survey or the keywords are respelt.
  std::optional<std::vector<Mention>> mentions;
  /// The rule that is being read, and the indices of the mentions whose rule is not yet read to its end.
  const ParseRule* reading = nullptr;
  std::vector<std::size_t> unfinished;

private:
  Error diagnose(std::string_view expected);
  std::size_t matched_length(const ParseRule& rule);
  bool passes_guard(const ParseRule& rule);
  /// A rule that the text was not written for must not take a word that means something else in it.
  bool is_in_sight(const ParseRule& rule, const Token& first) const;
  bool is_better(const ParseRule& rule, const ParseRule& other) const;
};

} // namespace manuzio
