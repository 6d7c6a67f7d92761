// The workbench's two subcommands.
#pragma once

#include <manuzio/interpreter.hpp>

#include <filesystem>

namespace manuzio::workbench {

/// `manuzio serve`. It returns when the process is interrupted or told to end.
int serve(Interpreter& interpreter);

/// `manuzio accounts`.
int manage_accounts(Interpreter& interpreter);

/// The whole path of the repository that the command line names. It need not exist yet, but it is a
/// DatabaseError if its folder does not, or if the file is there and does not open.
std::filesystem::path served_repository(const Interpreter& interpreter);

} // namespace manuzio::workbench
