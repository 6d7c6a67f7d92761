#pragma once

#include <manuzio/interpreter.hpp>

namespace manuzio::host {

/// `manuzio bundles`.
int list_bundles(Interpreter& interpreter);

/// The subcommands that need no bundle.
std::vector<Subcommand> built_in_subcommands();

} // namespace manuzio::host
