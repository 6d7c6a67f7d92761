// The schema that a pull leaves.
#pragma once

#include <manuzio/persistence/schema.hpp>

// Two schemas that have grown apart, whose declarations go by name and not by id.
namespace manuzio::persistence {

/// `schema`, and after it what only `other` declares. Throws if they give one name two meanings.
Schema united(const Schema& schema, const Schema& other);

/// The attribute of `schema` that has the name and the owner which `attribute` has in `other`.
std::optional<AttributeId> namesake(const Schema& schema, const Schema& other, AttributeId attribute);

} // namespace manuzio::persistence
