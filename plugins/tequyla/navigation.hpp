// Paths. As in XPath, what they select comes in the order of its document, and once.
#pragma once

#include "forest.hpp"
#include "query.hpp"

namespace manuzio::tequyla {

/// The trees among `items`, in order and each once. Documents keep the order in which they first appear.
/// A match point is its `matchpoint` element, and an atom is left out.
std::vector<Location> in_document_order(Items items, const Machine& machine);

/// Leaves out the elements that lie inside others, from locations in document order.
void keep_outermost(std::vector<Location>& locations);

void follow(const Step& step, Items source, Forest& selected, const Machine& machine);
void choose(const Positions& positions, Items source, Forest& chosen);

} // namespace manuzio::tequyla
