// Builds the states of a pattern, and works out what holds of each whatever the text.

#include "automaton.hpp"

namespace manuzio::matcher {
namespace {

Interval operator+(Interval a, Interval b) {
  return {saturated_sum(a.least, b.least), saturated_sum(a.most, b.most)};
}

Monad saturated_product(Monad a, Monad b) {
  return b != 0 && a > unbounded / b ? unbounded : a * b;
}

void move_on(std::map<Label, Interval>& distances, Interval width) {
  // A very long pattern would otherwise take the square of its length to build.
  constexpr Monad furthest_kept = 64;
  for (auto& [label, distance] : distances) {
    distance = distance + width;
  }
  std::erase_if(distances, [](const std::pair<const Label, Interval>& entry) {
    return entry.second.most > furthest_kept;
  });
}

void forget_labels(const Alternatives& alternatives, std::map<Label, Interval>& distances) {
  for (const Steps& steps : alternatives) {
    for (const Step& step : steps) {
      distances.erase(step.label.value_or(first_unit));
      forget_labels(step.inner, distances);
    }
  }
}

bool names_label(const Condition& condition) {
  return condition.left.label || condition.right.label || !condition.operands.empty() ||
         std::ranges::any_of(condition.parts, names_label);
}

bool names_label(const Step& step) {
  return names_label(step.condition) || std::ranges::any_of(step.inner, [](const Steps& steps) {
           return std::ranges::any_of(steps, [](const Step& part) { return names_label(part); });
         });
}

const Test* likeness_in(const Test& test, const Step& step) {
  const Condition& condition = *test.condition;
  const auto is_own = [&](const Operand& operand) { return !operand.label || operand.label == step.label; };
  if (test.kind() == Condition::Kind::equal && is_own(condition.left) && !is_own(condition.right) &&
      *condition.right.label < last_unit) {
    return &test;
  }
  for (const Test& part :
       test.kind() == Condition::Kind::all ? std::span(test.parts) : std::span<const Test>()) {
    if (const Test* found = likeness_in(part, step)) {
      return found;
    }
  }
  return nullptr;
}

/// The one step of some alternatives, or null.
const Step* only_step(const Alternatives& alternatives) {
  return alternatives.size() == 1 && alternatives[0].size() == 1 ? alternatives[0].data() : nullptr;
}

} // namespace

Interval width_of(const Step& step, const persistence::Schema& schema) {
  switch (step.kind) {
  case Step::Kind::object:
    return {1, schema.family(step.type) == schema.unit() ? 1 : unbounded};
  case Step::Kind::gap:
  case Step::Kind::optional_gap:
    return {0, unbounded};
  case Step::Kind::skip:
    return step.counts[0];
  case Step::Kind::region: {
    // An object has at least one unit, whatever may fill it.
    const Interval inner = width_of(step.inner, schema);
    return step.is_filled ? Interval{std::max<Monad>(inner.least, 1), std::max<Monad>(inner.most, 1)} : inner;
  }
  case Step::Kind::group:
    return width_of(step.inner, schema);
  case Step::Kind::repeat: {
    const Interval round = width_of(step.inner, schema);
    const Interval rounds = rounds_of(step);
    return {saturated_product(round.least, rounds.least), saturated_product(round.most, rounds.most)};
  }
  default:
    return {0, 0};
  }
}

Interval width_of(const Alternatives& alternatives, const persistence::Schema& schema) {
  Interval any{alternatives.empty() ? 0 : unbounded, 0};
  for (const Steps& steps : alternatives) {
    Interval sum{0, 0};
    for (const Step& step : steps) {
      sum = sum + width_of(step, schema);
    }
    any = {std::min(any.least, sum.least), std::max(any.most, sum.most)};
  }
  return any;
}

Automaton::Automaton(const Pattern& pattern)
    : pattern_(pattern), schema_(pattern.connection->schema()), width_(width_of(pattern.root, schema_)) {
  root_.inner.resize(1);
  build_inside(pattern.root, root_.inner[0], {.owner = &root_});
  for (const Step& step : pattern.within) {
    Front front{.owner = &root_};
    build_object(step, front);
    within_.push_back(&states_.back());
    add(State::Kind::leave, nullptr, front);
  }
  for (const Output& output : pattern.outputs) {
    know_label(output.label);
  }
  for (auto state = states_.rbegin(); state != states_.rend(); ++state) {
    look_ahead(*state);
  }
}

State& Automaton::add(State::Kind kind, const Step* step, Front& front) {
  State& state = states_.emplace_back(State{.kind = kind,
                                            .id = states_.size(),
                                            .step = step,
                                            .family = schema_.unit(),
                                            .around = front.around,
                                            .owner = front.owner,
                                            .is_in_absence = front.is_in_absence,
                                            .is_join = front.is_join || front.exits.size() > 1});
  for (const State** exit : std::exchange(front.exits, {&state.next})) {
    *exit = &state;
  }
  front.is_join = false;
  by_step_.emplace(step, &state);
  know_label(step != nullptr ? step->label.value_or(first_unit) : first_unit);
  return state;
}

void Automaton::build_inside(const Alternatives& alternatives, const State*& entry, Front front) {
  front.exits = {&entry};
  build(alternatives, front);
  add(State::Kind::leave, nullptr, front);
}

void Automaton::build(const Alternatives& alternatives, Front& front) {
  if (alternatives.size() <= 1) {
    for (const Steps& steps : alternatives) {
      for (const Step& step : steps) {
        build(step, front);
      }
    }
    return;
  }
  State& fork = add(State::Kind::fork, nullptr, front);
  fork.inner.resize(alternatives.size());
  front.exits.clear();
  for (std::size_t index = 0; index < alternatives.size(); ++index) {
    Front branch{{&fork.inner[index]}, front.distances, front.owner, front.around, front.is_in_absence};
    for (const Step& step : alternatives[index]) {
      build(step, branch);
    }
    front.exits.insert(front.exits.end(), branch.exits.begin(), branch.exits.end());
  }
  forget_labels(alternatives, front.distances);
  move_on(front.distances, width_of(alternatives, schema_));
}

void Automaton::build(const Step& step, Front& front) {
  using Kind = State::Kind;
  switch (step.kind) {
  case Step::Kind::object:
  case Step::Kind::region:
  case Step::Kind::gap:
  case Step::Kind::optional_gap:
    build_object(step, front);
    return;
  case Step::Kind::skip:
    add(Kind::skip, &step, front);
    move_on(front.distances, step.counts[0]);
    return;
  case Step::Kind::group:
    if (step.is_tight) {
      State& fork = add(Kind::fork, &step, front);
      front.exits = {&fork.inner.emplace_back()};
    }
    build(step.inner, front);
    return;
  case Step::Kind::repeat:
    build_repeat(step, front);
    return;
  case Step::Kind::absence: {
    State& state = add(Kind::absence, &step, front);
    const Step* only = only_step(step.inner);
    state.is_plain = only != nullptr && only->kind == Step::Kind::object && !only->is_first &&
                     only->relation == Step::Relation::part_of && !names_label(*only);
    build_inside(step.inner, state.inner.emplace_back(),
                 {.owner = front.owner, .around = front.around, .is_in_absence = true});
    return;
  }
  case Step::Kind::unordered: {
    State& state = add(Kind::unordered, &step, front);
    state.inner.resize(step.inner.size());
    for (std::size_t index = 0; index < step.inner.size(); ++index) {
      Front member{{&state.inner[index]}, {}, front.owner, front.around, front.is_in_absence};
      for (const Step& part : step.inner[index]) {
        build(part, member);
      }
      add(Kind::leave, nullptr, member);
    }
    forget_labels(step.inner, front.distances);
    return;
  }
  case Step::Kind::ahead:
    add(Kind::ahead, &step, front).test =
        test_of(step.condition, step.label ? Distances{{*step.label, {0, 0}}} : Distances());
    front.distances.erase(step.label.value_or(first_unit));
    return;
  default:
    add(step.kind == Step::Kind::behind ? Kind::behind : Kind::check, &step, front).test =
        test_of(step.condition, front.distances);
  }
}

void Automaton::build_object(const Step& step, Front& front) {
  using Kind = State::Kind;
  const bool is_gap = step.kind == Step::Kind::gap || step.kind == Step::Kind::optional_gap;
  const TypeId family = is_gap ? schema_.unit() : schema_.family(step.type);
  State& state = add(step.kind == Step::Kind::gap            ? Kind::gap
                     : step.kind == Step::Kind::optional_gap ? Kind::optional_gap
                     : family == schema_.unit()              ? Kind::unit
                     : step.kind == Step::Kind::region       ? Kind::region
                                                             : Kind::object,
                     &step, front);
  state.family = family;
  if (state.kind != Kind::unit) {
    front.distances.clear();
  }
  move_on(front.distances, {1, 1});
  if (step.label) {
    front.distances[*step.label] = {0, 0};
  }
  state.test = test_of(step.condition, front.distances);
  if (state.kind != Kind::unit) {
    front.distances.clear();
  }
  if (state.kind == Kind::object && step.relation != Step::Relation::part_of) {
    front.owner->is_overrun = true;
    if (step.relation == Step::Relation::overlaps) {
      front.owner->reaching_in.push_back(family);
    }
  }
  if (!step.inner.empty() || state.kind == Kind::region) {
    build_inside(step.inner, state.inner.emplace_back(),
                 {.owner = &state, .around = is_gap || state.kind == Kind::unit ? nullptr : &state});
    forget_labels(step.inner, front.distances);
    front.is_join = true;
  }
}

void Automaton::build_repeat(const Step& step, Front& front) {
  State& loop = add(State::Kind::loop, &step, front);
  const Step* only = only_step(step.inner);
  loop.is_run = only != nullptr && only->kind == Step::Kind::object && only->inner.empty() &&
                schema_.family(only->type) == schema_.unit() && !only->is_first && !only->is_last &&
                !names_label(*only);
  Front round{{&loop.inner.emplace_back()}, {}, front.owner, front.around, front.is_in_absence};
  build(step.inner, round);
  State& again = add(State::Kind::again, &step, round);
  again.inner = loop.inner;
  again.rounds = loop.rounds = rounds_of(step);
  again.is_run = loop.is_run;
  again.is_join = true;
  front.exits = {&loop.next, &again.next};
  forget_labels(step.inner, front.distances);
  move_on(front.distances, width_of(step, schema_));
}

Test Automaton::test_of(const Condition& condition, const Distances& distances) {
  Test test{.condition = &condition,
            .id = tests_++,
            .left_distance = distance_of(condition.left, distances),
            .right_distance = distance_of(condition.right, distances)};
  for (const Operand& operand : condition.operands) {
    distance_of(operand, distances);
  }
  test.parts.reserve(condition.parts.size());
  for (const Condition& part : condition.parts) {
    test.parts.push_back(test_of(part, distances));
  }
  return test;
}

std::optional<Interval> Automaton::distance_of(const Operand& operand, const Distances& distances) {
  if (!operand.label) {
    return Interval{0, 0};
  }
  know_label(*operand.label);
  if (*operand.label < read_labels_.size()) {
    read_labels_[*operand.label] = true;
  }
  reads_first_unit_ = reads_first_unit_ || *operand.label == first_unit;
  const auto known = distances.find(*operand.label);
  return known == distances.end() ? std::nullopt : std::optional(known->second);
}

void Automaton::know_label(Label label) {
  if (label < last_unit && label >= read_labels_.size()) {
    read_labels_.resize(label + 1);
  }
}

void Automaton::look_ahead(State& state) const {
  using Kind = State::Kind;
  switch (state.kind) {
  case Kind::unit:
    state.likeness = likeness_in(state.test, *state.step);
    if (state.inner.empty() && (state.next->kind == Kind::leave || state.next->chain != 0)) {
      state.chain = state.next->chain + 1;
      state.has_later_anchor =
          state.next->chain != 0 &&
          (state.next->has_later_anchor || state.next->step->is_first || state.next->step->is_last);
    }
    return;
  case Kind::object:
    state.encloses_chain = !state.inner.empty() && state.inner[0]->chain != 0 &&
                           state.next->kind == Kind::leave && !state.step->needs_one && !state.step->is_last;
    return;
  case Kind::gap:
    return;
  case Kind::region:
    state.may_be_empty = state.inner[0]->may_be_empty && state.next->may_be_empty;
    return;
  case Kind::fork:
    state.may_be_empty = std::ranges::any_of(state.inner, &State::may_be_empty);
    return;
  case Kind::loop:
    state.may_be_empty = allows(*state.step, 0) && state.next->may_be_empty;
    return;
  default:
    state.may_be_empty = state.kind == Kind::leave || state.next->may_be_empty;
  }
}

} // namespace manuzio::matcher
