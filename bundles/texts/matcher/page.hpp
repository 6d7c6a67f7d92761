// A stretch of monads, with its objects and the bitmaps that say where each state of a pattern may match.
#pragma once

#include "bits.hpp"
#include "conditions.hpp"

namespace manuzio::matcher {

/// The objects of one family that touch a page, in text order. Those that begin before it come first.
struct Objects {
  /// The objects of one work.
  struct Share {
    const Work* work = nullptr;
    std::size_t begin = 0;
    std::size_t end = 0;
  };

  std::size_t size() const { return serials.size(); }
  std::size_t first_from(Monad monad) const { return seek(spans, monad, hint, &Stretch::begin); }
  const Share& share_of(std::size_t index) const {
    return shares.size() == 1 ? shares[0] : *std::ranges::upper_bound(shares, index, {}, &Share::end);
  }
  std::span<const Stretch> pieces_of(std::size_t index) const {
    return pieces.empty() || pieces[index].empty() ? std::span(&spans[index], 1) : std::span(pieces[index]);
  }

  std::vector<Serial> serials;
  /// Gaps included.
  std::vector<Stretch> spans;
  /// Empty for an object without gaps, and altogether if all are.
  std::vector<std::vector<Stretch>> pieces;
  std::vector<Share> shares;
  /// Each ends before the next begins, and none has a gap.
  bool is_flat = true;
  mutable std::size_t hint = 0;
};

/// Which of a page's units, or of its objects of one family, meet a condition.
struct Selection {
  Bits bits;
  /// If not, it has some that do not, and each must be tested.
  bool is_exact = true;
};

/// One unit, or a run of them, in a track.
struct Leg {
  const State* unit = nullptr;
  const Bits* selected = nullptr;
  Interval rounds;
};
inline constexpr std::size_t most_legs = 8;

/// Where the rest of a pattern may match, from one state to the next `leave`. Each bitmap has a bit for each
/// monad, and may say yes wrongly but never no.
struct Outlook {
  Selection selection;
  /// The first thing that it takes may begin here.
  Places begins;
  /// It may go on when this was the last monad taken.
  Places follows;
  /// For a chain, exactly where it lies wholly in the page. It is made when it is first needed.
  std::optional<Bits> chain;
  /// For the first of some steps: their track, once it has been sought.
  std::optional<std::vector<Leg>> track;
  /// For an object with inner steps, or of `within`: the monads of those that are selected.
  Bits covered;
  /// For a step of `within`: the pieces of those objects, once they have been listed.
  std::optional<Zones> zones;
};

struct Page {
  std::size_t size() const { return static_cast<std::size_t>(end - begin); }
  const Portion& portion_at(Monad monad) const {
    return portions.size() == 1 ? portions[0] : *portion_from(portions, monad);
  }

  Monad begin = 0;
  Monad end = 0;
  std::vector<Portion> portions;
  /// By the id of a state.
  std::vector<Outlook> outlooks;
  /// If the pattern is a chain: exactly where it may begin for all that `within` asks, if bitmaps can tell.
  std::optional<Bits> confined;

  // Each of these is read when it is first needed.
  std::map<TypeId, Objects> objects;
  /// By source, an entry for each monad or each of `objects`.
  std::vector<std::vector<std::uint32_t>> codes;
  /// By the id of a test of a structure, the monads at which it holds.
  std::map<std::size_t, Bits> marks;
};

/// An object that a step has matched, or is trying.
struct Found {
  /// A label has no object while the segment is 0.
  ObjectId id;
  Stretch span;
  Page* page = nullptr;
  /// In the page's monads if it is a unit, and else in its objects.
  std::size_t index = 0;
};

} // namespace manuzio::matcher
