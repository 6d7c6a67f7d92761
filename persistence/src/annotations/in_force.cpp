// Sorts a work's rows of the log into text order, and gives the last about each target.

#include <manuzio/persistence/in_force.hpp>

#include "checksum.hpp"
#include "declarations.hpp"
#include "mark_states.hpp"
#include "references.hpp"
#include "sight.hpp"

#include <manuzio/persistence/marks.hpp>

#include <algorithm>
#include <deque>

namespace manuzio::persistence {

/// A row of the log, with as much as puts it in its place.
struct PlacedRow {
  std::uint32_t first_unit = 0;
  std::uint32_t attribute = 0; ///< Its index among those that were asked for.
  std::uint64_t target = 0;    ///< An object's serial, or a repetition's last unit and a hash of it.
  std::int64_t layer = 0;
  std::int64_t row = 0; ///< 0 for the making of a mark that is not logged.

  auto subject() const { return std::tie(first_unit, attribute, target); }
  friend auto operator<=>(const PlacedRow&, const PlacedRow&) = default;
};

/// A vector would need twice the room while it grows.
using PlacedRows = std::deque<PlacedRow>;

struct Saying {
  std::int64_t layer = 0;
  Annotation annotation;
};

class AnnotationsInForce::Index {
public:
  Index(const Repository& repository, std::vector<AttributeId> attributes)
      : repository_(repository), log_(annotation_log(repository)), sight_(sight_of(repository)),
        attributes_(std::move(attributes)) {
    // The log cannot find the repetitions of one work, so those of all are placed at once.
    for (std::uint32_t index = 0; index < attributes_.size(); ++index) {
      if (repository.schema().attribute(attributes_[index]).plural) {
        log_.read(attributes_[index], 0, [&](const AnnotationLog::Row& row) { add_repetition(index, row); });
      }
    }
  }

  std::int64_t layer_named(const std::string& name) const {
    sight_.require(name);
    return log_.find_layer(name);
  }

  /// Visits what each layer last said of each subject. `visit` may change the list.
  template <typename Visit>
  void each_subject(SegmentId segment, const Visit& visit) {
    mark_states_.clear();
    PlacedRows objects = object_entries(segment);
    PlacedRows& repetitions = repetitions_[segment];
    std::ranges::sort(objects);
    std::ranges::sort(repetitions);
    std::vector<Saying> sayings;
    auto object = objects.cbegin();
    auto repetition = repetitions.cbegin();
    while (object != objects.cend() || repetition != repetitions.cend()) {
      repository_.store().database().poll();
      const bool is_plural =
          object == objects.cend() || (repetition != repetitions.cend() && *repetition < *object);
      auto& next = is_plural ? repetition : object;
      const auto end = is_plural ? repetitions.cend() : objects.cend();
      sayings.clear();
      for (bool is_last = false; !is_last;) {
        const PlacedRow& entry = *next++;
        is_last = next == end || next->subject() != entry.subject();
        if (is_last || next->layer != entry.layer) {
          sayings.push_back({entry.layer, annotation_of(segment, entry)});
        }
      }
      std::erase_if(sayings, [&](const Saying& saying) { return !sight_.reaches(saying.annotation.layer); });
      visit(sayings);
    }
  }

  /// Whether the value is no orphan, and the layer has every object of the target. A mark's own entry says
  /// whether it has, so that always stands.
  bool stands(std::int64_t layer, const Annotation& annotation) {
    bool has_all =
        !first_lost(repository_, annotation.value) && !reaches_hidden_work(repository_, annotation);
    each_run(datum_of(annotation.target), [&](TypeId family, Run run) {
      if (run.segment == 0 || is_mark(annotation.attribute)) {
        return;
      }
      const ObjectTable& table = repository_.work(run.segment).table(family);
      for (Serial serial = std::max(run.begin, table.imported()); serial < run.end; ++serial) {
        has_all =
            has_all &&
            mark_states_.try_emplace(&table, repository_.store(), table).first->second.is_in(layer, serial);
      }
    });
    return has_all;
  }

private:
  Range span_of(ObjectId object) const {
    return object.segment == 0 ? Range{} : repository_.table(object).span(object.serial);
  }

  void add_repetition(std::uint32_t attribute, const AnnotationLog::Row& row) {
    const Datum target = datum_of(row.target);
    if (first_lost(repository_, target)) {
      return;
    }
    const auto& objects = std::get<Repetition>(row.target);
    const ObjectId first = objects.empty() ? ObjectId{} : objects[0];
    const std::uint64_t end = span_of(objects.empty() ? first : objects[objects.size() - 1]).end;
    repetitions_[first.segment].push_back(
        {span_of(first).begin, attribute, end << 32U | checksum(encode(target)) >> 32U, row.layer, row.id});
  }

  PlacedRows object_entries(SegmentId segment) const {
    PlacedRows entries;
    const std::vector<SegmentId> revisions = log_.revision_maps().lineage(segment);
    for (std::uint32_t index = 0; index < attributes_.size(); ++index) {
      const AttributeId attribute = attributes_[index];
      if (repository_.schema().attribute(attribute).plural) {
        continue;
      }
      for (const SegmentId revision : revisions) {
        log_.read(attribute, revision, [&](const AnnotationLog::Row& row) {
          if (const ObjectId object = std::get<ObjectId>(row.target); object.segment == segment) {
            entries.push_back({span_of(object).begin, index, object.serial, row.layer, row.id});
          }
        });
      }
      if (is_mark(attribute) && segment != 0 && repository_.work(segment).has_marks(attribute.owner)) {
        const ObjectTable& table = repository_.work(segment).table(attribute.owner);
        for (Serial serial = table.imported(); serial < table.size(); ++serial) {
          if (!is_logged(table, serial)) {
            entries.push_back({table.span(serial).begin, index, serial, log_.find_layer(main_layer)});
          }
        }
      }
    }
    return entries;
  }

  Annotation annotation_of(SegmentId segment, const PlacedRow& entry) const {
    Annotation said;
    if (entry.row != 0) {
      log_.read_row(entry.row, [&](const AnnotationLog::Row& row) { said = log_.annotation(row); });
      return said;
    }
    const AttributeId attribute = attributes_[entry.attribute];
    const ObjectId mark{attribute.owner, segment, static_cast<Serial>(entry.target)};
    return {attribute, mark, {true}, std::string(main_layer), "unknown", ""};
  }

  const Repository& repository_;
  AnnotationLog& log_;
  const Sight& sight_;
  std::vector<AttributeId> attributes_;
  std::map<SegmentId, PlacedRows> repetitions_;
  std::map<const ObjectTable*, MarkStates> mark_states_;
};

AnnotationsInForce::AnnotationsInForce(const Repository& repository)
    : AnnotationsInForce(repository, attribute_ids(repository.schema())) {}

AnnotationsInForce::AnnotationsInForce(const Repository& repository, std::vector<AttributeId> attributes)
    : index_(std::make_unique<Index>(repository, std::move(attributes))) {}

AnnotationsInForce::~AnnotationsInForce() = default;

void AnnotationsInForce::each(SegmentId segment, const Visitor& visit) const {
  each_subject(segment,
               [&](std::span<const Annotation> said) { std::ranges::for_each(said, std::cref(visit)); });
}

void AnnotationsInForce::each_subject(SegmentId segment,
                                      const std::function<void(std::span<const Annotation>)>& visit) const {
  std::vector<Annotation> said;
  index_->each_subject(segment, [&](std::vector<Saying>& sayings) {
    said.clear();
    for (auto& [layer, annotation] : sayings) {
      if (index_->stands(layer, annotation)) {
        said.push_back(std::move(annotation));
      }
    }
    if (!said.empty()) {
      visit(said);
    }
  });
}

void AnnotationsInForce::each_seen(SegmentId segment, const std::string& layer, const Visitor& visit) const {
  const std::int64_t own = index_->layer_named(layer);
  index_->each_subject(segment, [&](const std::vector<Saying>& sayings) {
    const Annotation* seen = nullptr;
    for (const auto& [id, annotation] : sayings) {
      if (annotation.layer == layer || (seen == nullptr && annotation.layer == main_layer)) {
        seen = &annotation;
      }
    }
    if (seen != nullptr && index_->stands(own, *seen)) {
      visit(*seen);
    }
  });
}

std::vector<AttributeId> attributes_with_marks(const Schema& schema) {
  std::vector<AttributeId> attributes;
  for (TypeId type = 0; type < type_count(schema); ++type) {
    if (schema.family(type) == type && type != schema.unit() && type != schema.collection()) {
      attributes.push_back(mark_attribute(type));
    }
  }
  std::ranges::copy(attribute_ids(schema), std::back_inserter(attributes));
  return attributes;
}

std::vector<SegmentId> annotatable_segments(const Repository& repository) {
  std::vector<SegmentId> segments{0};
  for (const Work* work : repository.works()) {
    segments.push_back(work->segment());
  }
  return segments;
}

} // namespace manuzio::persistence
