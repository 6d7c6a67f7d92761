#include "taxonomy.hpp"

#include <algorithm>
#include <set>

namespace manuzio::osf {
namespace {

constexpr Rank unranked = SIZE_MAX;

} // namespace

Taxonomy::Taxonomy(const Machine& machine) : machine_(machine) {
  for (const std::string_view name : built_in::names) {
    record(std::string(name));
  }
  add_link(built_in::integer, built_in::number, {});
  add_link(built_in::real, built_in::number, {});
}

Taxonomy::Identity Taxonomy::identify(const std::string& name) {
  const auto [entry, is_new] = identities_.try_emplace(name, sorts_.size());
  if (is_new) {
    sorts_.push_back({.name = name, .rank = size()});
    // A sort without links disturbs no other's code.
    if (!ranked_.empty()) {
      ranked_.push_back({.sort = entry->second, .code = BitCode::single(size())});
    }
  }
  return entry->second;
}

std::string Taxonomy::spell(const Declaration& link) const {
  return manuzio::code(sorts_[link.below].name + " <| " + sorts_[link.above].name);
}

void Taxonomy::add_link(Identity below, Identity above, const Span& span) {
  const auto [entry, is_new] = link_indices_.try_emplace({below, above}, links_.size());
  if (is_new) {
    sorts_[above].links_down.push_back(links_.size());
    ++sorts_[below].links_up;
    links_.push_back({below, above, span});
    ranked_.clear();
  } else if (const Declaration& first = links_[entry->second];
             span.source != nullptr && first.span.source == span.source) {
    // Two sources, such as two lines at a REPL, may each declare what they need.
    redundancies_.push_back({span, spell(first) + " is declared already"});
  }
}

void Taxonomy::declare(const SubsortLink& link, const Span& span) {
  const Identity below = identify(link.below);
  const Identity above = identify(link.above);
  if (const Identity first = std::min(below, above); first < built_in::count) {
    throw Error(ErrorKind::semantic, span,
                "the built-in sort " + manuzio::code(sorts_[first].name) + " cannot stand in a declaration");
  }
  add_link(below, above, span);
}

void Taxonomy::adopt(const std::vector<SubsortLink>& links) {
  const Mark before = mark();
  try {
    for (const SubsortLink& link : links) {
      declare(link, {});
    }
    encode();
  } catch (Error& error) {
    undo(before);
    if (error.kind == ErrorKind::semantic) {
      error.notes.emplace_back("a stored term brings the declarations that it was made under");
    }
    throw;
  }
}

void Taxonomy::undo(Mark mark) {
  for (; links_.size() > mark.links; links_.pop_back()) {
    const Declaration& link = links_.back();
    link_indices_.erase({link.below, link.above});
    sorts_[link.above].links_down.pop_back();
    --sorts_[link.below].links_up;
    ranked_.clear();
  }
  for (; sorts_.size() > mark.sorts; sorts_.pop_back()) {
    identities_.erase(sorts_.back().name);
    ranked_.clear();
  }
  redundancies_.clear();
}

Rank Taxonomy::rank(const std::string& name) {
  const Identity sort = identify(name);
  encode();
  return sorts_[sort].rank;
}

// The paper closes a matrix of bits, in cubic time. Going depth first takes one union for each link, and
// gives the descendants of a sort neighbouring ranks.
void Taxonomy::encode() {
  if (!ranked_.empty()) {
    return;
  }
  codes_allowance_.emplace();
  for (Declared& sort : sorts_) {
    sort.rank = unranked;
  }
  std::vector<bool> seen(sorts_.size());
  try {
    // What cannot be reached from a root hangs under a cycle.
    for (const bool from_roots : {true, false}) {
      for (Identity sort = 0; sort < sorts_.size(); ++sort) {
        if (!seen[sort] && (!from_roots || sorts_[sort].links_up == 0)) {
          encode_from(sort, seen);
        }
      }
    }
  } catch (...) {
    ranked_.clear();
    throw;
  }
}

void Taxonomy::encode_from(Identity root, std::vector<bool>& seen) {
  struct Visit {
    Identity sort;
    std::size_t links_taken = 0;
  };
  std::vector<Visit> path{{root}};
  seen[root] = true;
  while (!path.empty()) {
    Visit& visit = path.back();
    const auto& links = sorts_[visit.sort].links_down;
    if (visit.links_taken == links.size()) {
      encode_sort(visit.sort);
      path.pop_back();
    } else if (const Identity child = links_[links[visit.links_taken++]].below; !seen[child]) {
      seen[child] = true;
      path.push_back({child});
    } else if (sorts_[child].rank == unranked) {
      std::vector<std::size_t> loop;
      for (; loop.empty() || links_[loop.back()].above != child; path.pop_back()) {
        loop.push_back(sorts_[path.back().sort].links_down[path.back().links_taken - 1]);
      }
      throw cycle(std::move(loop));
    }
  }
}

void Taxonomy::encode_sort(Identity sort) {
  const Rank rank = size();
  Ranked ranked{.sort = sort, .code = BitCode::single(rank)};
  // From the highest down, so that a child comes after any other that it lies below.
  std::vector<std::size_t> links = sorts_[sort].links_down;
  std::ranges::sort(links, std::greater(), [&](std::size_t link) { return sorts_[links_[link].below].rank; });
  for (const std::size_t index : links) {
    machine_.poll();
    Declaration& link = links_[index];
    const Rank child = sorts_[link.below].rank;
    if (!ranked.code.has(child)) {
      ranked.code = ranked.code | code(child);
      ranked.children.push_back(child);
      ranked_[child].parents.push_back(rank);
    } else if (link.span.source != nullptr) {
      redundancies_.push_back(
          {std::exchange(link.span, {}), spell(link) + " follows from other declarations"});
    }
  }
  codes_allowance_->add(sizeof ranked + ranked.code.bytes());
  sorts_[sort].rank = rank;
  ranked_.push_back(std::move(ranked));
}

Error Taxonomy::cycle(std::vector<std::size_t> links) const {
  // The link that closed the cycle is the one to blame, so it comes last.
  std::rotate(links.begin(), std::ranges::max_element(links) + 1, links.end());
  constexpr std::size_t shown_at_each_end = 10;
  std::string path = sorts_[links_[links.front()].below].name;
  for (std::size_t i = 0; i < links.size(); ++i) {
    if (i < shown_at_each_end || i + shown_at_each_end >= links.size()) {
      path += " <| " + sorts_[links_[links[i]].above].name;
    } else if (i == shown_at_each_end) {
      path += " <| …";
    }
  }
  return {ErrorKind::semantic, links_[links.back()].span, "the sorts form a cycle: " + manuzio::code(path)};
}

Ranks Taxonomy::decode(const BitCode& set) const {
  Ranks greatest;
  for (BitCode rest = set - BitCode::from(size()); !rest.empty();) {
    machine_.poll();
    const Rank highest = rest.highest();
    if (set.includes(code(highest))) {
      greatest.push_back(highest);
      rest = rest - code(highest);
    } else {
      rest = rest - BitCode::single(highest);
    }
  }
  return greatest;
}

Ranks Taxonomy::upward_closure(const Ranks& sorts) const {
  std::set<Rank> closure(sorts.begin(), sorts.end());
  // Parents rank higher, so the loop comes to each one that it inserts.
  for (const Rank sort : closure) {
    machine_.poll();
    closure.insert(parents(sort).begin(), parents(sort).end());
  }
  return {closure.begin(), closure.end()};
}

Ranks Taxonomy::upper_bounds(const Ranks& sorts) const {
  Ranks bounds = upward_closure({sorts.front()});
  for (const Rank sort : sorts) {
    machine_.poll();
    std::erase_if(bounds, [&](Rank bound) { return !code(bound).has(sort); });
  }
  return bounds;
}

Ranks Taxonomy::least(const Ranks& sorts) const {
  std::set<Rank> rest(sorts.begin(), sorts.end());
  for (const Rank sort : sorts) {
    for (const Rank parent : parents(sort)) {
      rest.erase(parent);
    }
  }
  return {rest.begin(), rest.end()};
}

} // namespace manuzio::osf
