// The lexer of OSF.
#pragma once

#include <manuzio/token_cursor.hpp>

namespace manuzio::osf {

/// The tokens from the start of `text` on, of the kinds `word`, `integer`, `real`, `string`, `tag`,
/// `definition`, `pragma` and `symbol`. The text of one of the paper's symbols is its ASCII spelling.
TokenCursor tokens_of(const Span& text, const Machine& machine);

} // namespace manuzio::osf
