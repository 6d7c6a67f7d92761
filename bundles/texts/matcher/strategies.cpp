// Whether a match is kept depends on its neighbours, so a part also looks at a margin before or after it.

#include "strategies.hpp"

#include "outlooks.hpp"

namespace manuzio::matcher {
namespace {

class Chooser {
public:
  Chooser(const Automaton& automaton, const Row& row, Walker& walker, const Zones& scope, Stretch starts,
          Sink& sink)
      : automaton_(automaton), row_(row), walker_(walker), scope_(scope), own_(starts), sink_(sink),
        // Matches of one width never nest.
        strategy_(automaton.narrowest() >= automaton.widest() ? Strategy::traditional
                                                              : automaton.pattern().strategy),
        hints_(automaton.within().size() + 1) {}

  bool run() {
    const bool looks_back = strategy_ == Strategy::standard || strategy_ == Strategy::longest;
    walker_.pages().aim(own_, walker_.needs().empty());
    if (!try_starts({looks_back ? margin() : own_.begin, own_.end})) {
      return false;
    }
    return waiting_.empty() || (try_starts({own_.end, waiting_.back().span.end}) && release(unbounded));
  }

private:
  /// A match that has been copied out of the walk.
  struct Kept {
    Stretch span;
    std::vector<Found> labels;
    std::vector<Matched> trail;
  };

  /// The first monad from which a match may reach the part.
  Monad margin() {
    const auto portion = portion_from(row_.portions(), own_.begin);
    const std::size_t zone = scope_.first_after(own_.begin);
    if (portion == row_.portions().end() || zone == scope_.all().size()) {
      return own_.begin;
    }
    Monad first = std::max({row_.stretch(*portion->work).begin, scope_.all()[zone].begin,
                            own_.begin - std::min(own_.begin, automaton_.widest() - 1)});
    if (first < own_.begin && walker_.needs().earliest(first, false) >= own_.end) {
      return own_.end;
    }
    for (const State* state : first < own_.begin ? automaton_.within() : std::vector<const State*>()) {
      first = std::max(first, begin_of_reach(*state));
    }
    return std::min(first, own_.begin);
  }

  /// The first zone of a step of `within` that ends after `monad` and touches its page.
  std::optional<Stretch> zone_from(const State& state, Monad monad) {
    const Zones& zones = zones_of(walker_.pages().at(monad), state);
    const std::size_t index = zones.first_after(monad);
    return index < zones.all().size() ? std::optional(zones.all()[index]) : std::nullopt;
  }

  /// No match that a step of `within` allows begins before this and reaches the part.
  Monad begin_of_reach(const State& state) {
    Monad begin = std::min(own_.begin, zone_from(state, own_.begin).value_or(own_).begin);
    for (std::uint64_t more = further_objects(*state.step); more != 0 && begin != 0; --more) {
      const std::optional<Stretch> before = zone_from(state, begin - 1);
      begin = before && before->begin < begin ? before->begin : 0;
    }
    return begin;
  }

  /// As `Zones::confine`, for a step of `within`.
  void confine(std::size_t index, Page& page, Monad start, Monad& limit, Monad& until) {
    const State& state = *automaton_.within()[index];
    Monad end = limit;
    zones_of(page, state).confine(start, end, until, hints_[index]);
    until = end > start ? std::min(until, end) : until;
    Monad from = end;
    for (std::uint64_t more = end > start ? further_objects(*state.step) : 0; more != 0 && from < limit;) {
      const std::optional<Stretch> next = zone_from(state, from);
      from = next ? next->end : walker_.pages().at(from).end;
      if (next && next->begin < limit) {
        end = from;
        --more;
      }
    }
    limit = std::min(limit, end);
  }

  bool try_starts(Stretch starts) {
    while ((starts.begin = walker_.next_start(starts)) < starts.end) {
      const Monad start = starts.begin;
      Page& page = walker_.pages().at(start);
      Monad limit = page.portions.empty() ? start : row_.stretch(*page.portion_at(start).work).end;
      Monad until = std::min(starts.end, page.end);
      scope_.confine(start, limit, until, hints_.back());
      if (page.confined && !give_chains(starts.begin, until, limit)) {
        return false;
      }
      if (starts.begin != start) {
        continue;
      }
      for (std::size_t index = 0; index < automaton_.within().size(); ++index) {
        confine(index, page, start, limit, until);
      }
      if (limit <= start) {
        starts.begin = until;
      } else if (!give_chains(starts.begin, until, limit) ||
                 (starts.begin == start && !try_each(starts.begin, std::min(until, limit), limit))) {
        return false;
      }
    }
    return true;
  }

  /// It moves `start` past those that it has given, if any.
  bool give_chains(Monad& start, Monad until, Monad limit) {
    Stretch starts{start, std::min(until, limit)};
    const bool wants_more = limit <= start || automaton_.entry().chain > automaton_.pattern().longest ||
                            walker_.give_chains(starts, limit);
    start = starts.begin;
    return wants_more;
  }

  /// Tries each start up to `until`, which is in the same page, and leaves `start` there.
  bool try_each(Monad& start, Monad until, Monad limit) {
    const Monad longest = automaton_.pattern().longest;
    const auto consider = [&](const Hit& hit) {
      keep(hit);
      best_.span = hit.span;
      return release(hit.span.begin) && choose();
    };
    Stretch starts{std::exchange(start, until), until};
    if (!walker_.follow_track(automaton_.entry(), starts, limit, longest, consider)) {
      return false;
    }
    for (; starts.begin < until; starts.begin = walker_.next_start_in_page({starts.begin + 1, until})) {
      if (!try_start({starts.begin, std::min(limit, saturated_sum(starts.begin, longest))})) {
        return false;
      }
    }
    return true;
  }

  bool try_start(Stretch span) {
    if (!release(span.begin)) {
      return false;
    }
    best_.span = {span.begin, walker_.best_match(span, [&](const Hit& hit) { keep(hit); })};
    return best_.span.end == 0 || choose();
  }

  void keep(const Hit& hit) {
    if (!sink_.labels.empty() || sink_.keeps_trail) {
      best_.labels.assign(hit.labels.begin(), hit.labels.end());
      best_.trail.assign(hit.trail.begin(), hit.trail.end());
    }
  }

  bool give(const Kept& match) {
    return match.span.begin < own_.begin || sink_.take(Hit{match.span, match.labels, match.trail});
  }

  /// Decides on the best match from the latest start.
  bool choose() {
    const Stretch span = best_.span;
    switch (strategy_) {
    case Strategy::standard:
      if (std::exchange(furthest_, std::max(furthest_, span.end)) <= span.begin) {
        ends_.clear();
      } else {
        std::erase_if(ends_, [&](Monad end) { return end <= span.begin; });
      }
      if (std::ranges::find(ends_, span.end) != ends_.end()) {
        return true;
      }
      ends_.push_back(span.end);
      return give(best_);
    case Strategy::longest:
      return span.end <= furthest_ || (furthest_ = span.end, give(best_));
    case Strategy::shortest:
      while (!waiting_.empty() && waiting_.back().span.end >= span.end) {
        waiting_.pop_back();
      }
      if (span.begin < own_.end) {
        waiting_.push_back(best_);
      }
      return true;
    default:
      return give(best_);
    }
  }

  /// Gives the waiting matches that nothing from `start` on can lie inside.
  bool release(Monad start) {
    for (; !waiting_.empty() && waiting_.front().span.end <= start; waiting_.pop_front()) {
      if (!give(waiting_.front())) {
        return false;
      }
    }
    return true;
  }

  const Automaton& automaton_;
  const Row& row_;
  Walker& walker_;
  const Zones& scope_;
  Stretch own_;
  Sink& sink_;
  Strategy strategy_;
  std::vector<std::size_t> hints_;
  Kept best_;
  /// Of the earlier matches: the ends that lie ahead, the furthest, and those that a later one may yet drop.
  std::vector<Monad> ends_;
  Monad furthest_ = 0;
  std::deque<Kept> waiting_;
};

} // namespace

bool choose_matches(const Automaton& automaton, const Row& row, Walker& walker, const Zones& scope,
                    Stretch starts, Sink& sink) {
  return Chooser(automaton, row, walker, scope, starts, sink).run();
}

} // namespace manuzio::matcher
