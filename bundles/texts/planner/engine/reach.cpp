#include "engine/reach.hpp"

namespace manuzio::planner {
namespace {

using persistence::Work;

class Containment final : public Reach {
public:
  Containment(const Primitive& primitive, const persistence::Schema& schema, const ObjectsPtr& wholes)
      : Reach(wholes->level,
              std::make_shared<ObjectDomain>(primitive.operand.connection, schema.family(primitive.sought)),
              wholes),
        primitive_(primitive),
        are_units_(primitive.sought == schema.unit() && schema.family(primitive.operand.id) != schema.unit()),
        begins_([wholes](const Work& work) -> auto& { return work.table(wholes->family()).unit_begins(); }),
        ends_([wholes](const Work& work) -> auto& { return work.table(wholes->family()).unit_ends(); }),
        gaps_([wholes](const Work& work) -> auto& { return work.table(wholes->family()).gaps(); }) {}

  void prepare(const Outset& outset) override {
    repository_ = &outset.repository;
    units_.prepare();
    for (WorkColumn* column : {&begins_, &ends_, &gaps_}) {
      column->prepare(outset);
    }
  }

  std::string reads() const override {
    const persistence::Schema& schema = primitive_.operand.connection->schema();
    return "each " + schema.type(primitive_.sought).name +
           (primitive_.verb == Primitive::Verb::getall ? " in a " : " overlapping a ") +
           schema.type(primitive_.operand.id).name;
  }

private:
  void need_inputs() override { wholes->need(); }

  void find(Worker& worker, const Buffer<bool>& skipped, std::vector<Share>& found) override {
    const Serials& objects = wholes->serials(worker);
    const std::size_t size = level.batch(worker).size;
    const auto [units, is_filled] = units_.of(worker, *objects.work, [&] {
      return std::pair(objects.work->count(repository_->schema().unit()),
                       are_units_ && objects.work->is_filled_by(wholes->family()));
    });
    const bool has_spans = are_units_ && !is_filled;
    const Word* begins = has_spans ? begins_.entries(worker, objects, size) : nullptr;
    const Word* ends = has_spans ? ends_.entries(worker, objects, size) : nullptr;
    const Word* gaps = has_spans ? gaps_.entries(worker, objects, size) : nullptr;

    std::unique_lock turn(worker.team.turn(), std::defer_lock);
    for (Word row = 0; row < size; ++row) {
      if (skipped[row]) {
        continue;
      }
      if (objects.data[row] >= failed_object) {
        give_up();
      }
      if (is_filled) {
        found.push_back({row, 0, units, objects.work});
      } else if (has_spans && gaps[row] == 0 && begins[row] <= ends[row] && ends[row] <= units) {
        // It is made in its place, since a copy would wait for each field to be stored.
        Share& share = found.emplace_back();
        share = {row, begins[row], ends[row], objects.work};
      } else {
        if (!turn.owns_lock()) {
          turn.lock();
        }
        search(*objects.work, objects.data[row], row, found);
      }
    }
  }

  void search(const Work& work, Serial whole, Word row, std::vector<Share>& found) const {
    const ObjectId object{wholes->family(), work.segment(), whole};
    const persistence::Repetition parts = primitive_.verb == Primitive::Verb::getall
                                              ? inside(*repository_, primitive_.sought, object)
                                              : overlapping(*repository_, primitive_.sought, object);
    for (const persistence::Run& run : parts.runs()) {
      found.push_back({row, run.begin, run.end, &work});
    }
  }

  Primitive primitive_;
  /// The parts are all the units of objects that are no units.
  bool are_units_;
  const persistence::Repository* repository_ = nullptr;
  /// How many a work has, and whether one whole has them all.
  WorkFact<std::pair<Serial, bool>> units_;
  WorkColumn begins_;
  WorkColumn ends_;
  WorkColumn gaps_;
};

class EvaluatedReach final : public Reach {
public:
  EvaluatedReach(const Interfaces& language, Level& level, FormulaPtr sequence)
      : Reach(level, std::make_shared<ObjectDomain>(nullptr, 0), nullptr), language_(language),
        sequence_(std::move(sequence)) {}

  void prepare(const Outset& outset) override { repository_ = &outset.repository; }

private:
  void need_inputs() override { sequence_->need(); }

  void find(Worker& worker, const Buffer<bool>& skipped, std::vector<Share>& found) override {
    const Columns words = words_of(sequence_->terms(), worker);
    const std::size_t size = level.batch(worker).size;
    worker.team.interpret([&] {
      for (Word row = 0; row < size; ++row) {
        if (!skipped[row]) {
          add(row, sequence_->value(words.data(), row), found);
        }
      }
    });
  }

  void add(Word row, const Value& sequence, std::vector<Share>& found) {
    if (sequence.is_nil()) {
      give_up();
    }
    const auto add_run = [&](const persistence::Run& run) {
      const Work& work = repository_->work(run.segment);
      found.push_back({row, run.begin, run.end, &work});
    };
    const auto& elements = sequence.as<sequences::Sequence>();
    if (const auto* repetition = dynamic_cast<const textual_objects::Repetition*>(&elements)) {
      if (repetition->size() > 0) {
        admit(elements[0]);
      }
      std::ranges::for_each(repetition->objects().runs(), add_run);
      return;
    }
    elements.each([&](const Value& element) {
      const ObjectId object = admit(element);
      add_run({object.segment, object.serial, object.serial + 1});
      return true;
    });
  }

  /// The query reads them as objects of one type, so the first tells their family.
  ObjectId admit(const Value& element) {
    const ObjectId object = element.is_nil() ? ObjectId() : textual_objects::id_of(element);
    if (object.segment == 0 || &language_.objects->connection_of(element).repository() != repository_) {
      give_up();
    }
    if (domain->connection == nullptr) {
      domain->connection = &language_.objects->connection_of(element);
      domain->family = object.family;
    }
    return object;
  }

  const Interfaces& language_;
  FormulaPtr sequence_;
  const persistence::Repository* repository_ = nullptr;
};

class ElementAt final : public Objects {
public:
  ElementAt(Reach& reach, IntegersPtr positions)
      : Objects(reach.level, reach.domain, false, true), reach_(reach), positions_(std::move(positions)) {}

private:
  void need_inputs() override {
    reach_.need();
    positions_->need();
  }

  Serials compute_serials(Worker& worker, std::size_t size, Serial* memory) override {
    const Serials& wholes = reach_.wholes->serials(worker);
    Buffer<Int> left;
    std::copy_n(positions_->integers(worker), size, left.begin());
    Buffer<bool> skipped;
    for (std::size_t row = 0; row < size; ++row) {
      skipped[row] = wholes.data[row] >= failed_object || left[row] < 1;
      memory[row] = failed_object;
    }
    for (const Reach::Share& share : reach_.shares(worker, skipped)) {
      Int& position = left[share.row];
      if (position >= 1 && position <= share.end - share.begin) {
        memory[share.row] = share.begin + static_cast<Serial>(position - 1);
      }
      position -= share.end - share.begin;
    }
    return {wholes.work, memory};
  }

  Reach& reach_;
  IntegersPtr positions_;
};

} // namespace

std::shared_ptr<Reach> containment(const Primitive& primitive, const ObjectsPtr& wholes) {
  return std::make_shared<Containment>(primitive, primitive.operand.connection->schema(), wholes);
}

std::shared_ptr<Reach> evaluated_reach(const Interfaces& language, Level& level, const FormulaPtr& sequence) {
  return std::make_shared<EvaluatedReach>(language, level, sequence);
}

ObjectsPtr element_at(Reach& reach, const IntegersPtr& positions) {
  return std::make_shared<ElementAt>(reach, positions);
}

} // namespace manuzio::planner
