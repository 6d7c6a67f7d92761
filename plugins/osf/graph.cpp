#include "graph.hpp"

namespace manuzio::osf {

Graph::Vertex Graph::add(Sort sort) {
  taxonomy_.machine().poll();
  allowance_.add(sizeof(Class) + sort.bytes());
  has_failed_ = has_failed_ || sort.is_bottom();
  classes_.push_back({.representative = classes_.size(), .sort = std::move(sort)});
  return classes_.size() - 1;
}

Graph::Vertex Graph::add(const Term& term) {
  if (term.is_bottom()) {
    return add(Sort());
  }
  const Vertex root = classes_.size();
  for (const Term::Node& node : term.nodes) {
    const Vertex vertex = add(node.sort);
    for (const auto& [feature, target] : node.arcs) {
      attach(vertex, feature, root + target);
    }
  }
  return root;
}

Graph::Vertex Graph::find(Vertex vertex) {
  while (classes_[vertex].representative != vertex) {
    Vertex& next = classes_[vertex].representative;
    vertex = next = classes_[next].representative;
  }
  return vertex;
}

void Graph::attach(Vertex owner, const Feature& feature, Vertex subterm) {
  // The entry of a map is about twice its content.
  allowance_.add(2 * sizeof(Term::Arc));
  if (const auto [arc, is_new] = classes_[find(owner)].arcs.try_emplace(feature, subterm); !is_new) {
    unify(arc->second, subterm);
  }
}

void Graph::unify(Vertex a, Vertex b) {
  std::vector<std::pair<Vertex, Vertex>> pending{{a, b}};
  while (!pending.empty() && !has_failed_) {
    taxonomy_.machine().poll();
    Class* kept = &classes_[find(pending.back().first)];
    Class* merged = &classes_[find(pending.back().second)];
    pending.pop_back();
    if (kept == merged) {
      continue;
    }
    // Moving the fewer arcs keeps the whole near linear.
    if (kept->arcs.size() < merged->arcs.size()) {
      std::swap(kept, merged);
    }
    merged->representative = kept->representative;
    kept->sort = meet(kept->sort, merged->sort, taxonomy_);
    has_failed_ = kept->sort.is_bottom();
    kept->arcs.merge(merged->arcs);
    // What is left behind is the features that both had.
    for (const auto& [feature, subterm] : merged->arcs) {
      pending.emplace_back(kept->arcs.at(feature), subterm);
    }
  }
}

Graph::Vertex Graph::project(Vertex owner, const Feature& feature) {
  const auto& arcs = classes_[find(owner)].arcs;
  const auto arc = arcs.find(feature);
  return arc != arcs.end() ? arc->second : add(Sort::top());
}

Term Graph::term_at(Vertex root) {
  Term term;
  if (has_failed_) {
    return term;
  }
  constexpr std::size_t unnumbered = SIZE_MAX;
  std::vector<std::size_t> numbers(classes_.size(), unnumbered);
  std::vector<Vertex> order;
  const auto number = [&](Vertex vertex) {
    const Vertex representative = find(vertex);
    if (numbers[representative] == unnumbered) {
      numbers[representative] = order.size();
      order.push_back(representative);
    }
    return numbers[representative];
  };
  for (number(root); term.nodes.size() < order.size();) {
    taxonomy_.machine().poll();
    if (order.size() > Term::largest) {
      throw too_large();
    }
    const Class& source = classes_[order[term.nodes.size()]];
    term.nodes.push_back({.sort = source.sort});
    for (const auto& [feature, subterm] : source.arcs) {
      term.nodes.back().arcs.push_back({feature, number(subterm)});
    }
  }
  return term;
}

Term unify(const Term& a, const Term& b, Taxonomy& taxonomy) {
  Graph graph(taxonomy);
  const Graph::Vertex root = graph.add(a);
  graph.unify(root, graph.add(b));
  return graph.term_at(root);
}

Term project(const Term& term, const Feature& feature, Taxonomy& taxonomy) {
  Graph graph(taxonomy);
  return graph.term_at(graph.project(graph.add(term), feature));
}

} // namespace manuzio::osf
