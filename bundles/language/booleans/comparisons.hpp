// `=`, `<` and their kin.
#pragma once

#include <manuzio/bundle.hpp>

namespace manuzio::booleans {

/// Equality for every type, and order for those that have one.
void add_comparisons(Registry& registry, Type boolean);

} // namespace manuzio::booleans
