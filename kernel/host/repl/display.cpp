#include "display.hpp"

#include "results.hpp"
#include "terminal.hpp"

#include <manuzio/utf8.hpp>
#include <manuzio/writer.hpp>

#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <iostream>
#include <sstream>

namespace manuzio::host {
namespace {

const Renderer* best_renderer(const Interpreter& interpreter, Type type) {
  const Renderer* best = nullptr;
  for (const Renderer& renderer : interpreter.extensions().renderers) {
    if ((best == nullptr || renderer.rank > best->rank) && renderer.applies(type)) {
      best = &renderer;
    }
  }
  return best;
}

} // namespace

Terminal present_terminal(std::size_t rows) {
  constexpr std::size_t ample = 1000;
  Terminal terminal{.rows = rows, .colour = wants_colour(STDOUT_FILENO)};
  if (winsize size{}; ioctl(STDOUT_FILENO, TIOCGWINSZ, &size) != 0) {
    terminal.columns = ample;
  } else if (size.ws_col > 0) {
    terminal.columns = size.ws_col;
  }
  return terminal;
}

std::string painted(const Terminal& terminal, std::string_view style, std::string_view text) {
  return terminal.colour ? "\x1b[" + std::string(style) + "m" + std::string(text) + "\x1b[0m"
                         : std::string(text);
}

std::string abridged(Machine& machine, const Value& value, const Terminal& terminal) {
  std::ostringstream out;
  Printer printer(machine, out);
  printer.most_elements = terminal.rows;
  printer << value;

  // The end stays, since that is where a collection gives its count.
  constexpr std::size_t bytes_a_row = 100;
  constexpr std::size_t kept_end = 30;
  const std::string_view text = out.view();
  if (text.size() <= terminal.rows * bytes_a_row + 2 * kept_end) {
    return std::string(text);
  }
  const auto* from = std::find_if(text.begin() + terminal.rows * bytes_a_row, text.end(), starts_character);
  const auto* to = std::find_if(text.end() - kept_end, text.end(), starts_character);
  const std::string gap =
      " … " + std::to_string(std::count_if(from, to, starts_character)) + " more characters … ";
  return std::string(text.begin(), from) + painted(terminal, "2", gap) + std::string(to, text.end());
}

void display(Interpreter& interpreter, const Dialect* dialect, const Result& result,
             const Terminal& terminal) {
  if (!result.type || chosen_format(interpreter) != nullptr || (dialect != nullptr && dialect->show)) {
    return write_result(interpreter, dialect, result, std::cout);
  }
  interpreter.as_sentence(Effects::reads_storage, [&] {
    if (const Renderer* renderer = best_renderer(interpreter, result.type);
        renderer != nullptr && !result.value.is_nil()) {
      renderer->render(interpreter, result, terminal, std::cout);
    } else {
      std::cout << abridged(interpreter.machine(), result.value, terminal) +
                       painted(terminal, "36", " : " + result.type.text()) + "\n";
    }
  });
}

} // namespace manuzio::host
