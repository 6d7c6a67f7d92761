// Reads a network from its edges, and registers what measures it and what writes it.

#include "graphs.hpp"

#include <sequences/numbering.hpp>

namespace manuzio::graphs {

Network::Network(const Machine& machine, const sequences::Sequence& edges, Type node)
    : allowance(edges.size() * (sizeof(ends[0]) + 2 * sizeof(Value))) {
  sequences::Numbering numbering(node);
  const auto index_of = [&](const Value& edge, std::string_view end) {
    if (edge.is_nil() || edge.as<records::Record>()[end].is_nil()) {
      throw Error(ErrorKind::null_value,
                  "edge " + std::to_string(ends.size() + 1) + " has nil for " + code(end));
    }
    const Value& name = edge.as<records::Record>()[end];
    const std::size_t index = numbering.number(name);
    if (index == nodes.size()) {
      nodes.push_back(name);
    }
    return index;
  };
  edges.each([&](const Value& edge) {
    machine.poll();
    const std::size_t first = index_of(edge, "a");
    ends.emplace_back(first, index_of(edge, "b"));
    return true;
  });
}

} // namespace manuzio::graphs

void manuzio::register_bundle(Registry& registry) {
  graphs::define_centrality(registry);
  registry.add(Format{"graphml", graphs::write_graphml});
}
