// What the comparisons of layers have in common.
#pragma once

#include "annotation_log.hpp"
#include "checksum.hpp"
#include "sight.hpp"

#include <manuzio/persistence/in_force.hpp>

#include <algorithm>

namespace manuzio::persistence {

inline void require_layer(const Repository& repository, const std::string& layer) {
  sight_of(repository).require(layer);
  if (layer != main_layer && annotation_log(repository).find_layer(layer) == 0) {
    repository.store().database().fail("has no layer `" + layer + "`");
  }
}

/// Visits, in text order, what the layers say of each target of one attribute.
inline void each_subject(const Repository& repository, AttributeId attribute,
                         const std::function<void(std::span<const Annotation>)>& visit) {
  if (is_mark(attribute) || annotation_log(repository).mentions(attribute)) {
    const AnnotationsInForce in_force(repository, {attribute});
    for (const SegmentId segment : annotatable_segments(repository)) {
      in_force.each_subject(segment, visit);
    }
  }
}

/// Null if the layer says nothing.
inline const Annotation* said_by(const std::string& layer, std::span<const Annotation> said) {
  const auto found = std::ranges::find(said, layer, &Annotation::layer);
  return found == said.end() ? nullptr : &*found;
}

/// Stands for a value where values are only counted, so that long ones take no room.
using Category = std::uint64_t;

inline Category category_of(const Datum& value) {
  return checksum(encode(value));
}

} // namespace manuzio::persistence
