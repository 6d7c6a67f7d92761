// A work as it is read: cut into pages, with a table of contents, and one page's words, objects and notes.

#include "notes.hpp"
#include "operations.hpp"
#include "places.hpp"

#include <set>

namespace manuzio::workbench {
namespace {

// These lengths are in units. A division begins a page, unless the page before would hold little more than a
// heading. A subdivision waits for more, so that a run of short ones is read together.
constexpr std::uint32_t shortest_page = 12;
constexpr std::uint32_t short_page = 300;
constexpr std::uint32_t usual_page = 1500;
constexpr std::uint32_t longest_page = 2 * usual_page;

struct Heading {
  Range units;
  std::string label;
  std::size_t depth = 0;
};

class Reading {
public:
  explicit Reading(const JobContext& context)
      : context_(context), repository_(context.repository()), labels_(context),
        work_(context.requested_work()), units_(work_.table(context.schema().unit())) {
    find_headings();
    cut_pages();
  }

  Json page_at(std::uint32_t unit) const {
    if (unit >= units_.size()) {
      throw Refusal(Status::not_found, "the work has only " + std::to_string(units_.size()) + " units");
    }
    const auto next = cuts_.upper_bound(unit);
    const auto own = std::prev(next);
    const Spot page{work_.segment(), {*own, *next}};
    Json answer{{"title", labels_.title(work_)},
                {"language", work_.settings()["language"]},
                {"types", types()},
                {"contents", contents()},
                {"page", spot_as_json(page)},
                {"previous", own == cuts_.begin() ? Json() : Json(*std::prev(own))},
                {"next", *next == units_.size() ? Json() : Json(*next)},
                {"objects", objects_on(page)},
                {"notes", notes_on(context_, page)}};
    add_text(page.units, answer);
    return answer;
  }

private:
  void find_headings() {
    for (const TypeId type : labels_.divisions_of(work_)) {
      for (std::uint32_t rank = 0; rank < work_.shown(type); ++rank) {
        const persistence::Serial serial = work_.table(type).serial_at(rank);
        const std::string label = labels_.label({type, work_.segment(), serial});
        const Range span = work_.table(type).span(serial);
        // A division that holds the whole work divides nothing.
        if (span.size() < units_.size()) {
          headings_.push_back({span, label.empty() ? opening_of(span) : label});
        }
      }
    }
    std::ranges::stable_sort(headings_, [](const Heading& a, const Heading& b) {
      return std::tie(a.units.begin, b.units.end) < std::tie(b.units.begin, a.units.end);
    });
    std::vector<std::uint32_t> open_ends;
    for (Heading& heading : headings_) {
      std::erase_if(open_ends, [&](std::uint32_t end) { return end < heading.units.end; });
      heading.depth = open_ends.size();
      open_ends.push_back(heading.units.end);
    }
  }

  std::string opening_of(Range units) const {
    constexpr std::size_t words = 5;
    return excerpt(repository_, units_at(repository_, {work_.segment(), units}), words);
  }

  void cut_pages() {
    cuts_.insert(0);
    const auto cut_up_to = [&](std::uint32_t end) {
      while (end - *cuts_.rbegin() > longest_page) {
        cuts_.insert(pause_after(*cuts_.rbegin() + usual_page));
      }
    };
    for (const Heading& heading : headings_) {
      if (heading.units.begin >= *cuts_.rbegin() + (heading.depth == 0 ? shortest_page : short_page)) {
        cut_up_to(heading.units.begin);
        cuts_.insert(heading.units.begin);
      }
    }
    cut_up_to(units_.size());
    cuts_.insert(units_.size());
  }

  /// A good place to turn the page, at `unit` or soon after: a line that begins a sentence, or else any line.
  std::uint32_t pause_after(std::uint32_t unit) const {
    std::optional<std::uint32_t> first_line;
    for (std::uint32_t later = unit; later < unit + usual_page / 2; ++later) {
      if (const std::string gap = gap_before(later); gap.find('\n') != std::string::npos) {
        if (gap.find_first_of(".!?") != std::string::npos) {
          return later;
        }
        first_line = first_line.value_or(later);
      }
    }
    return first_line.value_or(unit);
  }

  /// The words of a contraction may share their text, so a gap can be less than nothing.
  std::string gap_before(std::uint32_t unit) const {
    const std::uint32_t begin = unit == 0 ? 0 : units_.text_span(unit - 1).end;
    const std::uint32_t end = unit == units_.size() ? work_.text_size() : units_.text_span(unit).begin;
    return work_.text({begin, std::max(begin, end)});
  }

  Json types() const {
    Json names = Json::array();
    for (const TypeId family : families_of(context_.schema())) {
      if (work_.shown(family) > 0) {
        names.push_back(context_.schema().type(family).name);
      }
    }
    return names;
  }

  Json contents() const {
    Json entries = Json::array();
    const auto add = [&](Range units, const std::string& label, std::size_t depth) {
      entries.push_back({{"begin", units.begin}, {"end", units.end}, {"label", label}, {"depth", depth}});
    };
    for (const Heading& heading : headings_) {
      add(heading.units, heading.label, heading.depth);
    }
    for (auto cut = cuts_.begin(); headings_.empty() && std::next(cut) != cuts_.end(); ++cut) {
      add({*cut, *std::next(cut)}, opening_of({*cut, *std::next(cut)}), 0);
    }
    return {{"entries", entries}, {"divided", !headings_.empty()}};
  }

  void add_text(Range page, Json& answer) const {
    Json& words = answer["words"];
    Json& gaps = answer["gaps"];
    for (std::uint32_t unit = page.begin; unit < page.end; ++unit) {
      const Range bytes = units_.text_span(unit);
      const std::uint32_t written = unit == 0 ? 0 : units_.text_span(unit - 1).end;
      gaps.push_back(gap_before(unit));
      words.push_back(work_.text({std::min(std::max(bytes.begin, written), bytes.end), bytes.end}));
    }
    gaps.push_back(gap_before(page.end));
  }

  Json objects_on(const Spot& page) const {
    Json by_type = Json::object();
    for (const TypeId family : families_of(context_.schema())) {
      if (family == units_.family() || family == labels_.whole_of(work_)) {
        continue;
      }
      for (const ObjectId object :
           persistence::overlapping(repository_, family, units_at(repository_, page))) {
        Json ranges = Json::array();
        for (const Range& range : work_.table(family).extent(object.serial).units) {
          ranges.push_back({range.begin, range.end});
        }
        by_type[context_.schema().type(family).name].push_back(
            {{"units", ranges}, {"label", labels_.label(object)}});
      }
    }
    return by_type;
  }

  const JobContext& context_;
  const Repository& repository_;
  Labels labels_;
  const Work& work_;
  const persistence::ObjectTable& units_;
  std::vector<Heading> headings_;
  /// The first unit of each page, and the end of the last.
  std::set<std::uint32_t> cuts_;
};

} // namespace

Reply read_passage(JobContext& context) {
  return context.reading([&] { return Reading(context).page_at(context.request.number("unit", 0)); });
}

} // namespace manuzio::workbench
