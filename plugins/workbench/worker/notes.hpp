#pragma once

#include "places.hpp"

namespace manuzio::workbench {

/// The annotations that the desk's layer sees, of all that begins on `page`.
Json notes_on(const Desk& desk, const Spot& page);

} // namespace manuzio::workbench
