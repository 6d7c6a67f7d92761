#pragma once

#include <manuzio/interpreter.hpp>

namespace manuzio::host {

/// The subcommands that need no bundle.
std::vector<Subcommand> built_in_subcommands();

} // namespace manuzio::host
