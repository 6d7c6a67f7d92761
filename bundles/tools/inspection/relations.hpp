// How the types of a repository lie to each other.
#pragma once

#include <manuzio/machine.hpp>
#include <manuzio/persistence/repository.hpp>

namespace manuzio::inspection {

/// Which types are overlapping, covered by another, or buildable from another, in the sense of the MdF model,
/// as comment lines. They follow from the objects that are stored, and not from the schema.
std::string describe_relations(const persistence::Repository& repository, const Machine& machine);

} // namespace manuzio::inspection
