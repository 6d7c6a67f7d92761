// `manuzio compare`: where two languages disagree about the same programs.
#pragma once

#include <manuzio/interpreter.hpp>

namespace manuzio::host {

/// Each program runs in two interpreters of its own, with the options of `model`.
int compare_variants(Interpreter& model);

} // namespace manuzio::host
