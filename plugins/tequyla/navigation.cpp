#include "navigation.hpp"

#include <map>
#include <unordered_map>

namespace manuzio::tequyla {
namespace {

void sort_and_merge(std::vector<Location>& locations) {
  if (locations.size() < 2) {
    return;
  }
  std::unordered_map<const Document*, std::size_t> ranks;
  for (const Location& location : locations) {
    ranks.try_emplace(location.document.get(), ranks.size());
  }
  // An element precedes its attributes, since `no_index` and one make zero.
  const auto place = [](const Location& location) {
    return std::pair(location.index, static_cast<Index>(location.attribute_index + 1));
  };
  const auto precedes = [&](const Location& a, const Location& b) {
    return a.document == b.document ? place(a) < place(b) : ranks[a.document.get()] < ranks[b.document.get()];
  };
  if (!std::is_sorted(locations.begin(), locations.end(), precedes)) {
    std::sort(locations.begin(), locations.end(), precedes);
  }
  const auto repeats = [&](const Location& a, const Location& b) { return !precedes(a, b); };
  locations.erase(std::unique(locations.begin(), locations.end(), repeats), locations.end());
}

void select_attributes(const Step& step, const Location& owner, std::vector<Location>& selected) {
  const std::vector<xml::Attribute>& attributes = owner.element().tag.attributes;
  for (Index i = 0; i < attributes.size(); ++i) {
    if (step.accepts(attributes[i].name)) {
      selected.push_back({owner.document, owner.index, i});
    }
  }
}

} // namespace

std::vector<Location> in_document_order(Items items, const Machine& machine) {
  std::vector<Location> locations;
  locations.reserve(items.size());
  for (const Item& item : items) {
    if (const auto* location = std::get_if<Location>(&item)) {
      locations.push_back(*location);
    } else if (std::holds_alternative<MatchPoint>(item)) {
      locations.push_back({construct({}, {&item, 1}, machine).document, 1});
    }
  }
  sort_and_merge(locations);
  return locations;
}

void keep_outermost(std::vector<Location>& locations) {
  const Document* document = nullptr;
  Index covered = 0;
  std::erase_if(locations, [&](const Location& location) {
    if (location.attribute() != nullptr) {
      return false;
    }
    const bool is_inside = location.document.get() == document && location.index < covered;
    document = location.document.get();
    covered = is_inside ? covered : location.element().end;
    return is_inside;
  });
}

void follow(const Step& step, Items source, Forest& selected, const Machine& machine) {
  std::vector<Location> parents = in_document_order(source, machine);
  std::erase_if(parents, [](const Location& parent) { return parent.attribute() != nullptr; });
  if (step.is_deep) {
    keep_outermost(parents);
  }
  std::vector<Location> found;
  for (const Location& parent : parents) {
    const std::vector<Element>& elements = parent.document->elements;
    if (step.selects_attributes) {
      for (Index i = parent.index; i < (step.is_deep ? parent.element().end : parent.index + 1); ++i) {
        machine.poll();
        select_attributes(step, {parent.document, i}, found);
      }
      continue;
    }
    for (Index i = parent.index + 1; i < parent.element().end; i = step.is_deep ? i + 1 : elements[i].end) {
      machine.poll();
      if (step.accepts(elements[i].tag.name)) {
        found.push_back({parent.document, i});
      }
    }
  }
  // The children of an outer parent may follow those of an inner one.
  if (!step.is_deep && parents.size() > 1) {
    sort_and_merge(found);
  }
  for (Location& location : found) {
    selected.add(std::move(location));
  }
}

void choose(const Positions& positions, Items source, Forest& chosen) {
  std::map<const Element*, std::size_t> counts;
  for (const Item& item : source) {
    const Element* parent = nullptr;
    if (positions.among_siblings) {
      const auto& location = std::get<Location>(item);
      parent = location.attribute() != nullptr ? &location.element()
                                               : &location.document->elements[location.element().parent];
    }
    const std::size_t position = ++counts[parent];
    const auto has_it = [&](const auto& range) {
      return range.first <= position && position <= range.second;
    };
    if (std::ranges::any_of(positions.ranges, has_it)) {
      chosen.add(item);
    }
  }
}

} // namespace manuzio::tequyla
