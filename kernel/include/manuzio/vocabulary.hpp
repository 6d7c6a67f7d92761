// The words of an assembled language: completion and help, for any host that a person types into.
#pragma once

#include <manuzio/survey.hpp>

#include <set>

// All of these know only the bundles that have loaded, so a host calls `Interpreter::load_all` first.
// Keywords are spelt as the configuration says.
namespace manuzio::vocabulary {

using Words = std::set<std::string>;

struct Suggestion {
  enum class Kind { variable, member, type, keyword };

  std::string word;
  Kind kind = Kind::variable;
  /// Its type, or how it is used.
  std::string detail;
  std::string help;
  /// No type for a keyword.
  Type type;
};

/// One meaning of an operator.
struct Overloading {
  std::string form;
  /// Such as "`Int` and any sequence".
  std::string operands;
  std::string bundle;
};

/// The word that `before` ends in, which may be empty.
std::string_view last_word(std::string_view before);

/// What could take the place of the word that ends at an offset, and begins as it does but for the case of
/// its letters. The text may be unfinished, and is checked as far as the offset, so that the names in scope
/// there and the members of what stands before a `.` are known. It runs nothing, and gives no error.
std::vector<Suggestion> suggestions(Interpreter& interpreter, const Source& source, std::size_t offset);
/// The words of those for the end of a text, where they begin with its `last_word` exactly.
Words completions(Interpreter& interpreter, std::string_view before);

Words keywords(const Interpreter& interpreter);
std::vector<Overloading> overloads(const Interpreter& interpreter);
/// The keywords, library names and bundles that there is help on.
Words help_topics(const Interpreter& interpreter);

/// What the bundles have registered about a word, a symbol, a library name or a bundle. If that is nothing,
/// it throws a SemanticError with the nearest topic, or with the disabled bundle that has the name.
std::vector<Topic> help_on(const Interpreter& interpreter, const std::string& name);
/// What there is to say of a token where it stands: its type, and the help on what it means there. A name
/// that the program declares has the comment above it as its help, and no bundle.
std::vector<Topic> help_on(const Interpreter& interpreter, const Survey& survey, const Mention& mention);

} // namespace manuzio::vocabulary
