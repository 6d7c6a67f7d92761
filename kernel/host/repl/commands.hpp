#pragma once

#include "conversation.hpp"

namespace manuzio::host {

/// The REPL's own and the bundles', without the colon.
std::vector<std::string> command_names(const Interpreter& interpreter);

/// Carries out a line such as `:type 1 + 1`.
void obey(Conversation& conversation, const Source& line);

} // namespace manuzio::host
