// What the tab key offers in the REPL.
#pragma once

#include "line_editor/line_editor.hpp"

#include <manuzio/interpreter.hpp>

namespace manuzio::host {

/// The commands, keywords, names, types or fields that could end the text before the cursor.
Completions complete(Interpreter& interpreter, std::string_view before);

} // namespace manuzio::host
