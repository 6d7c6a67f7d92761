#include "conversation.hpp"

#include "display.hpp"
#include "interruption.hpp"
#include "reader.hpp"

#include <algorithm>
#include <iostream>

namespace manuzio::host {
namespace {

std::string spell_duration(std::chrono::duration<double> time) {
  std::array<char, 32> text{};
  const bool is_short = time.count() < 1;
  std::snprintf(text.data(), text.size(), is_short ? "%.1f ms" : "%.2f s",
                time.count() * (is_short ? 1000 : 1));
  return text.data();
}

} // namespace

Terminal Conversation::terminal() const {
  return present_terminal(rows);
}

void Conversation::answer(const Source& typed) {
  Interpreter& interpreter = environment.interpreter();
  const bool goes_on = continues(interpreter, previous, typed.text);
  if (goes_on && !previous_is_repeatable) {
    throw Error(ErrorKind::syntax, Place{typed.name, typed.first_line},
                "this goes on with the sentence before, which has already had its effect")
        .with_help("to go on in the next line, end a line with an operator or leave a bracket open");
  }
  // A sentence that goes on is run again, whole. If that fails, the next line can try afresh.
  const std::string begun = goes_on ? previous : "";
  const auto lines_before = static_cast<std::size_t>(std::ranges::count(begun, '\n'));
  const Source& source = interpreter.add_source(typed.name, begun + typed.text,
                                                std::max(typed.first_line, lines_before + 1) - lines_before);
  const Dialect* dialect = interpreter.dialect_of(source);

  const Interruption::Target target(interpreter.machine());
  for (const Expression& sentence : interpreter.parse(source)) {
    const auto start = std::chrono::steady_clock::now();
    previous = begun;
    interpreter.machine().run([&] {
      const auto [result, is_repeatable] = environment.run(sentence);
      previous = source.text.substr(sentence.span.begin);
      previous_is_repeatable = is_repeatable;
      display(interpreter, dialect, result, terminal());
    });
    if (shows_time) {
      std::cout << painted(terminal(), "2", spell_duration(std::chrono::steady_clock::now() - start)) << "\n";
    }
  }
}

} // namespace manuzio::host
