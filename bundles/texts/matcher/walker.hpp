// Walks through an automaton to each match, guided by the bitmaps so that it meets few dead ends.
#pragma once

#include "needs.hpp"
#include "pages.hpp"
#include "sink.hpp"

#include <set>
#include <thread>

namespace manuzio::matcher {

/// It belongs to one thread. Each function gives every way to go on to what follows, and is false as soon as
/// that asks it to stop.
class Walker {
public:
  /// It is made on the interpreter's thread.
  Walker(const Machine& machine, const Automaton& automaton, const Conditions& conditions, const Row& row,
         batches::Crew& crew);

  Pages& pages() { return pages_; }
  Needs& needs() { return *needs_; }
  /// After the conditions have gained postings.
  void renew_needs() { needs_.emplace(automaton_, conditions_, row_, crew_.turn()); }
  /// Call it before any of the rest, on the thread that will walk.
  void give_to(Sink& sink);

  /// All the matches in `substrate` that begin in `starts`.
  bool search(const Substrate& substrate, Stretch starts);

  /// The first monad of `starts` where a match may begin, or else their end. Earlier pages are forgotten.
  Monad next_start(Stretch starts, bool has_gaps = false);
  /// Whether a match may begin before its substrate, or take nothing.
  bool may_lack_start() const {
    return automaton_.entry().may_be_empty || !automaton_.root().reaching_in.empty();
  }
  /// The end of the shortest match in `span` that begins where it does, or of the longest; else 0. `keep` is
  /// shown each that is better than those before, if the sink reads labels.
  Monad best_match(Stretch span, FunctionRef<void(const Hit&)> keep);
  /// If the steps from `entry` are a track in the first page of `starts`, gives their matches that end by
  /// `limit` and are no longer than `longest`, as far as that goes. It moves the beginning of `starts` there.
  bool follow_track(const State& entry, Stretch& starts, Monad limit, Monad longest,
                    FunctionRef<bool(const Hit&)> take);
  /// The first monad of `starts`, which lie in one page, where a match may begin; else their end.
  Monad next_start_in_page(Stretch starts) {
    return next_begin(automaton_.entry(), starts.begin, starts.end);
  }
  /// If the pattern is a chain, gives its matches that begin in `starts` and end by `limit`, as far as that
  /// is quick. It moves the beginning of `starts` past those.
  bool give_chains(Stretch& starts, Monad limit);

  /// While the sink has a match: see `Match`.
  std::span<const Matched> trail() const { return trail_; }
  void each_inside(std::size_t index, FunctionRef<void()> visit);
  /// Whether the pattern's one check holds of these units of a work.
  bool check(const Work& work, std::span<const Serial> labels);

private:
  using Kind = State::Kind;

  /// A repeat that is going on.
  struct Round {
    const Step* repeat = nullptr;
    std::uint64_t count = 0;
    Monad begin = 0;
    const Round* outer = nullptr;
  };

  /// Where some steps have got to.
  struct Cursor {
    /// The monad just after the last object or gap.
    Monad end = 0;
    /// Where the next object or gap may begin.
    Interval window;
    const Round* round = nullptr;
    bool has_begun = false;
    /// Neither a skip nor a tight step has come since the last object, so the next may lie beyond a gap.
    bool is_loose = false;
    bool is_adjacent = false;

    Cursor after(Monad monad) const { return {monad, {monad, monad}, round, true, true, true}; }
  };

  using Done = FunctionRef<bool(const Cursor&)>;

  /// One search of a substrate.
  struct Frame {
    const Substrate& substrate;
    Done done;
    /// Nothing but the sink comes after `done`.
    bool is_final = false;
    /// Matches that take nothing are sought apart from the rest, once.
    bool seeks_empty = false;
    std::uint64_t number = 0;
  };

  /// What is known of where the step of a plain absence matches in one substrate.
  struct Presence {
    std::uint64_t frame = 0;
    Monad present_until = 0;
    Monad absent_from = unbounded;
  };

  class Binding;

  /// Matches that begin anywhere in the substrate, in the order of their beginnings.
  bool search(const State& entry, const Substrate& substrate, Done done, bool is_final);
  bool search_empty(const State& entry, const Substrate& substrate, Done done);
  bool search_from(const State& entry, const Frame& frame, Stretch starts);
  /// The end of the one match from `start` that ends by `limit`, or 0; `unbounded` if it may leave the page.
  static Monad run_track(std::span<const Leg> track, const Page& page, Monad start, Monad limit, Monad* ends);
  /// Calls `visit` while the labels have the units of the track's legs, which end at `ends`.
  template <class Visit>
  bool with_labels(std::span<const Leg> track, Page& page, Monad start, const Monad* ends,
                   const Visit& visit);
  bool exists(const State& entry, const Substrate& substrate);
  Monad first_start_in(const State& owner, Monad begin);

  bool walk(const State& state, const Frame& frame, const Cursor& cursor);
  bool walk_on(const State& state, const Frame& frame, Cursor cursor);
  /// The monads where the state's object may begin.
  Stretch starts_for(const State& state, const Frame& frame, const Cursor& cursor) const;
  Monad next_begin(const State& state, Monad from, Monad end) {
    if (from >= end) {
      return end;
    }
    const Page& page = pages_.at(from);
    return end <= page.end
               ? page.begin + page.outlooks[state.id].begins.next(from - page.begin, end - page.begin)
               : next_begin_in_pages(state, from, end);
  }
  Monad next_begin_in_pages(const State& state, Monad from, Monad end);
  /// Goes on, once the unit at `at` has been found to lie well and in the state's bitmap.
  bool take_unit(const State& state, Page& page, Monad at, const Frame& frame, const Cursor& cursor);
  bool match_unit(const State& state, const Frame& frame, const Cursor& cursor);
  bool match_object(const State& state, const Frame& frame, const Cursor& cursor);
  bool match_region(const State& state, std::span<const Stretch> pieces, const Frame& frame,
                    const Cursor& cursor);
  bool match_gap(const State& state, const Frame& frame, const Cursor& cursor);
  bool match_repeat(const State& state, const Frame& frame, Cursor cursor, Round round);
  bool match_run(const State& loop, const Frame& frame, const Cursor& cursor, Monad start);
  bool is_absent(const State& state, const Frame& frame, Monad from);
  bool match_unordered(const State& state, std::size_t member, const Frame& frame, const Cursor& cursor);
  bool match_neighbour(const State& state, const Frame& frame, const Cursor& cursor);
  /// Goes on after an object or a gap, once for each match of the steps inside it.
  bool go_through(const State& state, std::span<const Stretch> pieces, const Frame& frame,
                  const Cursor& cursor);

  bool give_chains(const State& first, Stretch& starts, Monad limit);
  bool give_enclosed_chains(const State& state, Page& page, Stretch& starts, Monad limit);

  /// `end` is where the match has got to with `object`.
  bool holds(const State& state, const Found& object, Monad end);
  Found found_again(const Matched& matched);
  /// Whether the best match has already been sought from this place.
  bool has_been_at(const State& state, const Frame& frame, const Cursor& cursor);
  void spend(std::int64_t steps = 1) {
    steps_to_poll_ -= steps;
    if (steps_to_poll_ < 0) [[unlikely]] {
      steps_to_poll_ = 4096;
      crew_.poll();
    }
  }
  void check_stack() const {
    if (stack_floor_ == 0) {
      machine_.check_stack();
    } else if (reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) < stack_floor_) {
      fail_too_deep();
    }
  }
  [[noreturn]] static void fail_too_deep();

  const Machine& machine_;
  const Automaton& automaton_;
  const Conditions& conditions_;
  const Row& row_;
  batches::Crew& crew_;
  Pages pages_;
  std::optional<Needs> needs_;
  Sink* sink_ = nullptr;

  std::vector<Found> labels_;
  /// By the id of a state: whether anything reads its label.
  std::vector<std::uint8_t> binds_;
  bool binds_any_ = false;
  std::vector<Matched> trail_;
  std::vector<Presence> presences_;
  /// The first monad of the match, where that matters, and the last at which it may end.
  Monad start_ = 0;
  Monad horizon_ = unbounded;
  /// Where the first object began of the last match that stopped a search.
  Monad last_taken_ = 0;
  std::uint64_t frames_ = 0;

  /// Only the best match is sought, so a place need be left only once. Few are worth remembering at first.
  bool seeks_best_ = false;
  std::size_t joins_met_ = 0;
  std::set<std::vector<std::uint64_t>> places_;

  std::int64_t steps_to_poll_ = 0;
  std::thread::id interpreter_ = std::this_thread::get_id();
  /// On another thread than the interpreter's, the walk must not go below this.
  std::uintptr_t stack_floor_ = 0;
};

/// Gives an object to a step's label for as long as the walk goes on from it.
class Walker::Binding {
public:
  Binding(Walker& walker, const State& state)
      : walker_(walker), state_(state),
        label_(walker.binds_[state.id] != 0 ? &walker.labels_[*state.step->label] : nullptr) {
    if (label_ != nullptr) {
      earlier_ = *label_;
      trail_size_ = walker.trail_.size();
    }
  }
  Binding(const Binding&) = delete;
  ~Binding() { undo(); }

  bool is_wanted() const { return label_ != nullptr; }
  void add(const Found& object) {
    if (label_ != nullptr) {
      *label_ = object;
      if (walker_.sink_->keeps_trail) {
        walker_.trail_.push_back({state_.step, object.id, object.span});
      }
    }
  }
  void undo() {
    if (label_ != nullptr) {
      *label_ = *earlier_;
      walker_.trail_.resize(trail_size_);
    }
  }

private:
  Walker& walker_;
  const State& state_;
  Found* label_;
  std::optional<Found> earlier_;
  std::size_t trail_size_ = 0;
};

inline bool Walker::walk(const State& state, const Frame& frame, const Cursor& cursor) {
  if (state.kind == Kind::leave) {
    return cursor.has_begun == frame.seeks_empty || frame.done(cursor);
  }
  spend();
  check_stack();
  if (seeks_best_ && state.is_join && has_been_at(state, frame, cursor)) {
    return true;
  }
  return state.kind == Kind::unit     ? match_unit(state, frame, cursor)
         : state.kind == Kind::object ? match_object(state, frame, cursor)
                                      : walk_on(state, frame, cursor);
}

} // namespace manuzio::matcher
