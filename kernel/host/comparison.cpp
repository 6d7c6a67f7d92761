#include "comparison.hpp"

#include "command_line.hpp"
#include "results.hpp"
#include "subcommands.hpp"

#include <manuzio/survey.hpp>
#include <manuzio/utf8.hpp>

#include <algorithm>
#include <array>
#include <sstream>

namespace manuzio::host {
namespace {

/// What came of one sentence.
struct Outcome {
  /// `value : Type`, or the kind and the message of an error.
  std::string result;
  std::string printed;
  bool has_failed = false;

  bool operator==(const Outcome&) const = default;
};

/// By the offsets at which their sentences begin.
using Outcomes = std::map<std::size_t, Outcome>;

Outcome outcome_of(Interpreter& interpreter, const Source& source, const ParsedSentence& sentence) {
  std::ostringstream printed;
  std::ostringstream shown;
  std::optional<Error> error = sentence.error;
  interpreter.set_output(printed);
  try {
    if (!error) {
      interpreter.machine().run([&] {
        write_result(interpreter, interpreter.dialect_of(source), interpreter.run({sentence.expression}),
                     shown);
      });
    }
  } catch (const Error& thrown) {
    error = thrown;
  }
  if (error) {
    return {std::string(name_of(error->kind)) + ": " + error->message, printed.str(), true};
  }
  return {shown.str(), printed.str()};
}

Outcomes run_in(const std::string& variant, const Interpreter& model, const Source& program) {
  Arguments arguments = options_in(program.text);
  std::ranges::copy(options_given_to(model), std::back_inserter(arguments));
  arguments.push_back("--config=" + variant);
  Configuration configuration = configuration_from(arguments);
  configuration.capabilities = Capabilities::output | Capabilities::files | Capabilities::open_storage;
  configuration.diverts_files = true;
  Interpreter interpreter(std::move(configuration));
  if (read_command_line(interpreter, arguments, {}).status) {
    throw Error(ErrorKind::config, Place{program.name, 1}, "these options cannot be used");
  }
  interpreter.on_warning([](const Warning& /*warning*/) {});
  chosen_format(interpreter);
  interpreter.run({}); // A repository that is missing is no difference between the two.

  const Source& source = interpreter.add_source(program.name, program.text);
  Outcomes outcomes;
  for (const ParsedSentence& sentence : parse_leniently(interpreter, source)) {
    outcomes[sentence.span.begin] = outcome_of(interpreter, source, sentence);
  }
  return outcomes;
}

/// One short line of a text. If it must be cut, it is about the place where it departs from `other`.
std::string excerpt(std::string text, std::string_view other = {}) {
  constexpr std::size_t most = 100;
  const auto same = static_cast<std::size_t>(std::ranges::mismatch(text, other).in1 - text.begin());
  text.resize(text.find_last_not_of('\n') + 1);
  if (same > most / 2 && text.size() > most) {
    text.replace(0, characters_within(text, same - most / 4).size(), "…");
  }
  std::string line;
  for (const char byte : characters_within(text, most)) {
    line += byte == '\n' ? "\\n" : std::string(1, byte);
  }
  return text.size() > most ? line + "…" : line;
}

std::string describe(const Outcome& outcome, const Outcome& other) {
  std::string result = excerpt(outcome.result, other.result);
  if (outcome.printed == other.printed) {
    return result;
  }
  return result + ", and it printed " +
         (outcome.printed.empty() ? "nothing" : excerpt(outcome.printed, other.printed));
}

struct Tally {
  std::size_t sentences = 0;
  std::size_t differences = 0;
  std::size_t shared_failures = 0;
};

void compare(Interpreter& model, const Source& program, Tally& tally) {
  const std::array variants{model.option_values("A").at(0), model.option_values("B").at(0)};
  std::array outcomes{run_in(variants[0], model, program), run_in(variants[1], model, program)};
  // The two may part the text into sentences differently.
  for (const std::size_t side : {0U, 1U}) {
    for (const auto& [offset, outcome] : outcomes.at(side)) {
      outcomes.at(1 - side).try_emplace(offset, Outcome{"it is a part of the sentence before"});
    }
  }
  const std::size_t width = std::max(count_characters(variants[0]), count_characters(variants[1])) + 2;
  for (const auto& [offset, first] : outcomes[0]) {
    const Outcome& second = outcomes[1].at(offset);
    ++tally.sentences;
    if (first == second) {
      tally.shared_failures += first.has_failed ? 1 : 0;
      continue;
    }
    ++tally.differences;
    const Place place = Span{&program, offset, offset}.place();
    const std::string line = program.text.substr(offset, program.text.find('\n', offset) - offset);
    model.output() << place.file << ":" << place.line << ":" << place.column << ": " << excerpt(line) << "\n";
    for (const std::size_t side : {0U, 1U}) {
      model.output() << "  " << variants.at(side)
                     << std::string(width - count_characters(variants.at(side)), ' ')
                     << (side == 0 ? describe(first, second) : describe(second, first)) << "\n";
    }
  }
}

} // namespace

int compare_variants(Interpreter& model) {
  Tally tally;
  for (const std::string& path : model.option_values("FILE")) {
    compare(model, program_at(model, path), tally);
  }
  model.output() << tally.sentences << (tally.sentences == 1 ? " sentence, " : " sentences, ")
                 << tally.differences << (tally.differences == 1 ? " differs" : " differ");
  if (tally.shared_failures > 0) {
    model.output() << ", " << tally.shared_failures << (tally.shared_failures == 1 ? " fails" : " fail")
                   << " alike in both";
  }
  model.output() << "\n";
  return tally.differences == 0 ? 0 : 1;
}

} // namespace manuzio::host
