// The annotations that are shown on a page of text.
#pragma once

#include "places.hpp"

namespace manuzio::workbench {

/// Those that the job's layer sees and that touch the page, and the links between passages that lead to it.
Json notes_on(const JobContext& context, const Spot& page);

} // namespace manuzio::workbench
