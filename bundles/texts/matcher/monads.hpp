// The collection as one row of monads, and the sets of them that steps are matched against.
#pragma once

#include <matcher/matcher.hpp>

#include <algorithm>
#include <functional>

namespace manuzio::matcher {

using persistence::Code;
using persistence::ObjectTable;
using persistence::Range;
using persistence::SegmentId;
using persistence::Serial;
using persistence::Stretch;
using persistence::Work;

/// A unit's place in the whole collection, from 0. A hole in a work's numbering has monads too.
using Monad = std::uint64_t;

inline Monad saturated_sum(Monad a, Monad b) {
  return a > unbounded - b ? unbounded : a + b;
}

[[noreturn]] inline void fail_damaged(const std::string& fault) {
  throw Error(ErrorKind::database, "the repository is damaged: " + fault);
}

/// Units of one work whose monads follow one another.
struct Portion {
  const Work* work = nullptr;
  Monad begin = 0;
  Monad end = 0;
  /// The serial of the unit at `begin`.
  Serial first = 0;

  Serial serial_at(Monad monad) const { return first + static_cast<Serial>(monad - begin); }
};

/// The first of some portions, in order, that ends after `monad`.
inline std::span<const Portion>::iterator portion_from(std::span<const Portion> portions, Monad monad) {
  return std::ranges::upper_bound(portions, monad, {}, &Portion::end);
}

/// Where each work's units lie. It never changes, so threads share it.
class Row {
public:
  Row(const persistence::Repository& repository, const Pattern& pattern);

  Stretch all() const {
    return portions_.empty() ? Stretch() : Stretch{portions_[0].begin, portions_.back().end};
  }
  std::span<const Portion> portions() const { return portions_; }
  std::span<const Portion> portions(const Work& work) const {
    return portions().subspan(firsts_[work.rank()], firsts_[work.rank() + 1] - firsts_[work.rank()]);
  }
  /// The monads of a work, which must have some.
  Stretch stretch(const Work& work) const {
    return {portions(work).front().begin, portions(work).back().end};
  }
  /// From the first of some units to the last.
  Stretch stretch(const Work& work, Range units) const {
    const std::span<const Portion> own = portions(work);
    if (units.begin >= units.end || own.empty() || units.end > own.back().serial_at(own.back().end)) {
      fail_damaged("an object lies outside its work");
    }
    return own.size() == 1 ? Stretch{own[0].begin + units.begin, own[0].begin + units.end}
                           : stretch_over_holes(own, units);
  }
  /// Adds the units of some monads.
  void append_units(Stretch monads, persistence::Repetition& units) const;
  /// The pieces of an object. It calls into the repository.
  std::vector<Stretch> pieces(const Work& work, ObjectId object) const;

  /// The first monad from `monad` on that has a unit, or else `unbounded`.
  Monad next_unit(Monad monad) const;
  /// Where a stretch from `begin` had best end: with a chunk of the columns, or after some small works.
  Monad cut_after(Monad begin) const;

  /// Where the first object of `family` begins that begins before `monad` and goes on to it; else `monad`. It
  /// calls into the repository.
  Monad start_crossing(TypeId family, Monad monad) const;

private:
  static Stretch stretch_over_holes(std::span<const Portion> own, Range units);

  std::vector<Portion> portions_;
  /// By a work's rank, the index of its first portion; and then their number.
  std::vector<std::size_t> firsts_;
};

/// The monads that steps are matched against.
class Substrate {
public:
  /// The pieces are in order and do not touch, and there is at least one.
  explicit Substrate(std::span<const Stretch> pieces)
      : pieces_(pieces), begin_(pieces.front().begin), end_(pieces.back().end) {}

  Monad begin() const { return begin_; }
  Monad end() const { return end_; }
  bool is_solid() const { return pieces_.size() == 1; }
  std::span<const Stretch> pieces() const { return pieces_; }

  bool covers(Stretch stretch) const {
    const auto piece = is_solid() ? pieces_.begin() : piece_from(stretch.begin);
    return piece != pieces_.end() && std::max(piece->begin, begin_) <= stretch.begin &&
           stretch.end <= piece->end;
  }
  bool meets(Stretch stretch) const { return monad_from(stretch.begin) < std::min(stretch.end, end_); }

  /// The first gap that begins at `monad` or later.
  std::optional<Stretch> gap_from(Monad monad) const;
  /// The substrate's first monad from `monad` on, or its end.
  Monad monad_from(Monad monad) const;
  /// The end of the piece that has `monad`, or `monad` itself in a gap.
  Monad piece_end(Monad monad) const {
    return is_solid() ? end_ : covers({monad, monad + 1}) ? piece_from(monad)->end : monad;
  }
  /// What is left of the substrate from `monad` on.
  Substrate rest(Monad monad) const;

private:
  /// The first piece that ends after `monad`.
  std::span<const Stretch>::iterator piece_from(Monad monad) const {
    return std::ranges::upper_bound(pieces_, monad, {}, &Stretch::end);
  }

  std::span<const Stretch> pieces_;
  Monad begin_;
  Monad end_;
};

/// Stretches that may overlap, one of which must hold all of a match.
class Zones {
public:
  explicit Zones(std::vector<Stretch> stretches = {});

  /// Those that lie inside no other, in order.
  std::span<const Stretch> all() const { return zones_; }
  /// The index of the first that ends after `monad`.
  std::size_t first_after(Monad monad) const {
    return static_cast<std::size_t>(std::ranges::upper_bound(zones_, monad, {}, &Stretch::end) -
                                    zones_.begin());
  }

  /// Lowers `limit` to the furthest that a match from `start` may end, and `until` to the next start for
  /// which that may differ. `hint` is the caller's to keep from one call to the next.
  void confine(Monad start, Monad& limit, Monad& until, std::size_t& hint) const;

private:
  std::vector<Stretch> zones_;
};

/// The first index whose entry is at least `sought`. The search moves by small steps, so it looks near
/// `hint`.
template <class Entries, class Key>
std::size_t seek(const Entries& entries, Monad sought, std::size_t& hint, Key key) {
  constexpr int near = 4;
  std::size_t at = std::min(hint, entries.size());
  for (int steps = 0; steps < near; ++steps) {
    if (at < entries.size() && std::invoke(key, entries[at]) < sought) {
      ++at;
    } else if (at > 0 && std::invoke(key, entries[at - 1]) >= sought) {
      --at;
    } else {
      return hint = at;
    }
  }
  return hint =
             static_cast<std::size_t>(std::ranges::lower_bound(entries, sought, {}, key) - entries.begin());
}

} // namespace manuzio::matcher
