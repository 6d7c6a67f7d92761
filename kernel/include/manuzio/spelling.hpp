// The keywords as a configuration spells them.
#pragma once

#include <manuzio/configuration.hpp>
#include <manuzio/error.hpp>

#include <optional>

namespace manuzio {

class Interpreter;

/// A table from the bundles' own keywords, the standard ones, to the words that programs have in their place.
/// Bundles know the standard ones alone, and the kernel translates what they read and what they say.
class Spelling {
public:
  Spelling() = default;
  explicit Spelling(const std::vector<Configuration::Keyword>& keywords);

  bool is_standard() const { return spellings_.empty(); }
  /// Itself for a user's program, and the standard spelling for a text that a tool or a bundle wrote.
  const Spelling& in(const Source* source) const;

  /// How a keyword is written. Any other text is left as it is.
  std::string_view of(std::string_view keyword) const;
  /// The standard keyword that a word would stand for. A keyword that is now spelt otherwise stands for none.
  std::optional<std::string_view> keyword_for(std::string_view word) const;

  /// A form, a usage or a fragment of a program, with its keywords respelt. It goes by the look of the text,
  /// and spares strings and what stands where a label would.
  std::string fragment(std::string_view text) const;
  /// The same for those of the fragments in backticks that `is_program` accepts.
  std::string prose(std::string_view text, FunctionRef<bool(std::string_view)> is_program) const;
  /// Respells the keywords that a report quotes. Doing so again changes nothing.
  void respell(Error& error) const;

private:
  std::map<std::string, std::string, std::less<>> spellings_;
  std::map<std::string, std::string, std::less<>> keywords_;
};

const Spelling& spelling_of(const Interpreter& interpreter);

/// A program that a tool wrote with the standard keywords, as a user of this language would write it. It is
/// parsed, so that only what is read as a keyword changes.
std::string respelt(Interpreter& interpreter, std::string program);

} // namespace manuzio
