// `Layer`, over the annotated columns for single objects and over the log for the rest.

#include <manuzio/persistence/layer.hpp>

#include "references.hpp"
#include "seen_column.hpp"
#include "sight.hpp"

#include <manuzio/persistence/navigation.hpp>

#include <algorithm>
#include <deque>
#include <unordered_map>

namespace manuzio::persistence {

/// The annotations of the objects of works, from the stored columns. Its codes are their entries.
class ObjectAnnotations final : public AnnotatedColumn {
public:
  ObjectAnnotations(Store& store, LayerColumns& columns, const SeenLayers& layers)
      : store_(store), columns_(columns), layers_(layers), seen_(store, columns) {}

  Code code(ObjectId object) const override {
    store_.live_work(object.segment);
    return columns_.seen(layers_, object.segment, object.serial);
  }

  Code code(const Repetition& /*objects*/) const override { return 0; }

  const Datum& value(Code code) const override {
    const auto known = values_.find(code);
    return known != values_.end()
               ? known->second
               : values_.emplace(code, code != 0 ? columns_.value(code) : Datum()).first->second;
  }

  Code size() const override { return columns_.chunks().values().size() + 1; }

  Repetition postings(std::span<const Code> codes) const override {
    std::vector<char> wanted(size());
    for (const Code code : codes) {
      wanted.at(code) = 1;
    }
    Repetition objects(columns_.family());
    for (const Work* work : store_.live_works()) {
      if (columns_.chunks().places(work->segment()).empty()) {
        continue;
      }
      const ObjectTable& table = work->table(objects.family());
      for (std::uint32_t rank = 0; rank < table.shown(); ++rank) {
        const ObjectId object{objects.family(), work->segment(), table.serial_at(rank)};
        if (const Code found = code(object); found < wanted.size() && wanted[found] != 0) {
          objects.append(object);
        }
      }
    }
    return objects;
  }

  const CodedColumn& with_imported() { return seen_.column(layers_); }

  std::uint64_t era() const { return era_; }
  void enter(std::uint64_t era) {
    if (std::exchange(era_, era) != era) {
      values_.clear();
    }
  }

private:
  Store& store_;
  LayerColumns& columns_;
  const SeenLayers& layers_;
  SeenColumn seen_;
  std::uint64_t era_ = 0;
  mutable std::unordered_map<Code, Datum> values_; // Those that have been asked for.
};

/// The annotations of repetitions or of the collection. They fit no column, so it reads them from the log.
class LoggedAnnotations final : public AnnotatedColumn {
public:
  LoggedAnnotations(Store& store, AttributeId attribute, const SeenLayers& layers)
      : log_(store.part<AnnotationLog>()), attribute_(attribute),
        family_(store.schema().family(attribute.owner)), layers_(layers), values_(1) {}

  Code code(ObjectId object) const override { return code_of({object}); }
  Code code(const Repetition& objects) const override { return code_of({objects}); }
  const Datum& value(Code code) const override { return values_.at(code); }

  Code size() const override {
    read();
    return static_cast<Code>(values_.size());
  }

  Repetition postings(std::span<const Code> /*codes*/) const override { return Repetition(family_); }

  /// The annotated repetitions whose first unit is one of `units`, in text order.
  std::vector<Repetition> repetitions_from(const Repository& repository, const Repetition& units) const {
    read();
    for (; !unplaced_.empty(); unplaced_.pop_back()) {
      const Datum target = decode(*unplaced_.back());
      if (const Repetition& objects = *target.as<Repetition>();
          !objects.empty() && !first_lost(repository, target)) {
        const ObjectId first = objects[0];
        places_.emplace(first.segment, repository.table(first).span(first.serial).begin, objects.size(),
                        *unplaced_.back());
      }
    }
    std::vector<Repetition> found;
    for (const Run& run : units.runs()) {
      const auto end = places_.lower_bound({run.segment, run.end, 0, {}});
      for (auto place = places_.lower_bound({run.segment, run.begin, 0, {}}); place != end; ++place) {
        found.push_back(std::get<Repetition>(decode(std::get<std::string_view>(*place)).value));
      }
    }
    return found;
  }

  /// Takes in a row, unless the log has yet to be read.
  void catch_up(const AnnotationLog::Row& row) const {
    if (is_read_) {
      add(row);
    }
  }

private:
  struct Said {
    Code code = 0;
    bool own = false;
  };

  Code code_of(const Datum& target) const {
    read();
    const auto found = targets_.find(encode(target));
    return found == targets_.end() ? 0 : found->second.code;
  }

  void read() const {
    if (!is_read_) {
      log_.read(attribute_, 0, [this](const AnnotationLog::Row& row) { add(row); });
      is_read_ = true;
    }
  }

  void add(const AnnotationLog::Row& row) const {
    const bool own = row.layer == layers_.own;
    if (!own && row.layer != layers_.main) {
      return;
    }
    const auto [found, is_new] = targets_.try_emplace(encode(datum_of(row.target)));
    if (is_new) {
      unplaced_.push_back(&found->first);
    }
    if (own || !found->second.own) {
      found->second = {intern(row.value), own};
    }
  }

  Code intern(std::string_view encoded) const {
    std::string key(encoded);
    if (const auto known = codes_.find(key); known != codes_.end()) {
      return known->second;
    }
    values_.push_back(decode(encoded));
    return codes_[std::move(key)] = static_cast<Code>(values_.size() - 1);
  }

  AnnotationLog& log_;
  AttributeId attribute_;
  TypeId family_;
  const SeenLayers& layers_;
  mutable bool is_read_ = false;
  mutable std::unordered_map<std::string, Said> targets_;
  /// The keys of `targets_` by segment, first unit and size. They are put here only when they are sought.
  mutable std::set<std::tuple<SegmentId, std::uint32_t, std::size_t, std::string_view>> places_;
  mutable std::vector<const std::string*> unplaced_;
  mutable std::unordered_map<std::string, Code> codes_;
  mutable std::deque<Datum> values_;
};

namespace {

bool is_all_shown(const Repository& repository, const Repetition& objects) {
  for (const ObjectId object : objects) {
    if (!is_shown(repository, object)) {
      return false;
    }
  }
  return true;
}

/// Both are repetitions of units, so a run's two ends show whether all of it is there.
bool lies_within(const Repository& repository, const Repetition& part, const Repetition& whole) {
  return std::ranges::all_of(part.runs(), [&](const Run& run) {
    const auto first = index_of(repository, whole, {part.family(), run.segment, run.begin});
    const auto last = index_of(repository, whole, {part.family(), run.segment, run.end - 1});
    return first && last && *last - *first + 1 == run.size();
  });
}

} // namespace

struct Layer::State {
  struct Known {
    std::uint64_t stamp = 0; ///< Of the log, when this was last brought up to date.
    std::optional<ObjectAnnotations> stored;
    std::optional<LoggedAnnotations> logged;
  };

  Known& known(AttributeId attribute) {
    if (stamp != log.stamp()) {
      catch_up();
    }
    Known& entry = attributes[attribute];
    if (entry.stamp != stamp && log.mentions(attribute)) {
      Store& store = repository.store();
      if (columns.takes(attribute)) {
        LayerColumns& stored = columns.of(attribute);
        (entry.stored ? *entry.stored : entry.stored.emplace(store, stored, layers)).enter(stored.era());
      } else if (!entry.logged) {
        entry.logged.emplace(store, attribute, layers);
      }
    }
    entry.stamp = stamp;
    return entry;
  }

  /// Reads what has been added to the log since the last call, or starts afresh if that would not do.
  void catch_up() {
    layers = {static_cast<LayerId>(log.find_layer(name)), static_cast<LayerId>(log.find_layer(main_layer))};
    if (era != log.era()) {
      attributes.clear();
    }
    if (std::ranges::any_of(attributes, [](const auto& entry) { return entry.second.logged.has_value(); })) {
      log.read_after(last_row, [&](const AnnotationLog::Row& row) {
        if (const std::optional<LoggedAnnotations>& logged = attributes[row.attribute].logged) {
          logged->catch_up(row);
        }
      });
    }
    last_row = log.last();
    era = log.era();
    stamp = log.stamp();
  }

  const Repository& repository;
  AnnotationLog& log;
  AnnotationColumns& columns;
  std::string name;
  SeenLayers layers;
  std::map<AttributeId, Known> attributes;
  std::int64_t last_row = 0;
  std::uint64_t stamp = 0;
  std::uint64_t era = 0;
};

std::uint64_t annotation_stamp(const Repository& repository) {
  return annotation_log(repository).stamp();
}

Layer::Layer(const Repository& repository, std::string name)
    : state_(std::make_unique<State>(State{repository, annotation_log(repository),
                                           repository.store().part<AnnotationColumns>(), std::move(name)})) {
  sight_of(repository).require(state_->name);
}

Layer::~Layer() = default;

const std::string& Layer::name() const {
  return state_->name;
}

const AnnotatedColumn* Layer::annotated(AttributeId attribute) const {
  const State::Known& known = state_->known(attribute);
  if (known.stored) {
    return &*known.stored;
  }
  return known.logged ? &*known.logged : nullptr;
}

const CodedColumn* Layer::column(AttributeId attribute) const {
  const CodedColumn* imported = state_->repository.coded(attribute);
  std::optional<ObjectAnnotations>& stored = state_->known(attribute).stored;
  return imported != nullptr && stored ? &stored->with_imported() : imported;
}

std::uint64_t Layer::era(AttributeId attribute) const {
  const std::optional<ObjectAnnotations>& stored = state_->known(attribute).stored;
  return stored ? stored->era() : state_->log.era();
}

std::vector<Annotation> Layer::annotations_within(const Target& whole, AttributeId attribute) const {
  std::vector<Annotation> found;
  const AnnotatedColumn* index = annotated(attribute);
  if (index == nullptr) {
    return found;
  }
  const Repository& repository = state_->repository;
  const Repetition bounds =
      std::visit([&](const auto& objects) { return units(repository, objects); }, whole);
  const auto consider = [&](const auto& target) {
    if (index->value(index->code(target)).is_nil() || !is_all_shown(repository, Repetition(target)) ||
        !lies_within(repository, units(repository, target), bounds)) {
      return;
    }
    repository.store().database().poll();
    std::optional<Annotation> seen;
    for (Annotation& entry : history(repository, target, attribute)) {
      if (entry.layer == name() || (entry.layer == main_layer && (!seen || seen->layer != name()))) {
        seen = std::move(entry);
      }
    }
    found.push_back(std::move(seen).value());
  };
  if (repository.schema().attribute(attribute).plural) {
    std::ranges::for_each(static_cast<const LoggedAnnotations*>(index)->repetitions_from(repository, bounds),
                          consider);
    return found;
  }
  const auto near = [&](const auto& objects) { return overlapping(repository, attribute.owner, objects); };
  for (const ObjectId object : std::visit(near, whole)) {
    consider(object);
  }
  return found;
}

Datum Layer::attribute(ObjectId object, AttributeId attribute) const {
  const AnnotatedColumn* column = annotated(attribute);
  const Code code = column != nullptr ? column->code(object) : 0;
  return code != 0 ? column->value(code) : state_->repository.attribute(object, attribute);
}

Datum Layer::attribute(const Repetition& objects, AttributeId attribute) const {
  for (const Run& run : objects.runs()) {
    state_->repository.work(run.segment);
  }
  const AnnotatedColumn* column = annotated(attribute);
  return column != nullptr ? column->value(column->code(objects)) : Datum{};
}

} // namespace manuzio::persistence
