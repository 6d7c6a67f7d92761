// From units to monads and back.

#include "monads.hpp"

namespace manuzio::matcher {

Row::Row(const persistence::Repository& repository, const Pattern& pattern) {
  Monad base = 0;
  for (const Work* work : repository.works()) {
    const Serial size = work->count(repository.schema().unit());
    firsts_.push_back(portions_.size());
    Serial first = 0;
    std::uint32_t last_end = 0;
    for (const Range monads : pattern.numbering ? pattern.numbering(*work) : std::vector<Range>()) {
      if (monads.begin < last_end || monads.end <= monads.begin || monads.size() > size - first) {
        fail_damaged("a work's monads do not fit its units");
      }
      portions_.push_back({work, base + monads.begin, base + monads.end, first});
      first += monads.size();
      last_end = monads.end;
    }
    base += last_end;
    if (first < size) {
      portions_.push_back({work, base, base + (size - first), first});
      base += size - first;
    }
  }
  firsts_.push_back(portions_.size());
}

Stretch Row::stretch_over_holes(std::span<const Portion> own, Range units) {
  const auto monad_of = [&](Serial unit) {
    const Portion& portion = *(std::ranges::upper_bound(own, unit, {}, &Portion::first) - 1);
    return portion.begin + (unit - portion.first);
  };
  return {monad_of(units.begin), monad_of(units.end - 1) + 1};
}

void Row::append_units(Stretch monads, persistence::Repetition& units) const {
  for (auto portion = portion_from(portions(), monads.begin);
       portion != portions().end() && portion->begin < monads.end; ++portion) {
    units.append(persistence::Run{portion->work->segment(),
                                  portion->serial_at(std::max(monads.begin, portion->begin)),
                                  portion->serial_at(std::min(monads.end, portion->end))});
  }
}

std::vector<Stretch> Row::pieces(const Work& work, ObjectId object) const {
  const ObjectTable& table = work.table(object.family);
  if (!table.has_gaps(object.serial)) {
    return {stretch(work, table.span(object.serial))};
  }
  std::vector<Stretch> pieces;
  for (const Range piece : table.extent(object.serial).units) {
    pieces.push_back(stretch(work, piece));
  }
  return pieces;
}

Monad Row::next_unit(Monad monad) const {
  const auto portion = portion_from(portions(), monad);
  return portion == portions().end() ? unbounded : std::max(monad, portion->begin);
}

Monad Row::cut_after(Monad begin) const {
  constexpr Monad chunk = persistence::chunk_size;
  auto portion = portion_from(portions(), begin);
  if (portion == portions().end() || portion->begin >= begin + chunk) {
    return begin + chunk;
  }
  const Monad first = std::max(begin, portion->begin);
  Monad cut = std::min({portion->end, begin + chunk, first + chunk - portion->serial_at(first) % chunk});
  // A page of several works copies their codes, which only repays if they are small.
  const auto is_small = [&] { return portion->end - portion->begin < chunk / 16; };
  while (cut == portion->end && is_small() && ++portion != portions().end() &&
         portion->end <= begin + chunk) {
    cut = portion->end;
  }
  return cut;
}

Monad Row::start_crossing(TypeId family, Monad monad) const {
  const auto portion = portion_from(portions(), monad);
  if (portion == portions().end()) {
    return monad;
  }
  const ObjectTable& table = portion->work->table(family);
  const std::vector<std::uint32_t> ranks =
      table.holds_units() ? std::vector<std::uint32_t>()
                          : table.ranks_crossing(portion->serial_at(std::max(monad, portion->begin)));
  return ranks.empty() ? monad : stretch(*portion->work, table.span(table.serial_at(ranks[0]))).begin;
}

std::optional<Stretch> Substrate::gap_from(Monad monad) const {
  const auto before = std::ranges::lower_bound(pieces_, monad, {}, &Stretch::end);
  return pieces_.end() - before < 2 ? std::nullopt : std::optional(Stretch{before->end, (before + 1)->begin});
}

Monad Substrate::monad_from(Monad monad) const {
  const auto piece = piece_from(monad);
  return piece == pieces_.end() ? end_ : std::max({monad, piece->begin, begin_});
}

Substrate Substrate::rest(Monad monad) const {
  Substrate rest({std::min(piece_from(monad), pieces_.end() - 1), pieces_.end()});
  rest.begin_ = monad_from(monad);
  return rest;
}

Zones::Zones(std::vector<Stretch> stretches) : zones_(std::move(stretches)) {
  const auto comes_first = [](Stretch a, Stretch b) {
    return a.begin != b.begin ? a.begin < b.begin : a.end > b.end;
  };
  if (!std::ranges::is_sorted(zones_, comes_first)) {
    std::ranges::sort(zones_, comes_first);
  }
  std::size_t kept = 0;
  for (const Stretch zone : zones_) {
    if (kept == 0 || zone.end > zones_[kept - 1].end) {
      zones_[kept++] = zone;
    }
  }
  zones_.resize(kept);
}

void Zones::confine(Monad start, Monad& limit, Monad& until, std::size_t& hint) const {
  const std::size_t later = seek(zones_, start + 1, hint, &Stretch::begin);
  limit = std::min(limit, later == 0 ? start : zones_[later - 1].end);
  until = std::min(until, later == zones_.size() ? unbounded : zones_[later].begin);
}

} // namespace manuzio::matcher
