// The REPL's loop.
#pragma once

#include <manuzio/interpreter.hpp>

namespace manuzio::host {

/// Reads sentences and commands from standard input until it ends, and shows what each gives. Away from a
/// terminal the exit status says whether any failed.
int run_repl(Interpreter& interpreter);

} // namespace manuzio::host
