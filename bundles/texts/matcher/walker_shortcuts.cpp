// `Walker`: the patterns that need no walk. A *track* is runs of units that can match in only one way from
// each start, and a *chain* is single units, whose matches are a bitmap.

#include "outlooks.hpp"
#include "walker.hpp"

#include <array>

namespace manuzio::matcher {

inline Monad Walker::run_track(std::span<const Leg> track, const Page& page, Monad start, Monad limit,
                               Monad* ends) {
  const std::size_t end = std::min(limit, page.end) - page.begin;
  std::size_t at = start - page.begin;
  for (const Leg& leg : track) {
    const std::size_t stop_at =
        leg.rounds.most == 1 ? at + (at < end && (*leg.selected)[at] ? 1 : 0)
                             : leg.selected->next_clear(at, at + std::min<Monad>(leg.rounds.most, end - at));
    if (stop_at == end && limit > page.end) {
      return unbounded;
    }
    if (stop_at - at < leg.rounds.least) {
      return 0;
    }
    at = stop_at;
    *ends++ = page.begin + at;
  }
  return page.begin + at;
}

template <class Visit>
bool Walker::with_labels(std::span<const Leg> track, Page& page, Monad start, const Monad* ends,
                         const Visit& visit) {
  for (; !track.empty(); track = track.subspan(1), start = *ends++) {
    if (binds_[track[0].unit->id] != 0 && *ends != start) {
      Binding binding(*this, *track[0].unit);
      for (Monad at = sink_->keeps_trail ? start : *ends - 1; at < *ends; ++at) {
        binding.add(pages_.reader().unit(page, at));
      }
      return with_labels(track.subspan(1), page, *ends, ends + 1, visit);
    }
  }
  return visit();
}

bool Walker::follow_track(const State& entry, Stretch& starts, Monad limit, Monad longest,
                          FunctionRef<bool(const Hit&)> take) {
  Page& page = pages_.at(starts.begin);
  const std::span<const Leg> track = track_of(page, entry);
  if (track.empty()) {
    return true;
  }
  const Bits& begins = page.outlooks[entry.id].begins.bits();
  const std::size_t first = starts.begin - page.begin;
  const std::size_t end = std::min(starts.end, page.end) - page.begin;
  std::array<Monad, most_legs> ends{};
  for (std::size_t word = first / Bits::word_size; word * Bits::word_size < end; ++word) {
    spend();
    for (std::uint64_t bits = begins.word(word, first, end); bits != 0; bits &= bits - 1) {
      const Monad start = page.begin + word * Bits::word_size + static_cast<Monad>(std::countr_zero(bits));
      const Monad after =
          start < limit ? run_track(track, page, start, start + std::min(limit - start, longest), ends.data())
                        : 0;
      if (after == unbounded) {
        starts.begin = start;
        return true;
      }
      const auto give = [&] { return take({{start, after}, labels_, trail_}); };
      if (after != 0 && !(binds_any_ ? with_labels(track, page, start, ends.data(), give) : give())) {
        last_taken_ = start;
        return false;
      }
    }
  }
  starts.begin = page.begin + end;
  return true;
}

bool Walker::give_chains(Stretch& starts, Monad limit) {
  const State& first = automaton_.entry();
  return !sink_->takes_chains || first.chain == 0 || first.has_later_anchor || first.step->is_first ||
         first.step->is_last || give_chains(first, starts, limit);
}

bool Walker::give_chains(const State& first, Stretch& starts, Monad limit) {
  Page& page = pages_.at(starts.begin);
  const Bits* bits = chain_starts(page, first);
  if (bits == nullptr) {
    return true;
  }
  limit = std::min(limit, page.portion_at(starts.begin).end);
  if (limit < starts.begin + first.chain) {
    return true;
  }
  const std::size_t begin = starts.begin - page.begin;
  starts.begin = std::min(starts.end, limit - first.chain + 1);
  spend(static_cast<std::int64_t>((starts.begin - page.begin - begin) / Bits::word_size));
  return sink_->take(Chains{first, page, *bits, begin, starts.begin - page.begin, labels_});
}

bool Walker::give_enclosed_chains(const State& state, Page& page, Stretch& starts, Monad limit) {
  const State& first = *state.inner[0];
  const Objects& objects = pages_.reader().objects(page, state.family);
  Outlook& outlook = page.outlooks[state.id];
  if (!objects.is_flat || !outlook.selection.is_exact || chain_starts(page, first) == nullptr) {
    return true;
  }
  // The bitmaps are exact for the objects that end before the page does.
  limit = std::min({limit, page.portion_at(starts.begin).end, page.end - 1});
  const auto end = std::ranges::partition_point(
      objects.spans, [&](Stretch span) { return span.begin < starts.end && span.end <= limit; });
  if (end == objects.spans.begin() || (end - 1)->begin < starts.begin) {
    return true;
  }
  if (!outlook.chain) {
    outlook.chain = outlook.covered & page.outlooks[first.id].begins.bits();
  }
  const std::size_t begin = starts.begin - page.begin;
  starts.begin = (end - 1)->end;
  spend(static_cast<std::int64_t>((starts.begin - page.begin - begin) / Bits::word_size));
  return sink_->take(
      Chains{first, page, *outlook.chain, begin, starts.begin - page.begin, labels_, &state, &objects});
}

} // namespace manuzio::matcher
