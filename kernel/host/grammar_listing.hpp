// `manuzio grammar`: the syntax of the assembled language, as its bundles have registered it.
#pragma once

#include <manuzio/interpreter.hpp>

namespace manuzio::host {

int list_grammar(Interpreter& interpreter);

} // namespace manuzio::host
