// The parser of Tequyla-TX.
#pragma once

#include "query.hpp"

namespace manuzio::tequyla {

/// How deep the brackets, binders and conditions of a query may nest. Real queries stay under 20.
inline constexpr std::size_t deepest_query = 1000;

/// Reads the query that `text` starts with. A name that the query does not bind is looked up in `checker`.
std::unique_ptr<const Program> parse_program(const Span& text, Checker& checker);

} // namespace manuzio::tequyla
