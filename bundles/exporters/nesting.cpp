#include "nesting.hpp"

#include <algorithm>
#include <limits>
#include <ranges>
#include <set>
#include <utility>

namespace manuzio::exporters {
namespace {

using persistence::Range;

bool starts_before(const Placement& left, const Placement& right) {
  return std::tuple(left.text.begin, right.text.end, left.level, left.object) <
         std::tuple(right.text.begin, left.text.end, right.level, right.object);
}

/// The main text and each aside are *flows*: an element is cut only by the others of its own flow.
class Nesting {
public:
  Nesting(const persistence::Work& work, persistence::TypeId unit, std::string_view text)
      : work_(work), units_(work.table(unit)), text_(text) {}

  std::vector<Placement> place(const std::vector<Candidate>& candidates) && {
    for (const Shape shape :
         {Shape::aside, Shape::block, Shape::line, Shape::phrase, Shape::page, Shape::spanning}) {
      std::vector<Placement> wholes;
      for (const Candidate& candidate : candidates) {
        if (candidate.shape == shape) {
          wholes.push_back(
              {candidate, work_.table(candidate.object.family).text_span(candidate.object.serial)});
        }
      }
      std::ranges::sort(wholes, starts_before);
      place_tier(shape, wholes);
    }
    std::ranges::sort(placed_, starts_before);
    return std::move(placed_);
  }

private:
  using Flow = std::size_t;

  void place_tier(Shape shape, const std::vector<Placement>& wholes) {
    const std::size_t first = placed_.size();
    std::vector<Range> open;
    std::map<Flow, std::uint32_t> line_ends;
    for (const Placement& whole : wholes) {
      std::erase_if(open, [&](Range outer) { return outer.end <= whole.text.begin; });
      // Parts are matched by their order alone, so two lines of one flow must not interleave.
      if (shape == Shape::line && line_ends[flow_at(whole.text.begin)] <= whole.text.begin) {
        line_ends[flow_at(whole.text.begin)] = whole.text.end;
        place_parts(whole, stretches(whole, true));
      } else if (shape == Shape::page) {
        placed_.push_back(whole);
      } else if (fits(whole) && (open.empty() || whole.text.end <= open.back().end)) {
        open.push_back(whole.text);
        placed_.push_back(whole);
      } else {
        place_parts({{whole.object, Shape::spanning, whole.level}}, stretches(whole, false));
      }
    }

    std::vector<Placement> elements(placed_.begin() + static_cast<std::ptrdiff_t>(first), placed_.end());
    std::erase_if(elements, [](const Placement& placement) { return placement.shape > Shape::line; });
    if (shape == Shape::aside) {
      find_flows(elements);
      return;
    }
    for (const Placement& element : elements) {
      for (const std::uint32_t offset : {element.text.begin, element.text.end}) {
        cuts_.emplace(outer_flow(element.text), offset);
      }
    }
  }

  /// Whether an object can be one element, as far as the tiers before its own are concerned.
  bool fits(const Placement& whole) const {
    if (whole.shape == Shape::aside) {
      return true;
    }
    const bool is_element = whole.shape == Shape::block || whole.shape == Shape::phrase;
    return is_element && stretches(whole, whole.shape == Shape::phrase).size() == 1 &&
           !crosses_aside(whole.text);
  }

  /// The object's pieces of text, joined where only asides part them, and parted at the cuts if it must be.
  std::vector<Range> stretches(const Placement& whole, bool minds_cuts) const {
    const Flow flow = outer_flow(whole.text);
    std::vector<Range> stretches;
    const auto add = [&](Range piece) {
      piece = without_white_space(piece);
      if (piece.size() == 0) {
        return;
      }
      const Range gap{stretches.empty() ? 0 : stretches.back().end, piece.begin};
      if (stretches.empty() || has_unit_in(gap, flow) ||
          (minds_cuts && next_cut(flow, gap.begin) <= gap.end)) {
        stretches.push_back(piece);
      }
      stretches.back().end = piece.end;
    };
    for (Range piece : work_.table(whole.object.family).extent(whole.object.serial).text) {
      for (std::uint32_t cut = 0; minds_cuts && (cut = next_cut(flow, piece.begin + 1)) < piece.end;) {
        add({std::exchange(piece.begin, cut), cut});
      }
      add(piece);
    }
    return stretches;
  }

  void place_parts(Placement part, const std::vector<Range>& stretches) {
    const auto is_askew = [&](Range stretch) { return crosses_aside(stretch); };
    part.shape = std::ranges::any_of(stretches, is_askew) ? Shape::spanning : part.shape;
    for (; part.part < stretches.size(); ++part.part) {
      part.text = stretches[part.part];
      part.is_last = part.part + 1 == stretches.size();
      placed_.push_back(part);
    }
  }

  void find_flows(const std::vector<Placement>& asides) {
    std::vector<Flow> open{0};
    const auto leave_those_before = [&](std::uint32_t offset) {
      while (open.size() > 1 && flows_[open.back()].text.end <= offset) {
        const std::uint32_t end = flows_[open.back()].text.end;
        open.pop_back();
        flow_from_[end] = open.back();
      }
    };
    for (const Placement& aside : asides) {
      leave_those_before(aside.text.begin);
      flows_.push_back({aside.text, open.back()});
      flow_from_[aside.text.begin] = open.emplace_back(flows_.size() - 1);
    }
    leave_those_before(everything.end);
  }

  Flow flow_at(std::uint32_t offset) const { return std::prev(flow_from_.upper_bound(offset))->second; }

  /// The innermost flow that holds all of `range`.
  Flow outer_flow(Range range) const {
    Flow flow = flow_at(range.begin);
    while (flows_[flow].text.end < range.end) {
      flow = flows_[flow].outer;
    }
    return flow;
  }

  /// Whether `range` has only a part of an aside, and something else besides.
  bool crosses_aside(Range range) const {
    const Flow outer = outer_flow(range);
    for (const std::uint32_t offset : {range.begin, std::max(range.end, range.begin + 1) - 1}) {
      for (Flow flow = flow_at(offset); flow != outer; flow = flows_[flow].outer) {
        if (flows_[flow].text.begin < range.begin || flows_[flow].text.end > range.end) {
          return true;
        }
      }
    }
    return false;
  }

  bool has_unit_in(Range gap, Flow flow) const {
    const auto serials = std::views::iota(persistence::Serial{0}, units_.size());
    const auto begin_of = [&](persistence::Serial unit) { return units_.text_span(unit).begin; };
    for (auto unit = std::ranges::lower_bound(serials, gap.begin, {}, begin_of);
         unit != serials.end() && begin_of(*unit) < gap.end; ++unit) {
      if (flow_at(begin_of(*unit)) == flow) {
        return true;
      }
    }
    return false;
  }

  std::uint32_t next_cut(Flow flow, std::uint32_t from) const {
    const auto cut = cuts_.lower_bound({flow, from});
    return cut != cuts_.end() && cut->first == flow ? cut->second : everything.end;
  }

  Range without_white_space(Range range) const {
    const auto is_blank = [&](std::uint32_t offset) { return text_[offset] == ' ' || text_[offset] == '\n'; };
    for (; range.size() > 0 && is_blank(range.begin); ++range.begin) {
    }
    for (; range.size() > 0 && is_blank(range.end - 1); --range.end) {
    }
    return range;
  }

  struct FlowExtent {
    Range text;
    Flow outer = 0;
  };
  static constexpr Range everything{0, std::numeric_limits<std::uint32_t>::max()};

  const persistence::Work& work_;
  const persistence::ObjectTable& units_;
  std::string_view text_;
  std::vector<FlowExtent> flows_{{everything, 0}};
  std::map<std::uint32_t, Flow> flow_from_{{0, 0}};
  /// Where the blocks and the parts of lines start and end.
  std::set<std::pair<Flow, std::uint32_t>> cuts_;
  std::vector<Placement> placed_;
};

} // namespace

std::vector<Placement> nest(const persistence::Work& work, persistence::TypeId unit, std::string_view text,
                            const std::vector<Candidate>& candidates) {
  return Nesting(work, unit, text).place(candidates);
}

} // namespace manuzio::exporters
