#include "citations.hpp"

#include <encodings/fields.hpp>
#include <manuzio/persistence/layer.hpp>

namespace manuzio::text_analysis {
namespace {

std::optional<std::int64_t> integer_in(std::string_view text) {
  return encodings::number_in<std::int32_t>(text);
}

/// Whether `later` cannot go on from `earlier`, as `1` cannot from `40`, and `327b` can from `327a`.
bool starts_again(std::string_view earlier, std::string_view later) {
  const auto number = [](std::string_view text) {
    return integer_in(text.substr(0, text.find_first_not_of("0123456789")));
  };
  return earlier == later || (number(earlier) && number(later) && number(later) < number(earlier));
}

/// `half verse` for `half_verse`, and `text` for `text_`.
std::string in_words(std::string name) {
  std::ranges::replace(name, '_', ' ');
  return name.substr(0, name.find_last_not_of(' ') + 1);
}

/// The rank of the first object of `table` that may lie in `whole`, whose units are `span`.
std::uint32_t first_rank_in(const ObjectTable& table, ObjectId whole, Range span) {
  return whole.family == table.family() ? table.rank_of(whole.serial) + 1 : table.first_rank_from(span.begin);
}

std::pair<std::uint64_t, std::uint64_t> state_of(const Repository& repository) {
  return {repository.generation(), annotation_stamp(repository)};
}

} // namespace

Citations::Citations(const Library& library, Connection& connection)
    : library_(library), connection_(connection), repository_(connection.repository()),
      state_(state_of(repository_)), families_(repository_.schema().types().size()) {
  const persistence::Schema& schema = repository_.schema();
  const auto add_measures = [&](std::initializer_list<std::string_view> names) {
    for (const std::string_view name : names) {
      if (const std::optional<TypeId> type = schema.find_type(name); type && *type != schema.collection()) {
        measures_.push_back(schema.family(*type));
      }
    }
  };
  add_measures({"LINE", "VERSE"});
  verse_measures_ = measures_.size();
  add_measures({"PARAGRAPH", "SENTENCE"});
  for (TypeId type = 0; type < type_count(schema); ++type) {
    families_[type].noun = in_words(library.strings.lower(schema.type(type).name));
    if (type < type_count(connection.schema())) {
      std::ranges::transform(
          std::array{"title", "n", "unit", "kind"}, families_[type].fields.begin(),
          [&](const char* name) { return connection.schema().find_attribute(type, name); });
    }
    if (schema.family(type) != type || type == schema.collection() || type == schema.unit()) {
      continue;
    }
    if (schema.find_attribute(type, "title")) {
      divisions_.push_back(type);
    } else if (schema.find_attribute(type, "unit") && schema.find_attribute(type, "n") &&
               std::ranges::count(measures_, type) == 0) {
      milestones_.push_back(type);
    }
  }
}

bool Citations::is_current(Connection& connection) const {
  return &connection == &connection_ && &connection.repository() == &repository_ &&
         state_of(repository_) == state_;
}

const Citations::Opening& Citations::opening(const Work& work, Serial unit) {
  if (work.segment() == opening_.segment && opening_.units.begin <= unit && unit < opening_.units.end) {
    return opening_;
  }
  if (work.segment() != opening_.segment) {
    positions_.clear();
  }
  Opening found{work.segment(), {unit, end_of_divisions(work, unit)}, "", holders(work, divisions_, unit)};
  found.work = name_of_work(work, found.divisions);
  found.steps.reserve(found.divisions.size());
  Holder outer{repository_.collection(), {0, work.count(repository_.schema().unit())}};
  for (const Holder& part : found.divisions) {
    found.steps.push_back(step(part, std::exchange(outer, part)));
  }
  return opening_ = std::move(found);
}

Serial Citations::end_of_divisions(const Work& work, Serial unit) const {
  Serial end = work.count(repository_.schema().unit());
  for (const TypeId family : divisions_) {
    const ObjectTable& table = work.table(family);
    const std::uint32_t next = table.first_rank_from(unit + 1);
    end = next < table.shown() ? std::min(end, table.span(table.serial_at(next)).begin) : end;
    std::vector<std::uint32_t> ranks = table.ranks_crossing(unit);
    for (std::uint32_t rank = table.first_rank_from(unit); rank < next; ++rank) {
      ranks.push_back(rank);
    }
    for (const std::uint32_t rank : ranks) {
      for (const Range piece : table.extent(table.serial_at(rank)).units) {
        end = piece.end > unit ? std::min(end, piece.begin > unit ? piece.begin : piece.end) : end;
      }
    }
  }
  return end;
}

std::string Citations::cite(const Work& work, Serial unit) {
  const Opening& opened = opening(work, unit);
  const std::vector<Holder>& divisions = opened.divisions;
  constexpr std::size_t usual_length = 120;
  std::string place;
  place.reserve(usual_length);
  place += opened.work;
  const auto add = [&](const std::string& words) { place.append(", ").append(words); };
  const Holder all{repository_.collection(), {0, work.count(repository_.schema().unit())}};
  const Holder whole = divisions.empty() ? all : divisions.back();
  const Holder last = measure(work, unit, whole);
  const bool is_numbered = !edition_number(last, whole).empty();

  // Verse is cited by its line alone. Elsewhere a milestone is better than a number that was only counted.
  std::vector<Holder> steps;
  if (!is_numbered ||
      std::ranges::count(std::span(measures_).first(verse_measures_), last.object.family) == 0) {
    steps = numbered_milestones(work, unit, divisions);
  }
  const bool needs_measure = is_numbered || steps.empty();
  Holder outer = all;
  for (const Holder& part : divisions) {
    // Milestones may mark the chapters of an edition whose innermost divisions are its sections.
    while (&part == &divisions.back() && !steps.empty() && !is_line(steps.front()) &&
           2 * usual_size(work, steps.front()) > 3 * usual_size(work, part)) {
      add(step(steps.front(), outer));
      steps.erase(steps.begin());
    }
    add(opened.steps[static_cast<std::size_t>(&part - divisions.data())]);
    outer = part;
  }
  if (needs_measure) {
    steps.insert(std::ranges::find_if(
                     steps, [&](const Holder& other) { return other.span.size() <= last.span.size(); }),
                 last);
  }
  for (const Holder& part : steps) {
    add(step(part, whole));
  }
  return place;
}

std::vector<Citations::Holder> Citations::holders(const Work& work, std::span<const TypeId> families,
                                                  Serial unit) const {
  const persistence::Schema& schema = repository_.schema();
  std::vector<Holder> found;
  for (const TypeId family : families) {
    for (const ObjectId object :
         overlapping(repository_, family, ObjectId{schema.unit(), work.segment(), unit})) {
      found.push_back({object, work.table(family).span(object.serial)});
    }
  }
  // Of two with the same units, such as a play and its only act, the schema says which is the outer.
  const auto depth = [&](TypeId family) {
    return std::ranges::count_if(families, [&](TypeId other) { return schema.is_part_of(family, other); });
  };
  if (found.size() > 1) {
    std::ranges::stable_sort(found, [&](const Holder& a, const Holder& b) {
      return a.span.size() != b.span.size() ? a.span.size() > b.span.size()
                                            : depth(a.object.family) < depth(b.object.family);
    });
  }
  return found;
}

std::optional<Citations::Holder> Citations::innermost(const Work& work, TypeId family, Serial unit) const {
  if (const ObjectTable& table = work.table(family); table.is_flat()) {
    const Serial after = table.first_rank_from(unit + 1);
    if (after == 0 || table.span(after - 1).end <= unit) {
      return std::nullopt;
    }
    if (!table.has_gaps(after - 1)) {
      return Holder{{family, work.segment(), after - 1}, table.span(after - 1)};
    }
  }
  const std::vector<Holder> found = holders(work, {&family, 1}, unit);
  return found.empty() ? std::nullopt : std::optional(found.back());
}

std::vector<Citations::Holder> Citations::numbered_milestones(const Work& work, Serial unit,
                                                              std::span<const Holder> divisions) const {
  std::vector<Holder> found = holders(work, milestones_, unit);
  std::erase_if(found, [&](const Holder& milestone) {
    return attribute(milestone.object, Field::n).empty() ||
           std::ranges::any_of(divisions, [&](const Holder& division) {
             return division.span.begin > milestone.span.begin && is_stale_in(work, milestone, division);
           });
  });
  // Sections need not nest in chapters, and one may be longer than its chapter. But most are shorter.
  std::ranges::stable_sort(found, std::greater(),
                           [&](const Holder& milestone) { return usual_size(work, milestone); });
  return found;
}

bool Citations::is_stale_in(const Work& work, const Holder& milestone, const Holder& division) const {
  // A line that seems to hold a whole division is only the last that the edition has numbered.
  if (noun(milestone.object) == noun(division.object) ||
      (is_line(milestone) && division.span.end <= milestone.span.end)) {
    return true;
  }
  if (neighbour_in_series(work, milestone, 1)) {
    return false;
  }
  // The last of a series ends with the innermost division that holds the whole series.
  const std::vector<Holder> around = holders(work, divisions_, milestone.span.begin);
  const auto left = std::ranges::find_if(
      around, [&](const Holder& other) { return other.span.end <= division.span.begin; });
  std::optional<Holder> earlier = milestone;
  while (left != around.end() && earlier && earlier->span.begin >= left->span.begin) {
    earlier = neighbour_in_series(work, *earlier, -1);
  }
  return !earlier;
}

std::optional<Citations::Holder> Citations::neighbour_in_series(const Work& work, const Holder& milestone,
                                                                int direction) const {
  constexpr std::int64_t farthest = 200;
  const ObjectTable& table = repository_.table(milestone.object);
  const std::string unit = attribute(milestone.object, Field::unit);
  const std::int64_t rank = table.rank_of(milestone.object.serial);
  for (std::int64_t other = rank + direction;
       other >= 0 && other < work.count(table.family()) && std::abs(other - rank) <= farthest;
       other += direction) {
    const ObjectId object{table.family(), table.segment(),
                          table.serial_at(static_cast<std::uint32_t>(other))};
    if (attribute(object, Field::unit) == unit) {
      const std::string own = attribute(milestone.object, Field::n);
      const std::string its = attribute(object, Field::n);
      return (direction > 0 ? starts_again(own, its) : starts_again(its, own))
                 ? std::nullopt
                 : std::optional(Holder{object, table.span(object.serial)});
    }
  }
  return std::nullopt;
}

std::size_t Citations::usual_size(const Work& work, const Holder& part) const {
  constexpr Serial reach = 12;
  const ObjectId own = part.object;
  const std::string kind = noun(own);
  const Serial end = std::min(own.serial + reach, work.count(own.family));
  std::vector<std::size_t> sizes;
  for (Serial other = own.serial - std::min(own.serial, reach); other < end; ++other) {
    if (noun({own.family, own.segment, other}) == kind) {
      sizes.push_back(work.table(own.family).span(other).size());
    }
  }
  std::ranges::sort(sizes);
  return sizes[(sizes.size() - 1) / 2];
}

Citations::Holder Citations::measure(const Work& work, Serial unit, const Holder& whole) const {
  std::optional<Holder> counted;
  for (const TypeId family : measures_) {
    if (counted && !id_of(family, Field::n)) {
      continue;
    }
    if (const std::optional<Holder> found = innermost(work, family, unit)) {
      if (!edition_number(*found, whole).empty()) {
        return *found;
      }
      counted = counted.value_or(*found);
    }
  }
  return counted.value_or(Holder{{repository_.schema().unit(), work.segment(), unit}, {unit, unit + 1}});
}

std::string Citations::name_of_work(const Work& work, std::vector<Holder>& divisions) const {
  std::string name;
  if (!divisions.empty() && divisions[0].span.size() == work.count(repository_.schema().unit())) {
    name = attribute(divisions[0].object, Field::title);
    divisions.erase(divisions.begin());
  }
  // The `n` of a division that is a whole edition is its address in a library, and no number.
  if (!divisions.empty() && attribute(divisions[0].object, Field::n).starts_with("urn:")) {
    divisions.erase(divisions.begin());
  }
  name = name.empty() ? std::filesystem::path(work.path()).filename().string() : name;
  return name.empty() ? "work " + std::to_string(work.rank() + 1) : name;
}

std::string Citations::noun(ObjectId object) const {
  std::string name = attribute(object, Field::unit);
  name = name.empty() ? attribute(object, Field::kind) : name;
  return name.empty() ? families_[object.family].noun : in_words(library_.strings.lower(name));
}

std::string Citations::step(const Holder& part, const Holder& whole) const {
  const std::string number = edition_number(part, whole);
  return noun(part.object) + " " + (number.empty() ? std::to_string(position(part, whole)) : number);
}

std::string Citations::edition_number(const Holder& part, const Holder& whole) const {
  if (std::string given = attribute(part.object, Field::n);
      !given.empty() || is_division(part.object.family) || !id_of(part.object.family, Field::n)) {
    return given;
  }
  // Editions often number only every fifth line, so it is counted from the nearest that has a number.
  constexpr std::int64_t farthest = 25;
  const ObjectTable& table = repository_.table(part.object);
  const std::int64_t rank = table.rank_of(part.object.serial);
  const std::int64_t first = first_rank_in(table, whole.object, whole.span);
  const std::int64_t end = table.first_rank_from(whole.span.end);
  struct Numbered {
    std::int64_t number;
    std::int64_t distance;
  };
  const auto nearest = [&](std::int64_t direction) -> std::optional<Numbered> {
    for (std::int64_t other = rank + direction;
         other >= first && other < end && std::abs(other - rank) <= farthest; other += direction) {
      const ObjectId object{table.family(), table.segment(),
                            table.serial_at(static_cast<std::uint32_t>(other))};
      if (const auto number = integer_in(attribute(object, Field::n))) {
        return Numbered{*number, std::abs(other - rank)};
      }
    }
    return std::nullopt;
  };
  const std::optional<Numbered> before = nearest(-1);
  const std::optional<Numbered> after = nearest(1);
  if (!before) {
    return after && after->number > after->distance ? std::to_string(after->number - after->distance) : "";
  }
  // What stands between 12 and 13 goes on with 12.
  const std::int64_t counted = before->number + before->distance;
  return std::to_string(after && after->number > before->number ? std::min(counted, after->number - 1)
                                                                : counted);
}

std::uint32_t Citations::position(const Holder& part, const Holder& whole) const {
  const ObjectTable& table = repository_.table(part.object);
  const std::uint32_t first = first_rank_in(table, whole.object, whole.span);
  const TypeId family = table.family();
  const bool has_kinds = id_of(family, Field::unit) || id_of(family, Field::kind);
  if (!is_division(family) || (table.is_flat() && !has_kinds)) {
    const std::uint32_t rank = table.rank_of(part.object.serial);
    return rank - std::min(rank, first) + 1;
  }
  // A division counts among its siblings that are called as it is, so that a prologue is not the first act.
  // A work may have thousands, so all are counted at once.
  const auto [counted, is_new] = positions_.try_emplace({whole.object, family});
  std::map<std::string, std::uint32_t> counts;
  for (std::uint32_t rank = first, end = table.first_rank_from(whole.span.end); is_new && rank < end;) {
    const Serial sibling = table.serial_at(rank);
    counted->second[sibling] = ++counts[noun({family, table.segment(), sibling})];
    rank = std::max(rank + 1, table.first_rank_from(table.span(sibling).end));
  }
  const auto found = counted->second.find(part.object.serial);
  return found != counted->second.end() ? found->second : 1;
}

std::string Citations::attribute(ObjectId object, Field field) const {
  const std::optional<persistence::AttributeId>& id = id_of(object.family, field);
  if (!id) {
    return {};
  }
  const Value value = connection_.attribute(object, *id);
  if (const String* text = String::from(value)) {
    return std::string(text->text());
  }
  return value.tag() == Tag::integer ? std::to_string(value.as_integer()) : "";
}

} // namespace manuzio::text_analysis
