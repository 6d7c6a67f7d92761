#pragma once

#include <manuzio/interpreter.hpp>

namespace manuzio::host {

/// Reads sentences from standard input until it ends, and shows what each gives.
int run_repl(Interpreter& interpreter);

} // namespace manuzio::host
