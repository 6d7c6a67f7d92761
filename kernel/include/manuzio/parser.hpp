#pragma once

#include <manuzio/expression.hpp>

#include <initializer_list>

namespace manuzio {

class Interpreter;

/// How tightly a form binds: the higher, the tighter.
using Level = int;

/// A Pratt parser. It knows layout alone (spaces, `#` comments, and the `;` or line end after a sentence);
/// all else is in the tables that bundles fill. A bundle calls it for what a form cannot describe.
///
/// A bundle names a keyword as it spells it itself, and the parser looks for the configuration's spelling. A
/// token's text is what the program has, so test for a keyword with `at`, and read it with `accept`.
class Parser {
public:
  /// Checking and running recurse once for each level, on the machine's stack.
  static constexpr std::size_t deepest_nesting = 10'000;

  Parser(Interpreter& interpreter, const Source& source);
  ~Parser();

  /// Looking ahead never fails: what no rule knows is a symbol of one character.
  Token peek(std::size_t ahead = 0);
  Token next();
  bool at(std::string_view text, std::size_t ahead = 0) { return peek(ahead).text == spelling(text); }
  /// Reads the next token if it is this one.
  bool accept(std::string_view text);
  /// This and the three that follow read a token, or else `fail`.
  Token expect(std::string_view text);
  /// Any word.
  Token label();
  /// A word that is not reserved, and that is being declared.
  Token binder();
  Token token(std::string_view kind);
  /// Whether a variable of this name is in scope or has been declared earlier in the text.
  bool is_declared(std::string_view name) const;
  /// How this text spells a keyword.
  std::string_view spelling(std::string_view keyword) const;
  /// The keywords read so far that the text spells in its own way, each with the standard one as its `text`.
  std::vector<Token> respelt_keywords() const;

  /// An expression whose operators bind at least as tightly as `level`.
  Expression expression(Level level = 0);
  /// An expression before a closing token, so that a line end does not end it.
  Expression enclosed();
  /// Sentences, as one expression with a scope of its own, up to one of `closers`, which is left unread.
  Expression block(std::initializer_list<std::string_view> closers);
  /// The sentences up to the end of the source.
  std::vector<Expression> program();
  TypeExpression type();
  /// Whether a type can begin with the next token.
  bool at_type();
  /// Calls `item` for each of a list with commas, and reads `closer`.
  void list(std::string_view closer, FunctionRef<void()> item);
  /// Whether `read` would succeed here. It leaves the position as it was.
  bool would_read(FunctionRef<void()> read);

  // For a notation with tokens of its own.
  /// All the text after the last token read.
  Span rest() const;
  /// Goes on from this offset of the source.
  void skip_to(std::size_t offset);

  /// From `first` to the last token read.
  Span since(const Span& first) const;
  /// Throws "expected …, found …" at the next token, with any hint that fits.
  [[noreturn]] void fail(std::string_view expected);

  Interpreter& interpreter() const;

private:
  class State;
  std::unique_ptr<State> state_;
};

} // namespace manuzio
