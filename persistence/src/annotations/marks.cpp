// Marking and unmarking, and the hiding of the marks that a layer lacks.

#include <manuzio/persistence/marks.hpp>

#include "layer_columns.hpp"
#include "mark_states.hpp"
#include "sight.hpp"

#include <manuzio/persistence/description.hpp>
#include <manuzio/persistence/navigation.hpp>

#include <algorithm>

namespace manuzio::persistence {
namespace {

/// The layer whose marks the store's tables show.
class ShownLayer final : public StorePart {
public:
  explicit ShownLayer(Store& store) : store_(store) {}

  void forget() override {}

  void apply_to(ObjectTable& table, std::optional<Serial> only = std::nullopt) const {
    const MarkStates states(store_, table, only);
    const std::int64_t layer = store_.part<AnnotationLog>().find_layer(name);
    for (Serial serial = only.value_or(table.imported()); serial < (only ? *only + 1 : table.size());
         ++serial) {
      table.show(serial, states.is_in(layer, serial));
    }
  }

  std::string name{main_layer};

private:
  Store& store_;
};

void record(Repository& repository, ObjectId mark, Datum value, const std::string& user) {
  append(repository, {mark_attribute(mark.family), mark, std::move(value),
                      repository.store().part<ShownLayer>().name, user, time_now()});
}

} // namespace

MarkStates::MarkStates(Store& store, const ObjectTable& table, std::optional<Serial> only) : table_(table) {
  auto& log = store.part<AnnotationLog>();
  main_ = log.find_layer(main_layer);
  const auto take = [&](const AnnotationLog::Row& row) {
    if (const ObjectId mark = std::get<ObjectId>(row.target); mark.segment == table.segment()) {
      said_[{mark.serial, row.layer}] = !decode(row.value).is_nil();
    }
  };
  const AttributeId attribute = mark_attribute(table.family());
  if (only) {
    log.read_history(attribute, ObjectId{table.family(), table.segment(), *only}, take);
    return;
  }
  for (const SegmentId revision : log.revision_maps().lineage(table.segment())) {
    log.read(attribute, revision, take);
  }
}

bool MarkStates::is_in(std::int64_t layer, Serial serial) const {
  for (const std::int64_t speaker : {layer, main_}) {
    if (const auto found = said_.find({serial, speaker}); found != said_.end()) {
      return found->second;
    }
  }
  return !is_logged(table_, serial);
}

bool MarkStates::is_in_any_layer(Serial serial) const {
  return is_in(main_, serial) ||
         std::any_of(said_.lower_bound({serial, 0}), said_.lower_bound({serial + 1, 0}),
                     [](const auto& entry) { return entry.second; });
}

void review_mark(Store& store, ObjectId mark) {
  mark = store.part<AnnotationLog>().revision_maps().follow(mark);
  if (store.revision(mark.segment).entry().live) {
    store.part<ShownLayer>().apply_to(store.edit_work(mark.segment).edit_table(mark.family), mark.serial);
  }
}

void review_marks(Store& store, SegmentId segment) {
  store.edit_work(segment).hide_marks_anew();
}

// Only this layer can read the log, so it is here that a store learns which marks to hide, and gains the
// columns that must hear of every change.
Repository::Repository(std::unique_ptr<Store> store) : store_(std::move(store)) {
  store_->hide_marks = [&shown = store_->part<ShownLayer>()](ObjectTable& table) { shown.apply_to(table); };
  store_->part<AnnotationColumns>();
}

void show_marks_of(const Repository& repository, const std::string& layer) {
  sight_of(repository).require(layer);
  if (std::string& shown = repository.store().part<ShownLayer>().name; shown != layer) {
    shown = layer;
    repository.store().hide_marks_anew();
  }
}

std::vector<ObjectId> marks_on(const Repository& repository, TypeId type, const Repetition& units) {
  std::vector<ObjectId> marks;
  if (units.empty() || units.family() != repository.schema().unit()) {
    return marks;
  }
  const ObjectTable& table = repository.work(units[0].segment).table(repository.schema().family(type));
  for (const Serial serial : table.beginning_at(units[0].serial)) {
    if (const ObjectId object{table.family(), table.segment(), serial};
        serial >= table.imported() && table.type(serial) == type &&
        persistence::units(repository, object) == units) {
      marks.push_back(object);
    }
  }
  return marks;
}

ObjectId restore_mark(Repository& repository, TypeId type, const Repetition& units, bool is_logged) {
  const ObjectId object = repository.mark(type, units);
  if (is_logged) {
    ObjectTable& table = repository.store().edit_work(object.segment).edit_table(object.family);
    table.edit_values(mark_attribute(object.family)).set(object.serial, 1);
    table.show(object.serial, false);
  }
  return object;
}

ObjectId mark(Repository& repository, TypeId type, const Repetition& units, const std::string& user) {
  const std::vector<ObjectId> equals = marks_on(repository, type, units);
  const auto hidden =
      std::ranges::find_if(equals, [&](ObjectId equal) { return !is_shown(repository, equal); });
  const ObjectId object = hidden != equals.end() ? *hidden : restore_mark(repository, type, units, true);
  record(repository, object, {true}, user);
  return object;
}

void unmark(Repository& repository, ObjectId object, const std::string& user) {
  if (object == repository.collection() || object.serial < repository.table(object).imported()) {
    throw Error(describe(repository, {object}) + " was not made by `mark`, so it cannot be unmarked");
  }
  if (is_shown(repository, object)) {
    record(repository, object, {}, user);
  }
}

} // namespace manuzio::persistence
