// A sequence is shifts and ands, and a repeat or a skip is a flood. Where the page cannot tell, at its end
// and before a gap, anything is taken to be possible; the walk finds out.

#include "outlooks.hpp"

namespace manuzio::matcher {
namespace {

/// What a page shows of the substrates that some steps are matched against.
struct Surroundings {
  /// The next monad may lie in the same substrate.
  Bits joined;
  /// What comes after this monad is not known here.
  Bits open;
  /// A substrate may begin, or end, with this monad.
  Bits firsts;
  Bits lasts;
  bool is_solid = true;
};

class Survey {
public:
  Survey(Page& page, const Automaton& automaton, PageReader& reader, std::span<const Stretch> gapped)
      : page_(page), automaton_(automaton), reader_(reader), all_(page.size(), true) {
    page.outlooks.resize(automaton.states().size());
    scope_ = {all_, Bits(page.size()), all_, all_, gapped.empty()};
    scope_.open.set(page.size() - 1);
    for (auto piece = std::ranges::upper_bound(gapped, page.begin, {}, &Stretch::end);
         piece != gapped.end() && piece->end <= page.end; ++piece) {
      scope_.open.set(piece->end - 1 - page.begin);
    }
  }

  void run() {
    bool is_confined = !automaton_.within().empty();
    for (const State* state : automaton_.within()) {
      is_confined = confine_to(*state) && is_confined;
    }
    const std::size_t last = automaton_.within().empty() ? page_.outlooks.size() : automaton_.within()[0]->id;
    for (std::size_t id = 0; id < last; ++id) {
      select(automaton_.states()[id]);
    }
    for (std::size_t id = last; id-- > 0;) {
      look_from(automaton_.states()[id]);
    }
    if (is_confined && automaton_.entry().chain != 0) {
      page_.confined = begins(&automaton_.entry());
      for (const State* state : automaton_.within()) {
        *page_.confined &= outlook(state).covered;
      }
    }
  }

private:
  using Kind = State::Kind;

  Outlook& outlook(const State* state) { return page_.outlooks[state->id]; }
  const Bits& begins(const State* state) { return outlook(state).begins.bits(); }
  const Bits& follows(const State* state) { return outlook(state).follows.bits(); }
  const Surroundings& around(const State& state) {
    return state.around != nullptr ? inside_.at(state.around) : scope_;
  }
  /// The bit of a monad, or the number of bits for one after the page.
  std::size_t bit(Monad monad) const { return std::clamp(monad, page_.begin, page_.end) - page_.begin; }

  template <class Visit>
  void each_selected(const State& state, Visit visit) {
    const Bits& selected = outlook(&state).selection.bits;
    for (std::size_t word = 0; word * Bits::word_size < selected.size(); ++word) {
      for (std::uint64_t bits = selected.word(word, 0, selected.size()); bits != 0; bits &= bits - 1) {
        visit(word * Bits::word_size + static_cast<std::size_t>(std::countr_zero(bits)));
      }
    }
  }

  /// False if the bitmaps are left to allow more than the step does.
  bool confine_to(const State& state) {
    select(state);
    const Objects* objects = state.kind == Kind::unit ? nullptr : &reader_.objects(page_, state.family);
    if (Selection& selection = outlook(&state).selection; !std::exchange(selection.is_exact, true)) {
      each_selected(state, [&](std::size_t index) {
        const Found found = objects != nullptr ? PageReader::object(page_, state.family, *objects, index)
                                               : reader_.unit(page_, page_.begin + index);
        if (!reader_.holds(state.test,
                           {[&](const Operand&) { return found; }, [&](Monad) -> Page& { return page_; }})) {
          selection.bits.clear(index);
        }
      });
    }
    if (objects == nullptr || further_objects(*state.step) != 0) {
      return false;
    }
    scope_.joined &= surroundings_in(state).joined;
    return objects->is_flat;
  }

  void select(const State& state) {
    if (state.test.condition == nullptr || state.kind == Kind::gap || state.kind == Kind::optional_gap) {
      return;
    }
    const bool has_type =
        state.kind == Kind::unit || state.kind == Kind::object || state.kind == Kind::region;
    outlook(&state).selection =
        reader_.select(page_, has_type ? state.step->type : state.family, state.test, around(state).is_solid);
    if (!state.inner.empty() && state.kind != Kind::unit) {
      inside_[&state] = surroundings_in(state);
    }
  }

  Surroundings surroundings_in(const State& state) {
    const std::size_t size = page_.size();
    const Objects& objects = reader_.objects(page_, state.family);
    Surroundings inside{Bits(size), Bits(size), Bits(size), Bits(size), objects.pieces.empty()};
    inside.open.set(size - 1);
    bool enters_inside = false;
    each_selected(state, [&](std::size_t index) {
      const Stretch span = objects.spans[index];
      if (span.begin >= page_.begin) {
        inside.firsts.set(span.begin - page_.begin);
      } else {
        enters_inside = true;
      }
      if (span.end <= page_.end) {
        inside.lasts.set(span.end - 1 - page_.begin);
      }
      if (!objects.is_flat) {
        inside.joined.set_range(bit(span.begin), bit(span.end - 1));
        for (const Stretch piece : objects.pieces_of(index)) {
          if (piece.end > page_.begin && piece.end <= page_.end && piece.end != span.end) {
            inside.open.set(piece.end - 1 - page_.begin);
          }
        }
      }
    });
    if (objects.is_flat) {
      // Taking each first from each last, as numbers, sets just the bits from the one up to the other.
      std::uint64_t borrow = enters_inside ? 1 : 0;
      for (std::size_t word = 0; word * Bits::word_size < size; ++word) {
        const std::uint64_t lasts = inside.lasts.words()[word];
        const std::uint64_t firsts = inside.firsts.words()[word];
        inside.joined.words()[word] = lasts - firsts - borrow;
        borrow = lasts < firsts || (lasts == firsts && borrow != 0) ? 1 : 0;
      }
      inside.joined &= all_;
    }
    outlook(&state).covered = inside.joined | inside.lasts;
    if (state.is_overrun) {
      inside.joined = all_;
    }
    return inside;
  }

  /// The monads from which `rounds` moves, each from a monad of `passable` to the next, lead to one of
  /// `goals`.
  static Bits reach(Bits goals, const Bits& passable, const Bits& open, Interval rounds) {
    // More than so many shifts take longer than they save.
    constexpr std::uint64_t most_shifts = 16;
    for (std::uint64_t round = 0; round < std::min(rounds.least, most_shifts); ++round) {
      goals = (goals.of_next() & passable) | open;
    }
    if (rounds.least > most_shifts || rounds.most - rounds.least > most_shifts) {
      goals.flood(passable);
      return goals;
    }
    for (std::uint64_t round = rounds.least; round < rounds.most; ++round) {
      goals |= goals.of_next() & passable;
    }
    return goals;
  }

  static Bits before(const Bits& begins, const Surroundings& around) {
    return (begins.of_next() & around.joined) | around.open;
  }

  void set(const State& state, Bits begins, Bits follows) {
    outlook(&state).begins = Places(std::move(begins));
    outlook(&state).follows = Places(std::move(follows));
  }

  /// For a state that takes something first.
  void set(const State& state, Bits begins) {
    Bits follows = before(begins, around(state));
    set(state, std::move(begins), std::move(follows));
  }

  void look_from(const State& state) {
    const Surroundings& here = around(state);
    const Bits& selected = outlook(&state).selection.bits;
    switch (state.kind) {
    case Kind::leave:
      return set(state, Bits(page_.size()),
                 state.around != nullptr && state.around->kind == Kind::region && !state.is_in_absence
                     ? (follows(state.around->next) & (state.around->step->is_filled ? here.lasts : all_)) |
                           here.open
                     : all_);
    case Kind::unit: {
      Bits starts = selected & follows(state.next);
      if (state.step->is_first && !state.is_in_absence) {
        starts &= here.firsts;
      }
      return set(state, state.step->is_last ? std::move(starts) & here.lasts : std::move(starts));
    }
    case Kind::object:
    case Kind::region:
      return set(state, object_starts(state));
    case Kind::gap:
    case Kind::optional_gap: {
      Bits starts = here.open.of_earlier(1);
      starts.set(0);
      return state.kind == Kind::gap
                 ? set(state, std::move(starts), here.open)
                 : set(state, std::move(starts) | begins(state.next), follows(state.next));
    }
    case Kind::skip:
      return set(state, begins(state.next),
                 state.next->may_be_empty
                     ? all_
                     : reach(follows(state.next), here.joined, here.open, state.step->counts[0]));
    case Kind::fork: {
      Bits starts(page_.size());
      Bits after(page_.size());
      for (const State* branch : state.inner) {
        starts |= begins(branch);
        after |= follows(branch);
      }
      return set(state, std::move(starts), std::move(after));
    }
    case Kind::loop:
    case Kind::again:
      return look_from_repeat(state);
    case Kind::ahead:
      return set(state, begins(state.next) & selected,
                 (follows(state.next) & selected.of_next()) | here.open);
    case Kind::behind:
    case Kind::check:
      return set(state, begins(state.next), (follows(state.next) & selected) | here.open);
    default:
      return set(state, begins(state.next), follows(state.next));
    }
  }

  void look_from_repeat(const State& state) {
    const Surroundings& here = around(state);
    const Interval rounds = rounds_of(*state.step);
    const Interval further{state.kind == Kind::loop ? std::max<std::uint64_t>(rounds.least, 1) - 1 : 0,
                           std::max<std::uint64_t>(rounds.most, 1) - 1};
    const State* round = state.inner[0];
    const auto after_one_round = [&] {
      const Bits passable = outlook(round).selection.bits.of_next() & here.joined;
      return reach(follows(state.next), passable, here.open, further);
    };
    if (state.kind == Kind::again) {
      // Another round has not been looked at yet, unless it is one unit.
      return rounds.most <= 1 ? set(state, begins(state.next), follows(state.next))
                              : set(state, all_, state.is_run ? after_one_round() : all_);
    }
    Bits starts = state.is_run && further.least != 0 ? begins(round) & after_one_round() : begins(round);
    Bits after = state.is_run ? before(starts, here) : follows(round);
    if (rounds.least == 0) {
      starts |= begins(state.next);
      after |= follows(state.next);
    }
    set(state, std::move(starts), std::move(after));
  }

  /// The states of which each must begin somewhere in an object, if the steps inside it are to match.
  static std::vector<const State*> needed_inside(const State& state) {
    std::vector<const State*> needed;
    if (!state.inner.empty() && !state.is_overrun) {
      needed = state.inner[0]->kind == Kind::unordered ? state.inner[0]->inner : state.inner;
      std::erase_if(needed, std::mem_fn(&State::may_be_empty));
    }
    return needed;
  }

  Bits object_starts(const State& state) {
    const Surroundings& here = around(state);
    const Bits& after = follows(state.next);
    const Objects& objects = reader_.objects(page_, state.family);
    const std::vector<const State*> needed = needed_inside(state);
    Bits starts(page_.size());
    if (state.kind == Kind::region) {
      starts =
          needed.empty() ? inside_.at(&state).firsts : inside_.at(&state).firsts & begins(state.inner[0]);
    } else if (objects.is_flat && !state.inner.empty() && !state.is_overrun) {
      const Surroundings& inside = inside_.at(&state);
      starts = (inside.lasts & after & (state.step->is_last ? here.lasts : all_)) | inside.open;
      starts.flood(inside.joined);
      for (const State* inner : needed) {
        Bits has_it = begins(inner) | inside.open;
        has_it.flood(inside.joined);
        starts &= has_it;
      }
      starts &= inside.firsts;
    } else {
      each_selected(state, [&](std::size_t index) {
        const Stretch span = objects.spans[index];
        if (span.begin < page_.begin) {
          return;
        }
        const std::size_t first = span.begin - page_.begin;
        const std::size_t end = span.end - page_.begin;
        const auto has = [&](const State* inner) { return outlook(inner).begins.next(first, end) < end; };
        starts.set(first, span.end > page_.end || (after[end - 1] && std::ranges::all_of(needed, has)));
      });
    }
    return state.step->is_first && !state.is_in_absence ? std::move(starts) & here.firsts : std::move(starts);
  }

  Page& page_;
  const Automaton& automaton_;
  PageReader& reader_;
  const Bits all_;
  Surroundings scope_;
  std::map<const State*, Surroundings> inside_;
};

} // namespace

void survey(Page& page, const Automaton& automaton, PageReader& reader, std::span<const Stretch> gapped) {
  Survey(page, automaton, reader, gapped).run();
}

namespace {

std::vector<Leg> legs_from(const Page& page, const State& first) {
  std::vector<Leg> legs;
  for (const State* state = &first; state->kind != State::Kind::leave; state = state->next) {
    const bool is_run = state->kind == State::Kind::loop && state->is_run && state->step->counts.size() == 1;
    const State* unit = is_run ? state->inner[0] : state;
    const Selection& selection = page.outlooks[unit->id].selection;
    if (unit->kind != State::Kind::unit || !unit->inner.empty() || unit->step->is_first ||
        unit->step->is_last || !selection.is_exact || legs.size() == most_legs) {
      return {};
    }
    legs.push_back({unit, &selection.bits, is_run ? state->rounds : Interval{1, 1}});
  }
  // The units with which the later legs may begin, unless those may all be empty.
  std::optional<Bits> later;
  for (std::size_t index = legs.size(); index-- > 0;) {
    const Leg& leg = legs[index];
    if (leg.rounds.least != leg.rounds.most &&
        (!later || (*later & *leg.selected).next(0, page.size()) < page.size())) {
      return {};
    }
    if (leg.rounds.least != 0) {
      later = *leg.selected;
    } else if (later) {
      *later |= *leg.selected;
    }
  }
  return later ? legs : std::vector<Leg>();
}

} // namespace

std::span<const Leg> track_of(Page& page, const State& first) {
  std::optional<std::vector<Leg>>& known = page.outlooks[first.id].track;
  return known ? *known : known.emplace(legs_from(page, first));
}

const Zones& zones_of(Page& page, const State& within) {
  Outlook& outlook = page.outlooks[within.id];
  if (outlook.zones) {
    return *outlook.zones;
  }
  const Bits& selected = outlook.selection.bits;
  const Objects* objects = within.kind == State::Kind::unit ? nullptr : &page.objects.at(within.family);
  std::vector<Stretch> pieces;
  pieces.reserve(selected.count(0, selected.size()));
  for (std::size_t at = 0; (at = selected.next(at, selected.size())) < selected.size(); ++at) {
    const Stretch unit{page.begin + at, page.begin + at + 1};
    for (const Stretch piece : objects != nullptr ? objects->pieces_of(at) : std::span(&unit, 1)) {
      pieces.push_back(piece);
    }
  }
  return outlook.zones.emplace(std::move(pieces));
}

const Bits* chain_starts(Page& page, const State& first) {
  std::optional<Bits>& known = page.outlooks[first.id].chain;
  if (!known) {
    std::vector<const Selection*> selections;
    selections.reserve(first.chain);
    for (const State* state = &first; state->chain != 0; state = state->next) {
      selections.push_back(&page.outlooks[state->id].selection);
    }
    known = std::ranges::all_of(selections, &Selection::is_exact) ? selections.back()->bits : Bits();
    for (selections.pop_back(); !selections.empty() && known->size() != 0; selections.pop_back()) {
      known = known->of_next() & selections.back()->bits;
    }
    if (page.confined && known->size() != 0) {
      *known &= *page.confined;
    }
  }
  return known->size() != 0 ? &*known : nullptr;
}

} // namespace manuzio::matcher
