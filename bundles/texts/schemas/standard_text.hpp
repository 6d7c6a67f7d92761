// The text of a schema as a repository stores it.
#pragma once

#include "syntax.hpp"

namespace manuzio::schemas {

/// Gives the parts of a schema with the standard keywords, so that every variant can read them.
class StandardText {
public:
  /// The parser has just read `types`.
  StandardText(const Parser& parser, const TypeSyntaxes& types);

  std::string of(const Span& span) const;

private:
  std::vector<Token> keywords_;
};

} // namespace manuzio::schemas
