#include "repl.hpp"

#include "results.hpp"
#include "terminal.hpp"

#include <iostream>

namespace manuzio::host {

int run_repl(Interpreter& interpreter) {
  int status = 0;
  std::string text;
  for (std::string line; std::getline(std::cin, line);) {
    text += line + "\n";
    try {
      const Source& source = interpreter.add_source("<stdin>", text);
      interpreter.run(interpreter.parse(source), [&](const Sentence& /*sentence*/, const Result& result) {
        write_result(interpreter, interpreter.dialect_of(source), result, std::cout);
      });
    } catch (const Error& error) {
      if (error.incomplete && std::cin.peek() != EOF) {
        continue;
      }
      status = report(error);
    }
    text.clear();
  }
  return status;
}

} // namespace manuzio::host
