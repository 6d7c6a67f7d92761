#pragma once

#include <manuzio/expression.hpp>

namespace manuzio::osf {

/// The first token at or after `offset`. Its kind is `word`, `integer`, `real`, `string`, `tag`,
/// `definition`, `pragma`, `symbol` or `end`. The text of one of the paper's symbols is its ASCII spelling.
Token scan(const Source& source, std::size_t offset);

/// A SyntaxError that more text could mend.
Error unfinished(const Span& span, std::string message);

} // namespace manuzio::osf
