// Reads the program's arguments.
#pragma once

#include <manuzio/interpreter.hpp>

namespace manuzio::host {

using Arguments = std::vector<std::string>;

/// The language that the arguments ask for. It is read first, since the language decides what else they may
/// hold.
Configuration configuration_from(const Arguments& arguments);

/// The options of an interpreter's command line, without its arguments, to assemble another like it.
Arguments options_given_to(const Interpreter& interpreter);

/// The subcommand of a shipped bundle that requires nothing serves every variant that does not disable it.
/// This gives the bundles that the arguments ask for and that are not yet enabled.
std::vector<Entry> missing_tools(const Interpreter& interpreter, const Arguments& arguments);

/// What the command line asks to be done.
struct Request {
  /// The subcommand to run, or null for the REPL.
  const Subcommand* subcommand = nullptr;
  /// The exit status, if help has been shown or the usage was wrong.
  std::optional<int> status;
};

/// Sets the interpreter's options and arguments. The request is one of `built_in`, or of the bundles'
/// subcommands.
Request read_command_line(Interpreter& interpreter, const Arguments& arguments,
                          const std::vector<Subcommand>& built_in);

} // namespace manuzio::host
