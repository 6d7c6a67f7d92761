#pragma once

#include <manuzio/persistence/annotation.hpp>

namespace manuzio::persistence {

/// Calls `visit(family, run)` for the objects in `value`, at any depth.
template <typename Visit>
void each_run(const Datum& value, const Visit& visit) {
  if (const auto* object = value.as<ObjectId>()) {
    visit(object->family, Run{object->segment, object->serial, object->serial + 1});
  } else if (const auto* objects = value.as<Repetition>()) {
    for (const Run& run : objects->runs()) {
      visit(objects->family(), run);
    }
  } else if (const auto* record = value.as<Datum::Record>()) {
    for (const Datum::Field& field : *record) {
      each_run(field.value, visit);
    }
  } else if (const auto* sequence = value.as<Datum::Sequence>()) {
    for (const Datum& element : *sequence) {
      each_run(element, visit);
    }
  }
}

/// What an annotation is about, in a form that can be sorted.
struct Subject {
  Subject(AttributeId attribute, const Target& target) : attribute(attribute) {
    each_run(datum_of(target), [&](TypeId, Run run) { runs.push_back(run); });
  }

  AttributeId attribute;
  std::vector<Run> runs;

  friend auto operator<=>(const Subject&, const Subject&) = default;
};

/// The first replaced revision that holds an object of `value`, or 0.
inline SegmentId lost_revision(const Repository& repository, const Datum& value) {
  SegmentId lost = 0;
  each_run(value, [&](TypeId, Run run) {
    if (lost == 0 && run.segment != 0 && !repository.revision(run.segment).entry().live) {
      lost = run.segment;
    }
  });
  return lost;
}

/// The same for an annotation's target, and then its value.
inline SegmentId lost_revision(const Repository& repository, const Annotation& annotation) {
  const SegmentId lost = lost_revision(repository, datum_of(annotation.target));
  return lost != 0 ? lost : lost_revision(repository, annotation.value);
}

} // namespace manuzio::persistence
