// `Walker`: what each kind of state does with a cursor.

#include "walker.hpp"

namespace manuzio::matcher {

bool Walker::walk_on(const State& state, const Frame& frame, Cursor cursor) {
  cursor.is_loose =
      cursor.is_loose && (state.step == nullptr || !state.step->is_tight || state.kind == Kind::again);
  switch (state.kind) {
  case Kind::region:
    return match_object(state, frame, cursor);
  case Kind::skip:
    if (cursor.has_begun) {
      const Interval counts = state.step->counts[0];
      cursor.window = {saturated_sum(cursor.window.least, counts.least),
                       saturated_sum(cursor.window.most, counts.most)};
      cursor.is_loose = cursor.is_adjacent = false;
    }
    return walk(*state.next, frame, cursor);
  case Kind::fork:
    return std::ranges::all_of(state.inner,
                               [&](const State* branch) { return walk(*branch, frame, cursor); });
  case Kind::loop:
    return match_repeat(state, frame, cursor, {state.step, 0, cursor.end, cursor.round});
  case Kind::again:
    // A round that matches no monad could be repeated for ever, so it does not count.
    return cursor.end == cursor.round->begin ||
           match_repeat(state, frame, cursor,
                        {state.step, cursor.round->count + 1, cursor.end, cursor.round->outer});
  case Kind::absence:
    return !is_absent(state, frame, cursor.end) || walk(*state.next, frame, cursor);
  case Kind::unordered:
    return match_unordered(state, 0, frame, cursor);
  case Kind::ahead:
  case Kind::behind:
    return match_neighbour(state, frame, cursor);
  case Kind::check:
    return !holds(state, Found(), cursor.end) || walk(*state.next, frame, cursor);
  default:
    return match_gap(state, frame, cursor);
  }
}

inline Stretch Walker::starts_for(const State& state, const Frame& frame, const Cursor& cursor) const {
  const Substrate& substrate = frame.substrate;
  const Step& step = *state.step;
  Stretch starts{cursor.window.least, saturated_sum(cursor.window.most, 1)};
  if (!substrate.is_solid() && cursor.is_loose && !step.is_tight) {
    starts.begin = substrate.monad_from(cursor.end);
    starts.end = starts.begin + 1;
  }
  starts.end =
      std::min({starts.end, substrate.end(), horizon_, step.is_first ? substrate.begin() + 1 : unbounded});
  if (step.is_first || state.kind == Kind::unit) {
    starts.begin = std::max(starts.begin, step.is_last && state.kind == Kind::unit
                                              ? std::max(substrate.begin(), substrate.end() - 1)
                                              : substrate.begin());
  }
  return starts;
}

Monad Walker::next_begin_in_pages(const State& state, Monad from, Monad end) {
  while (from < end) {
    const Page& page = pages_.at(from);
    const Monad stop_at = std::min(end, page.end);
    from = page.begin + page.outlooks[state.id].begins.next(from - page.begin, stop_at - page.begin);
    if (from < stop_at || stop_at == end) {
      return from;
    }
    spend();
    from = page.portions.empty() ? row_.next_unit(from) : from;
  }
  return end;
}

bool Walker::holds(const State& state, const Found& object, Monad end) {
  const auto page_at = [&](Monad monad) -> Page& { return pages_.at(monad); };
  const auto object_of = [&](const Operand& operand) {
    if (!operand.label || *operand.label < labels_.size()) {
      return operand.label ? labels_[*operand.label] : object;
    }
    const Monad monad = *operand.label == first_unit ? start_ : end - 1;
    return end <= start_ ? Found() : pages_.reader().unit(pages_.at(monad), monad);
  };
  return pages_.reader().holds(state.test, {object_of, page_at});
}

bool Walker::match_unit(const State& state, const Frame& frame, const Cursor& cursor) {
  Stretch starts = starts_for(state, frame, cursor);
  const bool is_solid = frame.substrate.is_solid() || state.step->ignores_gaps;
  if (is_solid && starts.begin + 1 == starts.end) {
    Page& page = pages_.at(starts.begin);
    return !page.outlooks[state.id].begins.bits()[starts.begin - page.begin] ||
           take_unit(state, page, starts.begin, frame, cursor);
  }
  const bool gives_chains = frame.is_final && state.chain != 0 && !state.has_later_anchor;
  while ((starts.begin = next_begin(state, starts.begin, starts.end)) < starts.end) {
    const Monad at = starts.begin;
    Page& page = pages_.at(at);
    spend();
    if (state.likeness != nullptr) {
      starts.begin =
          pages_.reader().next_like(page, *state.likeness, labels_[*state.likeness->condition->right.label],
                                    {at, std::min(starts.end, page.end)});
      spend(static_cast<std::int64_t>((starts.begin - at) / Bits::word_size));
    } else if (gives_chains && page.outlooks[state.id].selection.is_exact &&
               !give_chains(state, starts, std::min(frame.substrate.piece_end(at), horizon_))) {
      return false;
    }
    if (starts.begin != at) {
      continue;
    }
    if (!is_solid && !frame.substrate.covers({at, at + 1})) {
      starts.begin = frame.substrate.monad_from(at);
    } else if (++starts.begin; !take_unit(state, page, at, frame, cursor)) {
      return false;
    }
  }
  return true;
}

inline bool Walker::take_unit(const State& state, Page& page, Monad at, const Frame& frame,
                              const Cursor& cursor) {
  const auto go_on = [&] {
    const Stretch span{at, at + 1};
    return (state.inner.empty() ? walk(*state.next, frame, cursor.after(span.end))
                                : go_through(state, {&span, 1}, frame, cursor)) ||
           (last_taken_ = at, false);
  };
  const bool is_exact = page.outlooks[state.id].selection.is_exact;
  if (is_exact && binds_[state.id] == 0) {
    return go_on();
  }
  Binding binding(*this, state);
  const Found unit = pages_.reader().unit(page, at);
  binding.add(unit);
  return (!is_exact && !holds(state, unit, at + 1)) || go_on();
}

namespace {

bool lies_well(const Step& step, const Substrate& substrate, std::span<const Stretch> pieces) {
  const Stretch whole{substrate.begin(), substrate.end()};
  const Substrate filled({&whole, 1});
  const Substrate& against = step.ignores_gaps ? filled : substrate;
  if (step.is_last && pieces.back().end != substrate.end()) {
    return false;
  }
  switch (step.relation) {
  case Step::Relation::starts_in:
    return against.covers({pieces[0].begin, pieces[0].begin + 1});
  case Step::Relation::overlaps:
    return std::ranges::any_of(pieces, [&](Stretch piece) { return against.meets(piece); });
  default:
    return std::ranges::all_of(pieces, [&](Stretch piece) { return against.covers(piece); });
  }
}

} // namespace

bool Walker::match_object(const State& state, const Frame& frame, const Cursor& cursor) {
  Stretch starts = starts_for(state, frame, cursor);
  const bool is_region = state.kind == Kind::region;
  const bool may_enclose_chains = frame.is_final && state.encloses_chain && frame.substrate.is_solid() &&
                                  starts.begin >= frame.substrate.begin();
  while ((starts.begin = next_begin(state, starts.begin, starts.end)) < starts.end) {
    Page& page = pages_.at(starts.begin);
    if (const Monad before = starts.begin; may_enclose_chains && starts.end - before > 1) {
      if (!give_enclosed_chains(state, page, starts, std::min(frame.substrate.end(), horizon_))) {
        return false;
      }
      if (starts.begin != before) {
        continue;
      }
    }
    const Monad at = starts.begin++;
    const Objects& objects = pages_.reader().objects(page, state.family);
    const Selection& selection = page.outlooks[state.id].selection;
    for (std::size_t index = objects.first_from(at);
         index < objects.size() && objects.spans[index].begin == at; ++index) {
      spend();
      const std::span<const Stretch> pieces = objects.pieces_of(index);
      if (!selection.bits[index] || (!is_region && (pieces.back().end > horizon_ ||
                                                    !lies_well(*state.step, frame.substrate, pieces)))) {
        continue;
      }
      Binding binding(*this, state);
      if (!selection.is_exact || binding.is_wanted()) {
        const Found object = PageReader::object(page, state.family, objects, index);
        binding.add(object);
        if (!selection.is_exact && !holds(state, object, object.span.end)) {
          continue;
        }
      }
      if (!(is_region ? match_region(state, pieces, frame, cursor)
                      : go_through(state, pieces, frame, cursor))) {
        last_taken_ = at;
        return false;
      }
    }
  }
  return true;
}

bool Walker::go_through(const State& state, std::span<const Stretch> pieces, const Frame& frame,
                        const Cursor& cursor) {
  const Cursor after = cursor.after(pieces.back().end);
  if (state.inner.empty()) {
    return walk(*state.next, frame, after);
  }
  const Substrate inside(pieces);
  if (state.step->needs_one) {
    return !exists(*state.inner[0], inside) || walk(*state.next, frame, after);
  }
  return search(
      *state.inner[0], inside, [&](const Cursor& /*inner*/) { return walk(*state.next, frame, after); },
      frame.is_final && state.next->kind == Kind::leave);
}

bool Walker::match_region(const State& state, std::span<const Stretch> pieces, const Frame& frame,
                          const Cursor& cursor) {
  const Stretch piece{pieces[0].begin, std::min(pieces[0].end, frame.substrate.piece_end(pieces[0].begin))};
  const Substrate inside({&piece, 1});
  const auto go_on = [&](const Cursor& inner) {
    return (state.step->is_filled && inner.end != pieces.back().end) ||
           walk(*state.next, frame, cursor.after(inner.end));
  };
  return walk(*state.inner[0], {inside, go_on, false, false, ++frames_}, Cursor().after(piece.begin));
}

bool Walker::match_gap(const State& state, const Frame& frame, const Cursor& cursor) {
  const auto take = [&](Stretch gap) {
    Binding binding(*this, state);
    binding.add({.span = gap});
    return gap.end > horizon_ || go_through(state, {&gap, 1}, frame, cursor);
  };
  std::optional<Stretch> gap = frame.substrate.gap_from(cursor.window.least);
  if (state.kind == Kind::optional_gap && frame.seeks_empty) {
    // At the start of some steps it matches nothing only if it can take no gap.
    for (gap = frame.substrate.gap_from(0); gap; gap = frame.substrate.gap_from(gap->end)) {
      if (state.inner.empty() || exists(*state.inner[0], Substrate({&*gap, 1}))) {
        return true;
      }
    }
  }
  if (state.kind == Kind::optional_gap &&
      (!gap || gap->begin != cursor.window.least || (!cursor.is_adjacent && cursor.has_begun))) {
    return walk(*state.next, frame, cursor);
  }
  for (; gap && gap->begin <= cursor.window.most; gap = frame.substrate.gap_from(gap->end)) {
    if (!take(*gap)) {
      return false;
    }
  }
  return true;
}

bool Walker::match_repeat(const State& state, const Frame& frame, Cursor cursor, Round round) {
  cursor.round = round.outer;
  // Most places are no end of the repeat, which one bit shows.
  const auto may_end = [&] {
    if (!cursor.is_adjacent || cursor.end <= frame.substrate.begin()) {
      return true;
    }
    const Page& page = pages_.at(cursor.end - 1);
    return page.outlooks[state.next->id].follows.bits()[cursor.end - 1 - page.begin];
  };
  if (round.count >= state.rounds.least && may_end() && allows(*state.step, round.count) &&
      !walk(*state.next, frame, cursor)) {
    return false;
  }
  if (round.count >= state.rounds.most) {
    return true;
  }
  if (state.kind == Kind::loop && state.is_run && frame.substrate.is_solid()) {
    const State& unit = *state.inner[0];
    const Stretch starts = starts_for(unit, frame, cursor);
    for (Monad start = next_begin(unit, starts.begin, starts.end); start < starts.end;
         start = next_begin(unit, start + 1, starts.end)) {
      if (!match_run(state, frame, cursor, start)) {
        return false;
      }
    }
    return true;
  }
  cursor.round = &round;
  return walk(*state.inner[0], frame, cursor);
}

// It leaps to each place where what follows may match, if all the units up to there are in the run.
bool Walker::match_run(const State& loop, const Frame& frame, const Cursor& cursor, Monad start) {
  const State& unit = *loop.inner[0];
  const Interval rounds = loop.rounds;
  const Monad limit = std::min(frame.substrate.end(), saturated_sum(start, rounds.most));
  Binding binding(*this, unit);
  for (Monad at = start; at < std::min(limit, horizon_);) {
    spend();
    Page& page = pages_.at(at);
    const Selection& selection = page.outlooks[unit.id].selection;
    const std::size_t end = std::min({limit, horizon_, page.end}) - page.begin;
    const std::size_t from =
        std::min<Monad>(std::max(at + 1, saturated_sum(start, rounds.least)) - 1 - page.begin, end);
    const std::size_t last = page.outlooks[loop.next->id].follows.next(from, end);
    const Monad next = page.begin + std::min(last + 1, end);
    if (page.begin + selection.bits.next_clear(at - page.begin, next - page.begin) < next) {
      return true;
    }
    if (selection.is_exact && !sink_->keeps_trail) {
      at = binding.is_wanted() ? next - 1 : next;
    }
    for (; at < next; ++at) {
      const Found found = pages_.reader().unit(page, at);
      binding.add(found);
      if (!selection.is_exact && !holds(unit, found, at + 1)) {
        return true;
      }
    }
    if (last < end && allows(*loop.step, at - start) && !walk(*loop.next, frame, cursor.after(at))) {
      return false;
    }
  }
  return true;
}

bool Walker::is_absent(const State& state, const Frame& frame, Monad from) {
  Presence& known = presences_[state.id];
  if (!state.is_plain || known.frame != frame.number) {
    known = {frame.number};
  }
  if (from >= known.present_until && from < known.absent_from) {
    const bool is_present = exists(*state.inner[0], frame.substrate.rest(from));
    (is_present ? known.present_until : known.absent_from) =
        is_present ? std::max(from, last_taken_) + 1 : from;
    return !is_present;
  }
  return from >= known.absent_from;
}

bool Walker::match_unordered(const State& state, std::size_t member, const Frame& frame,
                             const Cursor& cursor) {
  const auto go_on = [&](const Cursor& /*inner*/) { return walk(*state.next, frame, cursor); };
  if (member == 0 && !std::ranges::all_of(
                         state.inner, [&](const State* entry) { return exists(*entry, frame.substrate); })) {
    return true;
  }
  if (state.step->needs_one) {
    return std::ranges::all_of(
        state.inner, [&](const State* entry) { return search(*entry, frame.substrate, go_on, false); });
  }
  return member == state.inner.size()
             ? go_on(cursor)
             : search(
                   *state.inner[member], frame.substrate,
                   [&](const Cursor& /*inner*/) { return match_unordered(state, member + 1, frame, cursor); },
                   false);
}

bool Walker::match_neighbour(const State& state, const Frame& frame, const Cursor& cursor) {
  const Monad here = cursor.has_begun ? cursor.end : cursor.window.least;
  const Monad at = state.kind == Kind::ahead ? here : here - 1;
  if (here == unbounded || at < row_.all().begin || at >= row_.all().end) {
    return true;
  }
  Page& page = pages_.at(at);
  const Selection& selection = page.outlooks[state.id].selection;
  if (!selection.bits[at - page.begin]) {
    return true;
  }
  // The walk is in the work of the last unit taken, or of the first to be.
  const Found unit = pages_.reader().unit(page, at);
  const bool has_taken = cursor.has_begun && (!seeks_best_ || here > start_);
  if (has_taken == (state.kind == Kind::ahead)) {
    const Stretch work = row_.stretch(*page.portion_at(at).work);
    if (here == work.begin || here == work.end) {
      return true;
    }
  }
  Binding binding(*this, state);
  binding.add(unit);
  return (!selection.is_exact && !holds(state, unit, here)) || walk(*state.next, frame, cursor);
}

} // namespace manuzio::matcher
