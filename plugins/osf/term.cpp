#include "term.hpp"

#include <algorithm>

namespace manuzio::osf {
namespace {

std::size_t hash_atom(const Atom& atom) {
  return std::visit(
      []<class Kind>(const Kind& value) {
        if constexpr (std::is_same_v<Kind, Name>) {
          return std::hash<std::string>()(value.text);
        } else {
          return std::hash<Kind>()(value);
        }
      },
      atom);
}

/// What stands before the subterm of a node's arc with this index. Positions that count from 1 go unsaid.
std::string arc_prefix(const Feature& feature, std::size_t index) {
  const auto* position = std::get_if<std::int64_t>(&feature);
  if (position == nullptr) {
    return std::get<std::string>(feature) + " => ";
  }
  return std::cmp_equal(*position, index + 1) ? "" : std::to_string(*position) + " => ";
}

} // namespace

const Term::Arc* Term::Node::find(const Feature& feature) const {
  const auto found = std::ranges::lower_bound(arcs, feature, {}, &Arc::feature);
  return found != arcs.end() && found->feature == feature ? &*found : nullptr;
}

std::size_t Term::bytes() const {
  std::size_t total = 0;
  for (const Node& node : nodes) {
    total += sizeof node + node.sort.bytes() + node.arcs.size() * sizeof(Arc);
  }
  return total;
}

std::size_t Term::hash() const {
  std::size_t seed = nodes.size();
  for (const Node& node : nodes) {
    for (const Atom& atom : node.sort.atoms) {
      seed = mix_hash(seed, hash_atom(atom));
    }
    for (const Arc& arc : node.arcs) {
      seed = mix_hash(mix_hash(seed, std::hash<Feature>()(arc.feature)), arc.target);
    }
  }
  return seed;
}

Error too_large() {
  return {ErrorKind::limit, "a term may have at most " + std::to_string(Term::largest) + " nodes"};
}

bool subsumes(const Term& general, const Term& specific, Taxonomy& taxonomy) {
  if (general.is_bottom() || specific.is_bottom()) {
    return specific.is_bottom();
  }
  // Where each node of `general` lies in `specific`. Breadth first, a node is placed before it is visited.
  std::vector<std::size_t> images{0};
  for (std::size_t index = 0; index < general.nodes.size(); ++index) {
    taxonomy.machine().poll();
    const Term::Node& image = specific.nodes[images[index]];
    if (!subsumes(general.nodes[index].sort, image.sort, taxonomy)) {
      return false;
    }
    for (const auto& [feature, target] : general.nodes[index].arcs) {
      const Term::Arc* counterpart = image.find(feature);
      if (counterpart == nullptr || (target < images.size() && images[target] != counterpart->target)) {
        return false;
      }
      if (target == images.size()) {
        images.push_back(counterpart->target);
      }
    }
  }
  return true;
}

Term generalise(const Term& a, const Term& b, Taxonomy& taxonomy) {
  if (a.is_bottom() || b.is_bottom()) {
    return a.is_bottom() ? b : a;
  }
  // A node of the result is a pair of nodes that one path reaches, so it is shared only where both are.
  using Pair = std::pair<std::size_t, std::size_t>;
  std::vector<Pair> pairs{{0, 0}};
  std::map<Pair, std::size_t> numbers{{{0, 0}, 0}};
  Allowance allowance;
  Term common;
  for (std::size_t index = 0; index < pairs.size(); ++index) {
    taxonomy.machine().poll();
    if (pairs.size() > Term::largest) {
      throw too_large();
    }
    const Term::Node& left = a.nodes[pairs[index].first];
    const Term::Node& right = b.nodes[pairs[index].second];
    Term::Node node{.sort = join(left.sort, right.sort, taxonomy)};
    for (const auto& [feature, target] : left.arcs) {
      if (const Term::Arc* counterpart = right.find(feature)) {
        const auto [entry, is_new] = numbers.try_emplace({target, counterpart->target}, pairs.size());
        if (is_new) {
          pairs.push_back(entry->first);
        }
        node.arcs.push_back({feature, entry->second});
      }
    }
    allowance.add(2 * sizeof node + node.sort.bytes() + node.arcs.size() * sizeof(Term::Arc));
    common.nodes.push_back(std::move(node));
  }
  return common;
}

std::string spell(const Term& term, const strings::Strings& strings) {
  if (term.is_bottom()) {
    return "{}";
  }
  std::vector<std::size_t> references(term.nodes.size());
  references[0] = 1;
  for (const Term::Node& node : term.nodes) {
    for (const Term::Arc& arc : node.arcs) {
      ++references[arc.target];
    }
  }

  std::string text;
  std::map<std::size_t, std::size_t> tags;
  // The nodes whose parenthesis is open, each with how many of its arcs are written.
  std::vector<std::pair<const Term::Node*, std::size_t>> open;
  const auto begin = [&](std::size_t index) {
    const Term::Node& node = term.nodes[index];
    if (references[index] > 1) {
      const auto [tag, is_new] = tags.try_emplace(index, tags.size() + 1);
      text += "#" + std::to_string(tag->second);
      if (!is_new || (node.sort.is_top && node.arcs.empty())) {
        return;
      }
      text += " : ";
    }
    text += spell(node.sort, strings);
    if (!node.arcs.empty()) {
      open.emplace_back(&node, 0);
    }
  };
  for (begin(0); !open.empty();) {
    const auto [node, written] = open.back();
    if (written == node->arcs.size()) {
      text += ")";
      open.pop_back();
    } else {
      ++open.back().second;
      text += (written == 0 ? "(" : ", ") + arc_prefix(node->arcs[written].feature, written);
      begin(node->arcs[written].target);
    }
  }
  return text;
}

} // namespace manuzio::osf
