// From ranks in text order to a repetition.
#pragma once

#include <manuzio/persistence/navigation.hpp>

namespace manuzio::persistence {

/// Appends the objects of `table` that have these ranks and are of `type`.
void append_ranks(const Schema& schema, const ObjectTable& table, TypeId type, Range ranks, Repetition& out);

} // namespace manuzio::persistence
