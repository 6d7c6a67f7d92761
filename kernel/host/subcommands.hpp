// `run`, `eval` and the other subcommands of the program itself.
#pragma once

#include <manuzio/interpreter.hpp>

namespace manuzio::host {

/// The text of a file, or of standard input for `-`.
const Source& program_at(Interpreter& interpreter, const std::string& path);

/// `manuzio bundles`.
int list_bundles(Interpreter& interpreter);

/// The subcommands that need no bundle.
std::vector<Subcommand> built_in_subcommands();

} // namespace manuzio::host
