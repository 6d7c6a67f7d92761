// The typing rules of appendix C.
#pragma once

#include "forest_type.hpp"
#include "query.hpp"

#include <span>

namespace manuzio::tequyla {

/// The type of a program's result, as a `DOCTYPE`. `documents` has a type for each of its openings.
/// A path or a function that those types rule out is a TypeClashError.
std::string infer_type(const Program& program, std::span<const ForestType> documents, const Machine& machine);

} // namespace manuzio::tequyla
