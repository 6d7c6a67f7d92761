// `Subject`, which is renewed now and then.

#include "subject.hpp"

#include <algorithm>

namespace manuzio::fuzz {

Subject::Subject(Capabilities capabilities, Options options)
    : configuration_(Configuration::load("standard")) {
  configuration_.steps.push_back({.enable = {{"dates"}}});
  configuration_.limits = {.seconds = 0.5, .bytes = std::size_t{256} << 20U};
  configuration_.capabilities = capabilities;
  configuration_.options = std::move(options);
  // libFuzzer must know of all the instrumented libraries before its first input.
  interpreter();
}

Interpreter& Subject::interpreter() {
  // An interpreter keeps every text that it has read.
  constexpr std::size_t most_uses = 1000;
  if (uses_++ % most_uses == 0) {
    interpreter_.emplace(configuration_);
    interpreter_->set_output(output_);
    interpreter_->on_warning([](const Warning& warning) { warning.render(); });
    interpreter_->load_all();
  }
  output_.str({});
  return *interpreter_;
}

void Subject::run(std::string name, std::string_view text) {
  Interpreter& host = interpreter();
  host.machine().run([&] {
    host.clear();
    const Source& source = host.add_source(std::move(name), std::string(text));
    const Dialect* dialect = host.dialect_of(source);
    host.run(host.parse(source), [&](const Sentence& /*sentence*/, const Result& result) {
      if (dialect != nullptr && dialect->show) {
        host.as_sentence(Effects::reads_storage, [&] { dialect->show(host, result, output_); });
      } else {
        host.show(result);
      }
    });
  });
}

void Subject::command(std::string_view name, const Options& options) {
  Interpreter& host = interpreter();
  for (const auto& [option, values] : options) {
    host.set_option(option, values);
  }
  std::ranges::find(host.extensions().subcommands, name, &Subcommand::name)->run(host);
}

bool accepts(FunctionRef<void()> work) {
  try {
    work();
    return true;
  } catch (const Error& error) {
    error.render();
    return false;
  }
}

} // namespace manuzio::fuzz
