// `Walker`: where its searches begin, and what they make of the ways that they find.

#include "walker.hpp"

namespace manuzio::matcher {

Walker::Walker(const Machine& machine, const Automaton& automaton, const Conditions& conditions,
               const Row& row, batches::Crew& crew)
    : machine_(machine), automaton_(automaton), conditions_(conditions), row_(row), crew_(crew),
      pages_(automaton, conditions, row, crew), labels_(automaton.read_labels().size()),
      binds_(automaton.states().size()), presences_(automaton.states().size()) {
  renew_needs();
}

void Walker::give_to(Sink& sink) {
  // A thread's stack has at least twice this on every system that is supported.
  constexpr std::uintptr_t room = std::uintptr_t{256} * 1024;
  sink_ = &sink;
  for (const State& state : automaton_.states()) {
    const std::optional<Label> label = state.step != nullptr ? state.step->label : std::nullopt;
    binds_[state.id] = label && (sink.keeps_trail || automaton_.read_labels()[*label] ||
                                 (*label < sink.labels.size() && sink.labels[*label]));
  }
  binds_any_ = !sink.labels.empty() || std::ranges::count(binds_, 1) != 0;
  horizon_ = unbounded;
  seeks_best_ = false;
  stack_floor_ = std::this_thread::get_id() == interpreter_
                     ? 0
                     : reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) - room;
}

void Walker::fail_too_deep() {
  throw Error(ErrorKind::limit, "a match has too many steps");
}

bool Walker::search(const Substrate& substrate, Stretch starts) {
  const State& entry = automaton_.entry();
  const Monad longest = automaton_.pattern().longest;
  const auto give = [&](const Cursor& /*cursor*/) { return sink_->take(Hit{{}, labels_, trail_}); };
  if (starts.begin == substrate.begin()) {
    if (!search_empty(entry, substrate, give)) {
      return false;
    }
    starts.begin = first_start_in(automaton_.root(), starts.begin);
  }
  const Frame frame{substrate, give, sink_->takes_chains, false, ++frames_};
  const bool is_one_by_one = longest != unbounded || automaton_.reads_first_unit();
  while ((start_ = next_start(starts, !substrate.is_solid())) < starts.end) {
    starts.begin = is_one_by_one ? start_ + 1 : std::min(starts.end, pages_.at(start_).end);
    horizon_ = saturated_sum(start_, longest);
    if (!search_from(entry, frame, {start_, starts.begin})) {
      return false;
    }
  }
  horizon_ = unbounded;
  return true;
}

Monad Walker::next_start(Stretch starts, bool has_gaps) {
  Monad from = starts.begin;
  while (from < starts.end && (from = needs_->earliest(from, has_gaps)) < starts.end) {
    pages_.forget_before(from);
    const Monad end = std::min(starts.end, pages_.at(from).end);
    if (from = next_begin(automaton_.entry(), from, end); from < end) {
      return from;
    }
    from = from < starts.end ? std::max(from, row_.next_unit(from - 1)) : from;
  }
  return starts.end;
}

Monad Walker::first_start_in(const State& owner, Monad begin) {
  Monad first = begin;
  for (const TypeId family : owner.reaching_in) {
    const std::scoped_lock lock(crew_.turn());
    first = std::min(first, row_.start_crossing(family, begin));
  }
  return first;
}

bool Walker::search(const State& entry, const Substrate& substrate, Done done, bool is_final) {
  return search_empty(entry, substrate, done) &&
         search_from(entry, {substrate, done, is_final, false, ++frames_},
                     {first_start_in(*entry.owner, substrate.begin()), substrate.end()});
}

bool Walker::search_empty(const State& entry, const Substrate& substrate, Done done) {
  return !entry.may_be_empty ||
         walk(entry, {substrate, done, false, true, ++frames_}, {substrate.begin(), {unbounded, unbounded}});
}

bool Walker::search_from(const State& entry, const Frame& frame, Stretch starts) {
  // A match that begins before its substrate has an object that reaches in, and a track has only units.
  const bool may_have_track = entry.chain == 0 && (entry.kind == Kind::unit || entry.is_run) &&
                              frame.substrate.is_solid() && starts.begin >= frame.substrate.begin();
  const auto go_on = [&](const Hit& hit) { return frame.done(Cursor().after(hit.span.end)); };
  if (may_have_track && starts.begin < starts.end &&
      !follow_track(entry, starts, std::min(frame.substrate.end(), horizon_), unbounded, go_on)) {
    return false;
  }
  if (starts.begin >= starts.end) {
    return true;
  }
  if (entry.kind == Kind::unit || entry.kind == Kind::object) {
    return walk(entry, frame, {frame.substrate.begin(), {starts.begin, starts.end - 1}});
  }
  // Where several steps could come first, trying one monad at a time keeps their matches in text order.
  for (Monad start = next_begin(entry, starts.begin, starts.end); start < starts.end;
       start = next_begin(entry, start + 1, starts.end)) {
    if (!walk(entry, frame, {frame.substrate.begin(), {start, start}})) {
      return false;
    }
  }
  return true;
}

bool Walker::exists(const State& entry, const Substrate& substrate) {
  const Monad horizon = std::exchange(horizon_, unbounded);
  const auto stop = [](const Cursor& /*cursor*/) { return false; };
  const bool is_found = !search(entry, substrate, stop, false);
  horizon_ = horizon;
  return is_found;
}

Monad Walker::best_match(Stretch span, FunctionRef<void(const Hit&)> keep) {
  const bool seeks_longest = automaton_.pattern().strategy == Strategy::longest;
  Monad best = 0;
  const auto consider = [&](const Cursor& cursor) {
    if (cursor.end > span.begin && (best == 0 || (seeks_longest ? cursor.end > best : cursor.end < best))) {
      best = cursor.end;
      keep({{span.begin, best}, labels_, trail_});
      horizon_ = seeks_longest ? horizon_ : best - 1;
    }
    return best != (seeks_longest ? span.end : span.begin + automaton_.narrowest());
  };
  start_ = span.begin;
  horizon_ = span.end;
  seeks_best_ = true;
  joins_met_ = 0;
  if (!places_.empty()) {
    places_.clear();
  }
  const Substrate substrate({&span, 1});
  walk(automaton_.entry(), {substrate, consider, false, false, ++frames_}, {start_, {start_, start_}});
  return best;
}

bool Walker::has_been_at(const State& state, const Frame& frame, const Cursor& cursor) {
  constexpr std::size_t joins_before_remembering = 1024;
  constexpr std::size_t most_places = 1U << 18U;
  if (++joins_met_ < joins_before_remembering) {
    return false;
  }
  std::vector<std::uint64_t> place{state.id, frame.number, cursor.end, cursor.window.least,
                                   cursor.window.most};
  for (const Round* round = cursor.round; round != nullptr; round = round->outer) {
    const Interval last = round->repeat->counts.back();
    const bool are_all_alike = round->repeat->counts.size() == 1 && last.most == unbounded;
    place.push_back(2 * (are_all_alike ? std::min(round->count, last.least) : round->count) +
                    (round->begin == cursor.end ? 1 : 0));
  }
  for (Label label = 0; label < labels_.size(); ++label) {
    if (automaton_.read_labels()[label]) {
      place.push_back(labels_[label].id.segment == 0 ? unbounded : labels_[label].id.serial);
    }
  }
  return places_.size() < most_places ? !places_.insert(std::move(place)).second : places_.contains(place);
}

// For those who have a match, or labels, in hand.

Found Walker::found_again(const Matched& matched) {
  if (matched.object.segment == 0) {
    return {.span = matched.span};
  }
  Page& page = pages_.at(matched.span.begin);
  if (automaton_.state_of(*matched.step).kind != Kind::object) {
    return pages_.reader().unit(page, matched.span.begin);
  }
  const Objects& objects = pages_.reader().objects(page, matched.object.family);
  std::size_t index = objects.first_from(matched.span.begin);
  while (objects.serials[index] != matched.object.serial) {
    ++index;
  }
  return PageReader::object(page, matched.object.family, objects, index);
}

void Walker::each_inside(std::size_t index, FunctionRef<void()> visit) {
  // In a repeat a label has had several objects, and the steps inside must see those of their own round.
  const std::vector<Found> labels = labels_;
  for (const Matched& earlier : std::span(trail_).first(index + 1)) {
    if (automaton_.read_labels()[*earlier.step->label]) {
      labels_[*earlier.step->label] = found_again(earlier);
    }
  }
  const State& state = automaton_.state_of(*trail_[index].step);
  const Found object = found_again(trail_[index]);
  const Substrate inside(state.kind == Kind::object
                             ? pages_.reader().objects(*object.page, state.family).pieces_of(object.index)
                             : std::span(&object.span, 1));
  const Monad horizon = std::exchange(horizon_, unbounded);
  search(
      *state.inner[0], inside, [&](const Cursor& /*cursor*/) { return visit(), true; }, false);
  horizon_ = horizon;
  std::ranges::copy(labels, labels_.begin());
}

bool Walker::check(const Work& work, std::span<const Serial> labels) {
  std::ranges::fill(labels_, Found());
  const auto monad_of = [&](Serial unit) { return row_.stretch(work, {unit, unit + 1}).begin; };
  if (const auto first = std::ranges::min_element(labels);
      first != labels.end() && *first != batches::no_object) {
    const Monad begin = monad_of(*first);
    pages_.forget_before(begin - std::min<Monad>(begin, persistence::chunk_size));
    pages_.aim({begin, begin + 1}, true);
  }
  for (Label label = 0; label < std::min(labels.size(), labels_.size()); ++label) {
    if (labels[label] != batches::no_object) {
      const Monad monad = monad_of(labels[label]);
      labels_[label] = pages_.reader().unit(pages_.at(monad), monad);
    }
  }
  start_ = 0;
  const bool is_met = holds(automaton_.entry(), Found(), 0);
  std::ranges::fill(labels_, Found());
  return is_met;
}

} // namespace manuzio::matcher
