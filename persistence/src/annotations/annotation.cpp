// Checks an annotation before it is appended to the log, and answers questions about the log.

#include <manuzio/persistence/annotation.hpp>

#include "annotation_log.hpp"
#include "references.hpp"
#include "sight.hpp"
#include "tags.hpp"
#include "utc.hpp"

#include <manuzio/persistence/navigation.hpp>

#include <algorithm>

namespace manuzio::persistence {
namespace {

void require_live_objects(const Repository& repository, const Datum& value) {
  each_run(value, [&](TypeId family, Run run) {
    if (const ObjectId last{family, run.segment, run.end - 1}; last != repository.collection()) {
      repository.table(last);
    }
  });
}

bool has_attribute(const Repository& repository, const Target& target, AttributeId attribute) {
  const Schema& schema = repository.schema();
  if (const auto* objects = std::get_if<Repetition>(&target)) {
    return schema.attribute(attribute).plural && objects->family() == schema.family(attribute.owner);
  }
  if (const ObjectId object = std::get<ObjectId>(target); is_mark(attribute)) {
    return object.family == attribute.owner && object != repository.collection() &&
           object.serial >= repository.table(object).imported();
  }
  return !schema.attribute(attribute).plural &&
         schema.is_a(type_of(repository, std::get<ObjectId>(target)), attribute.owner);
}

} // namespace

Datum datum_of(const Target& target) {
  return std::visit([](const auto& objects) { return Datum{objects}; }, target);
}

std::string time_now() {
  return spell_utc(std::time(nullptr));
}

void append(Repository& repository, const Annotation& annotation) {
  require_live_objects(repository, datum_of(annotation.target));
  require_live_objects(repository, annotation.value);
  if (!has_attribute(repository, annotation.target, annotation.attribute)) {
    throw Error("the target of an annotation has no attribute `" +
                repository.schema().attribute(annotation.attribute).name + "`");
  }
  require_tags(repository.schema(), annotation.attribute, annotation.value);
  if (annotation.layer.empty() || annotation.user.empty()) {
    throw Error("an annotation needs the name of a layer and of a user");
  }
  sight_of(repository).require(annotation.layer);
  annotation_log(repository).append(annotation);
}

void each_entry(const Repository& repository, const std::function<void(const Annotation&)>& visit) {
  AnnotationLog& log = annotation_log(repository);
  const Sight& sight = sight_of(repository);
  log.read_after(0, [&](const AnnotationLog::Row& row) {
    if (const Annotation annotation = log.annotation(row);
        sight.reaches(annotation.layer) && !reaches_hidden_work(repository, annotation)) {
      visit(annotation);
    }
  });
}

void each_annotation(const Repository& repository, const std::function<void(const Annotation&)>& visit) {
  each_entry(repository, [&](const Annotation& entry) {
    if (!is_mark(entry.attribute)) {
      visit(entry);
    }
  });
}

std::vector<Annotation> history(const Repository& repository, const Target& target, AttributeId attribute) {
  require_live_objects(repository, datum_of(target));
  AnnotationLog& log = annotation_log(repository);
  std::vector<Annotation> entries;
  log.read_history(attribute, target, [&](const AnnotationLog::Row& row) {
    if (sight_of(repository).reaches(log.layer_name(row.layer))) {
      entries.push_back(log.annotation(row));
    }
  });
  return entries;
}

std::vector<Annotation> in_force(const Repository& repository, const std::optional<std::string>& layer) {
  AnnotationLog& log = annotation_log(repository);
  const std::int64_t only = layer ? log.find_layer(*layer) : 0;
  std::map<std::pair<Subject, std::int64_t>, Annotation> latest;
  log.read_after(0, [&](const AnnotationLog::Row& row) {
    if ((!layer || row.layer == only) && !is_mark(row.attribute)) {
      latest.insert_or_assign({Subject(row.attribute, row.target), row.layer}, log.annotation(row));
    }
  });
  std::vector<Annotation> annotations;
  annotations.reserve(latest.size());
  const Sight& sight = sight_of(repository);
  for (auto& [key, annotation] : latest) {
    if (sight.reaches(annotation.layer) && !reaches_hidden_work(repository, annotation)) {
      annotations.push_back(std::move(annotation));
    }
  }
  return annotations;
}

bool is_attached(const Repository& repository, const Annotation& annotation) {
  return !first_lost(repository, annotation);
}

bool reaches_hidden_work(const Repository& repository, const Annotation& annotation) {
  const Store& store = repository.store();
  bool reaches = false;
  if (store.is_narrowed()) {
    const auto look = [&](TypeId, Run run) { reaches = reaches || store.hides(run.segment); };
    each_run(datum_of(annotation.target), look);
    each_run(annotation.value, look);
  }
  return reaches;
}

} // namespace manuzio::persistence
