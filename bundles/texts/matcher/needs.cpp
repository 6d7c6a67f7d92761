// What a pattern needs, and the first place that has it all.

#include "needs.hpp"

namespace manuzio::matcher {

Needs::Needs(const Automaton& automaton, const Conditions& conditions, const Row& row, std::mutex& turn)
    : automaton_(automaton), conditions_(conditions), row_(row), turn_(turn) {
  if (Need need = need_of(automaton.pattern().root); !need.is_none()) {
    root_.parts.push_back(std::move(need));
  }
}

Needs::Need Needs::either(std::vector<Need> parts) {
  return parts.empty() || std::ranges::any_of(parts, &Need::is_none)
             ? Need()
             : Need{.kind = Need::Kind::any, .parts = std::move(parts)};
}

Needs::Need Needs::need_of(const Test& test) const {
  if (const Decision& decision = conditions_[test];
      decision.is_rare && test.left_distance && test.left_distance->most == 0) {
    return {.kind = Need::Kind::unit, .postings = &*decision.postings};
  }
  std::vector<Need> parts;
  if (test.kind() == Condition::Kind::all || test.kind() == Condition::Kind::any) {
    for (const Test& part : test.parts) {
      parts.push_back(need_of(part));
    }
  }
  if (test.kind() == Condition::Kind::any) {
    return either(std::move(parts));
  }
  std::erase_if(parts, std::mem_fn(&Need::is_none));
  return {.parts = std::move(parts)};
}

Needs::Need Needs::need_of(const Step& step) const {
  if (step.kind == Step::Kind::group || (step.kind == Step::Kind::repeat && !allows(step, 0))) {
    return need_of(step.inner);
  }
  if (step.kind == Step::Kind::unordered) {
    Need all;
    for (const Steps& member : step.inner) {
      if (Need need = member.size() == 1 ? need_of(member[0]) : Need(); !need.is_none()) {
        need.slack = unbounded;
        all.parts.push_back(std::move(need));
      }
    }
    return all;
  }
  if ((step.kind != Step::Kind::object && step.kind != Step::Kind::region) ||
      step.relation == Step::Relation::overlaps) {
    return {};
  }
  const State& state = automaton_.state_of(step);
  if (state.kind == State::Kind::unit) {
    return need_of(state.test);
  }
  Need inside = state.is_overrun ? Need() : need_of(step.inner);
  if (inside.is_none()) {
    return inside;
  }
  Need around{.kind = Need::Kind::around, .family = state.family};
  around.parts.push_back(std::move(inside));
  return around;
}

Needs::Need Needs::need_of(const Alternatives& alternatives) const {
  // Each need costs a look-up at every leap, and a few do nearly all the good.
  constexpr std::size_t most_needs = 8;
  const persistence::Schema& schema = automaton_.pattern().connection->schema();
  std::vector<Need> each;
  for (const Steps& steps : alternatives) {
    Need& all = each.emplace_back();
    Monad slack = 0;
    bool is_firm = true;
    bool may_pass_gap = false;
    for (const Step& step : steps) {
      is_firm = is_firm && (!may_pass_gap || step.kind == Step::Kind::skip);
      if (Need need = need_of(step); !need.is_none() && all.parts.size() < most_needs) {
        Need& placed = all.parts.emplace_back(Need{.slack = slack, .is_firm = is_firm});
        placed.parts.push_back(std::move(need));
      }
      slack = saturated_sum(slack, width_of(step, schema).most);
      is_firm = is_firm && (step.kind == Step::Kind::skip || step.kind == Step::Kind::object);
      may_pass_gap = step.kind != Step::Kind::skip;
    }
  }
  return each.size() == 1 ? std::move(each[0]) : either(std::move(each));
}

Monad Needs::earliest(Monad from, bool has_gaps) {
  if (empty()) {
    return from;
  }
  if (std::exchange(scope_has_gaps_, has_gaps) != has_gaps || from < barren_.begin || from > barren_.end) {
    barren_ = {from, earliest(root_, from, std::nullopt)};
  }
  return barren_.end;
}

bool Needs::may_lie_in(Stretch work) {
  const bool had_gaps = std::exchange(scope_has_gaps_, true);
  is_in_one_work_ = true;
  const bool may = earliest(root_, work.begin, std::nullopt) < work.end;
  is_in_one_work_ = false;
  scope_has_gaps_ = had_gaps;
  return may;
}

Monad Needs::earliest(Need& need, Monad from, std::optional<TypeId> around) {
  switch (need.kind) {
  case Need::Kind::unit: {
    const std::size_t index = seek(*need.postings, from, need.hint, std::identity());
    return index < need.postings->size() ? (*need.postings)[index] : unbounded;
  }
  case Need::Kind::any: {
    Monad first = unbounded;
    for (Need& part : need.parts) {
      first = std::min(first, earliest(part, from, around));
    }
    return first;
  }
  case Need::Kind::around: {
    const Monad inside = earliest(need.parts[0], from, need.family);
    if (inside == unbounded || inside == from) {
      return inside;
    }
    const std::scoped_lock lock(turn_);
    return std::max(from, row_.start_crossing(need.family, inside));
  }
  default:
    return earliest_of_all(need, from, around);
  }
}

Monad Needs::earliest_of_all(Need& need, Monad from, std::optional<TypeId> around) {
  const bool is_in_one_work = around || is_in_one_work_ || automaton_.pattern().strategy != Strategy::every;
  for (Monad before = unbounded; std::exchange(before, from) != from;) {
    for (Need& part : need.parts) {
      const Monad found = earliest(part, from, around);
      if (found == unbounded) {
        return found;
      }
      if (found == from || (part.slack == 0 && part.is_firm)) {
        from = found;
        continue;
      }
      Monad slack = around ? part.slack : std::min(part.slack, automaton_.pattern().longest);
      if (is_in_one_work) {
        const Work& work = *portion_from(row_.portions(), found)->work;
        from = std::max(from, std::min(found, row_.stretch(work).begin));
        if (around && !part.is_firm && slack < found - from) {
          const std::scoped_lock lock(turn_);
          slack = work.table(*around).has_gaps() ? unbounded : slack;
        }
      }
      if (!around && scope_has_gaps_ && !part.is_firm) {
        slack = unbounded;
      }
      from = slack < found - from ? found - slack : from;
    }
  }
  return from;
}

} // namespace manuzio::matcher
