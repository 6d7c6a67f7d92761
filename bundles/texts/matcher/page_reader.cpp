// The columns behind a page: where its objects lie, and their codes.

#include "page_reader.hpp"

#include <manuzio/persistence/bisection.hpp>

#include <numeric>

namespace manuzio::matcher {
namespace {

/// In a sorted column, the first index whose entry is at least `sought`.
Serial first_at_least(persistence::ColumnReader& column, Serial size, std::uint32_t sought) {
  return persistence::partition_point({0, size},
                                      [&](Serial at) { return column.read(at, at + 1)[0] < sought; });
}

} // namespace

PageReader::PageReader(const Automaton& automaton, const Conditions& conditions, const Row& row,
                       batches::Crew& crew)
    : schema_(automaton.pattern().connection->schema()), conditions_(conditions), row_(row), crew_(crew),
      unit_(schema_.unit()), own_verdicts_(automaton.tests()) {
  cursors_.reserve(conditions.sources().size());
  while (cursors_.size() < conditions.sources().size()) {
    cursors_.emplace_back(crew.turn());
  }
}

const Objects& PageReader::objects(Page& page, TypeId family) {
  if (const auto known = page.objects.find(family); known != page.objects.end()) {
    return known->second;
  }
  Objects objects;
  for (auto portion = page.portions.begin(); portion != page.portions.end(); ++portion) {
    const Serial first = portion->first;
    while (portion + 1 != page.portions.end() && (portion + 1)->work == portion->work) {
      ++portion;
    }
    list_objects(*portion->work, family, {first, portion->serial_at(portion->end)}, objects);
  }
  return page.objects[family] = std::move(objects);
}

PageReader::Extents& PageReader::extents(const Work& work, TypeId family) {
  Extents& extents = extents_.try_emplace(family, crew_.turn()).first->second;
  if (extents.work != &work) {
    const std::scoped_lock lock(crew_.turn());
    const ObjectTable& table = work.table(family);
    extents.table = &table;
    extents.size = table.shown();
    extents.is_flat = table.is_flat();
    extents.has_gaps = table.has_gaps();
    extents.begins.open(table.unit_begins());
    extents.ends.open(table.unit_ends());
    extents.gaps.open(table.gaps());
    extents.work = &work;
  }
  return extents;
}

void PageReader::list_objects(const Work& work, TypeId family, Range units, Objects& objects) {
  Extents& table = extents(work, family);
  std::vector<Serial>& serials = objects.serials;
  const std::size_t first = serials.size();
  if (table.is_flat) {
    const Portion& last = row_.portions(work).back();
    const Serial from = units.begin == 0 ? 0 : first_at_least(table.ends, table.size, units.begin + 1);
    const Serial to = units.end == last.serial_at(last.end)
                          ? table.size
                          : first_at_least(table.begins, table.size, units.end);
    serials.resize(first + std::max(from, to) - from);
    std::iota(serials.begin() + static_cast<std::ptrdiff_t>(first), serials.end(), from);
  } else {
    const std::scoped_lock lock(crew_.turn());
    for (const std::uint32_t rank : table.table->ranks_crossing(units.begin)) {
      serials.push_back(table.table->serial_at(rank));
    }
    const std::uint32_t end = table.table->first_rank_from(units.end);
    for (std::uint32_t rank = table.table->first_rank_from(units.begin); rank < end; ++rank) {
      serials.push_back(table.table->serial_at(rank));
    }
  }
  if (serials.size() > first) {
    objects.shares.push_back({&work, first, serials.size()});
    read_spans(work, table, first, objects);
  }
}

void PageReader::read_spans(const Work& work, Extents& table, std::size_t first, Objects& objects) {
  const Codes serials = Codes(objects.serials).subspan(first);
  const auto entries = [&](persistence::ColumnReader& column, std::vector<std::uint32_t>& room) {
    if (table.is_flat && serials.size() <= persistence::ColumnReader::longest_read) {
      return column.read(serials.front(), serials.back() + 1);
    }
    room.resize(serials.size());
    column.gather(serials, room.data());
    return Codes(room);
  };
  const Codes begins = entries(table.begins, scratch_[0]);
  const Codes ends = entries(table.ends, scratch_[1]);
  const std::span<const Portion> portions = row_.portions(work);
  const Portion& last = portions.back();
  objects.spans.resize(objects.serials.size());
  Stretch* const spans = &objects.spans[first];
  Range before;
  bool is_sound = true;
  bool is_flat = true;
  for (std::size_t index = 0; index < serials.size(); ++index) {
    const Range units{begins[index], ends[index]};
    is_sound = is_sound && before.begin <= units.begin && units.begin < units.end &&
               units.end <= last.serial_at(last.end);
    is_flat = is_flat && before.end <= units.begin;
    spans[index] = {last.begin + units.begin, last.begin + units.end};
    before = units;
  }
  if (!is_sound) {
    fail_damaged("an object lies outside its work");
  }
  objects.is_flat = objects.is_flat && is_flat;
  for (std::size_t index = 0; portions.size() > 1 && index < serials.size(); ++index) {
    spans[index] = row_.stretch(work, {begins[index], ends[index]});
  }
  const Codes gaps = table.has_gaps ? entries(table.gaps, scratch_[0]) : Codes();
  for (std::size_t index = 0; index < gaps.size(); ++index) {
    if (gaps[index] != 0) {
      objects.is_flat = false;
      objects.pieces.resize(objects.size());
      std::vector<Stretch>& pieces = objects.pieces[first + index];
      const std::scoped_lock lock(crew_.turn());
      for (const Range piece : table.table->extent(serials[index]).units) {
        pieces.push_back(row_.stretch(work, piece));
      }
      if (!std::ranges::is_sorted(pieces, {}, &Stretch::end) ||
          !std::ranges::is_sorted(pieces, {}, &Stretch::begin) ||
          pieces.front().begin != spans[index].begin || pieces.back().end != spans[index].end) {
        fail_damaged("an object's gaps lie outside it");
      }
    }
  }
  objects.pieces.resize(objects.pieces.empty() ? 0 : objects.size());
}

persistence::ColumnReader& PageReader::reader(std::size_t source, const Work& work) {
  Cursor& cursor = cursors_[source];
  if (cursor.work != &work) {
    const Source& from = conditions_.sources()[source];
    const std::scoped_lock lock(crew_.turn());
    cursor.reader.open(from.column != nullptr ? from.column->codes(work.segment())
                                              : work.table(from.family).values(from.attribute));
    cursor.work = &work;
  }
  return cursor.reader;
}

Codes PageReader::codes(Page& page, std::size_t source) {
  if (!page.codes[source].empty()) {
    return page.codes[source];
  }
  const TypeId family = conditions_.sources()[source].family;
  const auto of_units = [&](const Portion& portion) {
    return reader(source, *portion.work).read(portion.first, portion.serial_at(portion.end));
  };
  if (family == unit_ && page.portions.size() == 1 &&
      page.portions[0].end - page.portions[0].begin == page.size()) {
    return of_units(page.portions[0]);
  }
  // These took more than one read, so they are kept.
  std::vector<std::uint32_t> codes(size_of(page, family));
  if (family == unit_) {
    for (const Portion& portion : page.portions) {
      std::ranges::copy(of_units(portion), &codes[portion.begin - page.begin]);
    }
  } else {
    const Objects& all = objects(page, family);
    for (const Objects::Share& share : all.shares) {
      reader(source, *share.work)
          .gather(Codes(all.serials).subspan(share.begin, share.end - share.begin), &codes[share.begin]);
    }
  }
  return page.codes[source] = std::move(codes);
}

Codes PageReader::keep_codes(Page& page, std::size_t source) {
  if (const Codes read = codes(page, source); page.codes[source].empty()) {
    page.codes[source].assign(read.begin(), read.end());
  }
  return page.codes[source];
}

} // namespace manuzio::matcher
