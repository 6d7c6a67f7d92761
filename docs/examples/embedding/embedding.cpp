// Two languages in one process.

#include <manuzio/interpreter.hpp>

#include <iostream>

int main() try {
  manuzio::Configuration guarded = manuzio::Configuration::load("standard");
  guarded.capabilities = manuzio::Capabilities::none;
  guarded.limits.seconds = 5;
  manuzio::Interpreter language(guarded);
  manuzio::Interpreter calculator(manuzio::Configuration::load("calculator"));

  language.evaluate("let squares = select n * n from n in [1, 2, 3]");
  std::cout << language.show(language.evaluate("squares")) << "\n";
  std::cout << calculator.evaluate("6 * 7").value.as_integer() << "\n";

  calculator.evaluate("let n = 1");
} catch (const manuzio::Error& error) {
  std::cout << error.render();
}
