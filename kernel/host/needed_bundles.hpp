// `manuzio check --bundles`: the least language that a program is written in.
#pragma once

#include <manuzio/interpreter.hpp>

namespace manuzio::host {

/// The enabled bundles without which the program would be refused or mean something else, with all that they
/// require, in load order. It throws the program's error, if it has one.
std::vector<std::string> bundles_needed_by(Interpreter& interpreter, const Source& source);

} // namespace manuzio::host
