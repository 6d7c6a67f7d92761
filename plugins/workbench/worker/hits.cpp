#include "hits.hpp"

#include <unicode/ucol.h>

#include <array>
#include <map>
#include <numeric>

namespace manuzio::workbench {
namespace {

/// The codes of the forms to sort by, the nearest first. 0 is none.
using SortKey = std::array<persistence::Code, 4>;

SortKey sort_key(const Repository& repository, const Spot& spot, const std::string& side) {
  const TypeId unit = repository.schema().unit();
  const std::int64_t count = repository.work(spot.work).count(unit);
  const std::int64_t step = side == "left" ? -1 : 1;
  std::int64_t at =
      side == "left" ? spot.units.begin + step : (side == "hit" ? spot.units.begin : spot.units.end);
  SortKey key{};
  for (persistence::Code& code : key) {
    if (at >= 0 && at < count) {
      code = repository.forms().code({unit, spot.work, static_cast<persistence::Serial>(at)});
    }
    at += step;
  }
  return key;
}

/// Replaces each code by its form's rank in the alphabet, where case and accents do not count.
void collate(const persistence::CodedColumn& forms, std::vector<SortKey>& keys) {
  UErrorCode status = U_ZERO_ERROR;
  const std::unique_ptr<UCollator, decltype(&ucol_close)> collator(ucol_open("", &status), ucol_close);
  if (U_FAILURE(status) != 0) {
    throw Error(ErrorKind::runtime, std::string("ICU has no collator: ") + u_errorName(status));
  }
  ucol_setStrength(collator.get(), UCOL_PRIMARY);
  const auto before = [&](persistence::Code first, persistence::Code second) {
    const std::string_view a = forms.text(first).value_or("");
    const std::string_view b = forms.text(second).value_or("");
    return ucol_strcollUTF8(collator.get(), a.data(), static_cast<std::int32_t>(a.size()), b.data(),
                            static_cast<std::int32_t>(b.size()), &status) == UCOL_LESS;
  };

  std::vector<persistence::Code> ranks(forms.size());
  std::vector<persistence::Code> used;
  for (const SortKey& key : keys) {
    for (const persistence::Code code : key) {
      if (code != 0 && std::exchange(ranks.at(code), 1) == 0) {
        used.push_back(code);
      }
    }
  }
  std::ranges::sort(used, before);
  for (std::size_t i = 1; i < used.size(); ++i) {
    ranks[used[i]] = ranks[used[i - 1]] + (before(used[i - 1], used[i]) ? 1 : 0);
  }
  for (SortKey& key : keys) {
    std::ranges::transform(key, key.begin(), [&](persistence::Code code) { return ranks[code]; });
  }
}

} // namespace

std::optional<Hits> Hits::in(const Interfaces& interfaces, const Result& result, std::string column) {
  Type element =
      result.type && !result.value.is_nil() ? interfaces.sequences.element_of(result.type) : Type();
  if (const Type record = element ? element.as(interfaces.records.constructor()) : Type()) {
    column = column.empty() && record.parts().size() == 1 ? record.parts()[0].label : column;
    element = column.empty() ? Type() : record.find(column);
  } else {
    column.clear();
  }
  const auto type = element ? interfaces.objects.textual_type(element) : std::nullopt;
  return type ? std::optional(Hits(interfaces.interpreter.machine(), result.value, column, *type))
              : std::nullopt;
}

std::optional<Hits> Hits::requested(const JobContext& context, const Result& result) {
  std::optional<Hits> hits = in(context, result, context.request.text("column", ""));
  if (hits) {
    if (context.request.has("within")) {
      const Request within(context.request.field("within").dump());
      hits->keep_within({within.number("work"), {within.number("begin"), within.number("end")}});
    }
    hits->sort(context.request.text("sort", "text"));
  }
  return hits;
}

Repetition Hits::operator[](std::size_t index) const {
  machine_->poll();
  const Value row = rows_.as<sequences::Sequence>()[row_of(index)];
  return objects_of(column_.empty() || row.is_nil() ? row : row.as<records::Record>()[column_]);
}

void Hits::keep_within(const Spot& bounds) {
  std::vector<std::size_t> rows;
  for (std::size_t index = 0; index < size(); ++index) {
    const std::optional<Spot> spot = spot_of(type_.connection->repository(), (*this)[index]);
    if (spot && spot->work == bounds.work && spot->units.begin >= bounds.units.begin &&
        spot->units.begin < bounds.units.end) {
      rows.push_back(row_of(index));
    }
  }
  order_ = std::move(rows);
}

void Hits::sort(const std::string& side) {
  if (side == "text") {
    return;
  }
  if (side != "left" && side != "hit" && side != "right") {
    throw Refusal(Status::bad_request, "`sort` must be `text`, `left`, `hit` or `right`");
  }
  const Repository& repository = type_.connection->repository();
  std::vector<SortKey> keys(size());
  for (std::size_t index = 0; index < size(); ++index) {
    if (const std::optional<Spot> spot = spot_of(repository, (*this)[index])) {
      keys[index] = sort_key(repository, *spot, side);
    }
  }
  collate(repository.forms(), keys);
  std::vector<std::size_t> order(size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](std::size_t index) -> const SortKey& { return keys[index]; });
  std::ranges::transform(order, order.begin(), [&](std::size_t index) { return row_of(index); });
  order_ = std::move(order);
}

const std::vector<std::size_t>& Hits::distribution() const {
  if (distribution_.empty()) {
    const Repository& repository = type_.connection->repository();
    std::vector<std::size_t> counts(repository.works().size());
    for (std::size_t index = 0; index < size(); ++index) {
      // Only the work is needed, so no table of objects is read.
      if (const Repetition hit = (*this)[index];
          !hit.empty() && hit.family() != repository.schema().collection()) {
        ++counts[repository.work(hit[0].segment).rank()];
      }
    }
    distribution_ = std::move(counts);
  }
  return distribution_;
}

Json Hits::marks() const {
  constexpr std::uint32_t most_stretches = 400;
  const Repository& repository = type_.connection->repository();
  std::vector<std::map<Range, std::size_t>> counts(repository.works().size());
  for (std::size_t index = 0; index < size(); ++index) {
    if (const std::optional<Spot> spot = spot_of(repository, (*this)[index])) {
      const Work& work = repository.work(spot->work);
      const std::uint32_t units = work.count(repository.schema().unit());
      const std::uint32_t width = units / most_stretches + 1;
      const std::uint32_t begin = spot->units.begin / width * width;
      ++counts[work.rank()][{begin, std::min(begin + width, units)}];
    }
  }
  Json works = Json::array();
  for (const auto& stretches : counts) {
    Json& marks = works.emplace_back(Json::array());
    for (const auto& [units, hits] : stretches) {
      marks.push_back({units.begin, units.end, hits});
    }
  }
  return works;
}

KeywordInContext::KeywordInContext(const Repository& repository, const Repetition& objects,
                                   std::size_t most_units)
    : spot(spot_of(repository, objects)), hit(excerpt(repository, objects, most_units)) {
  constexpr std::uint32_t reach = 10;
  if (spot && objects.family() == repository.schema().unit()) {
    const Work& work = repository.work(spot->work);
    const persistence::ObjectTable& units = work.table(objects.family());
    const auto [begin, end] = spot->units;
    left = work.text({units.text_span(begin - std::min(begin, reach)).begin, units.text_span(begin).begin});
    right = work.text({units.text_span(end - 1).end,
                       end + reach < units.size() ? units.text_span(end + reach - 1).end : work.text_size()});
  }
}

} // namespace manuzio::workbench
