// The program `manuzio`: it assembles the language that its arguments ask for, and runs a subcommand or the
// REPL.

#include "command_line.hpp"
#include "deadline.hpp"
#include "huge_pages.hpp"
#include "interruption.hpp"
#include "repl/repl.hpp"
#include "subcommands.hpp"
#include "terminal.hpp"

#include <csignal>
#include <iostream>

namespace manuzio::host {
namespace {

int run(const Arguments& arguments, Configuration configuration) {
  Interpreter interpreter(std::move(configuration));
  if (std::vector<Entry> tools = missing_tools(interpreter, arguments); !tools.empty()) {
    Configuration with_tools = interpreter.configuration();
    with_tools.steps.push_back({.enable = std::move(tools)});
    return run(arguments, std::move(with_tools));
  }
  const std::vector<Subcommand> built_in = built_in_subcommands();
  const Request request = read_command_line(interpreter, arguments, built_in);
  if (request.status) {
    return *request.status;
  }
  if (request.subcommand == nullptr) {
    return run_repl(interpreter);
  }
  if (request.subcommand->limits_each_program) {
    return request.subcommand->run(interpreter);
  }
  const std::jthread deadline = enforce_deadline(interpreter.machine().limits());
  int status = 0;
  interpreter.machine().run([&] {
    const Interruption::Target target(interpreter.machine());
    Interruption::catch_signals(Interruption::CtrlC::ends_process);
    status = request.subcommand->run(interpreter);
  });
  return status;
}

int run_reporting(const Arguments& arguments) {
  try {
    const int status = run(arguments, configuration_from(arguments));
    std::cout.flush();
    return status;
  } catch (const Error& error) {
    return report(error);
  } catch (const OutputClosed&) {
    return 0;
  } catch (const std::exception& fault) {
    return report(Error(ErrorKind::runtime, std::string("internal fault: ") + fault.what()));
  }
}

} // namespace
} // namespace manuzio::host

int main(int count, char** values) { // NOLINT(bugprone-exception-escape): only if reporting itself fails.
  manuzio::host::prefer_huge_pages();
  // A closed pipe or a file that is too large is then an error from `write`, and no signal.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  const manuzio::host::StandardOutput output;
  const int status = manuzio::host::run_reporting({values + 1, values + count});
  manuzio::host::Interruption::pass_on();
  return status;
}
