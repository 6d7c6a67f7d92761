// From an alignment of two texts to links between their objects.
#pragma once

#include "revision_maps.hpp"

#include <manuzio/persistence/repository.hpp>

// Which objects of one wording of a work take the places of another's.
namespace manuzio::persistence {

/// A revision, and the repository that holds it.
struct Edition {
  const Repository& repository;
  const Work& work;
};

/// Links the units and the imported objects of `before` to those of `after`, which is live. The two may lie
/// in different repositories: types go by their names, and the links by the families of `before`.
ObjectLinks link_objects(Edition before, Edition after);

/// The units of `after` that take the places of those of an object, if it can follow them there.
std::optional<Repetition> follow_units(const std::vector<ObjectLink>& unit_links, const ObjectTable& table,
                                       Serial object, Edition after);

} // namespace manuzio::persistence
