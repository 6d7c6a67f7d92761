// What can be learnt of a program without running it, even of one with mistakes.
#pragma once

#include <manuzio/interpreter.hpp>

#include <set>

namespace manuzio {

/// A sentence, or a stretch of text that could not be read as one.
struct ParsedSentence {
  Span span;
  Expression expression;
  std::optional<Error> error;
};

/// Parses a text. After a mistake it goes on at the next line that has no indent and can begin a sentence. A
/// dialect's text is read whole or not at all.
std::vector<ParsedSentence> parse_leniently(Interpreter& interpreter, const Source& source);

/// A token or a comment, and what it was found to be.
struct Mention {
  /// A `keyword` may be a symbol. A `label` is a word that was not found to name anything.
  enum class Role { plain, comment, keyword, label, binder, variable, member, type };

  Span span;
  /// The token's.
  std::string_view kind;
  Role role = Role::plain;
  /// The innermost construct that it is a part of, with its syntax in the standard keywords.
  const Syntax* syntax = nullptr;
  Span construct;
  /// Of what it names, if it was checked.
  Type type;
  /// Where that was declared. It has no source if no program did so.
  Span declaration;
  /// The bundle that brings the name, if it is one of the library.
  const Manifest* bundle = nullptr;
};

/// Its spans and types last as long as the interpreter.
struct Survey {
  struct Mistake {
    Error error;
    /// The error may lie in a file that this sentence loads.
    Span sentence;
  };
  struct Checked {
    Span span;
    Type type;
  };
  static constexpr std::size_t most_mistakes = 100;

  /// The mention that has the byte at this offset, or else a word that ends there; or null.
  const Mention* at(std::size_t offset) const;

  /// One for a sentence at most, and none that only follows from an earlier one.
  std::vector<Mistake> mistakes;
  /// In the order of the text. What a notation reads with its own tokens has none.
  std::vector<Mention> mentions;
  std::vector<Checked> expressions;
  /// Those whose syntax, overloads or names the program has.
  std::set<std::string> bundles;
};

/// Parses and checks as much of a text as it can, and declares nothing.
Survey survey(Interpreter& interpreter, const Source& source);

} // namespace manuzio
