// Works backwards through a pattern to find, for a whole page at once, where each state may match.
#pragma once

#include "page_reader.hpp"

namespace manuzio::matcher {

/// Fills `Page::outlooks`. `gapped` are the pieces of the scope that a gap may follow, by their ends.
void survey(Page& page, const Automaton& automaton, PageReader& reader, std::span<const Stretch> gapped);

/// Where the chain that begins with `first` lies wholly in the page. Null if its units must each be tested.
const Bits* chain_starts(Page& page, const State& first);

/// The steps from `first` to their `leave` as a *track*: units and runs of them, where no unit of the page
/// could both go on with a run and begin what follows it. There is then one way to go from each start. Else
/// empty.
std::span<const Leg> track_of(Page& page, const State& first);

/// The pieces of the objects that a step of `within` selects.
const Zones& zones_of(Page& page, const State& within);

} // namespace manuzio::matcher
