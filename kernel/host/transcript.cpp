#include "transcript.hpp"

#include "command_line.hpp"
#include "results.hpp"

#include <algorithm>
#include <iterator>
#include <sstream>

namespace manuzio::host {
namespace {

/// Sentences, and what must hold of the last.
struct Exchange {
  std::size_t first_line = 1;
  std::string sentences;
  std::size_t expectation_line = 0;
  std::optional<std::string> result;
  std::optional<std::string> printed;
};

std::vector<std::string> lines_of(const std::string& text) {
  std::vector<std::string> lines;
  std::istringstream in(text);
  for (std::string line; std::getline(in, line);) {
    lines.push_back(line.substr(0, line.find_last_not_of(" \t") + 1));
  }
  return lines;
}

Arguments words_of(const std::string& text) {
  std::istringstream in(text);
  return {std::istream_iterator<std::string>(in), {}};
}

/// Empties the lines of prose, so that the others keep their numbers.
void keep_code_blocks(std::vector<std::string>& lines) {
  bool is_code = false;
  for (std::string& line : lines) {
    const bool is_fence = line.starts_with("```");
    is_code = is_fence ? line == "```manuzio" : is_code;
    if (is_fence || !is_code) {
      line.clear();
    }
  }
}

/// Where the expectation of a line starts, if it has one outside its strings.
std::size_t find_expectation(const std::string& line) {
  bool is_quoted = false;
  for (std::size_t i = 0; i < line.size(); ++i) {
    if (is_quoted && line[i] == '\\') {
      ++i;
    } else if (line[i] == '"') {
      is_quoted = !is_quoted;
    } else if (!is_quoted && (line.compare(i, 3, "#=>") == 0 || line.compare(i, 2, "#>") == 0)) {
      return i;
    }
  }
  return is_quoted ? line.rfind("#=>") : std::string::npos;
}

std::vector<Exchange> exchanges_of(const std::vector<std::string>& lines) {
  std::vector<Exchange> exchanges(1);
  for (std::size_t number = 1; number <= lines.size(); ++number) {
    const std::string& line = lines[number - 1];
    const std::size_t mark = find_expectation(line);
    const bool has_code = line.find_first_not_of(" \t") != mark || mark == std::string::npos;
    if (has_code && exchanges.back().expectation_line != 0) {
      exchanges.push_back({.first_line = number});
    }
    Exchange& exchange = exchanges.back();
    exchange.sentences += line.substr(0, mark) + "\n";
    if (mark != std::string::npos) {
      const bool is_result = line[mark + 1] == '=';
      const std::string text = line.substr(std::min(mark + (is_result ? 4 : 3), line.size()));
      std::optional<std::string>& expected = is_result ? exchange.result : exchange.printed;
      expected = expected.value_or("") + text + "\n";
      exchange.expectation_line = exchange.expectation_line != 0 ? exchange.expectation_line : number;
    }
  }
  return exchanges;
}

bool is_expected(const Error& error, const Exchange& exchange) {
  const Arguments words = words_of(exchange.result.value_or(""));
  // The words are sought in the report without its excerpt, which would hold every word of the program.
  Error bare = error;
  bare.place.excerpt.clear();
  const std::string report = bare.render();
  return !words.empty() && words.front() == name_of(error.kind) &&
         std::ranges::all_of(words,
                             [&](const std::string& word) { return report.find(word) != std::string::npos; });
}

/// Line ends and runs of spaces do not count, so that a long value can be laid out.
bool says_the_same(const std::string& expected, const std::string& found) {
  return std::ranges::count(expected, '\n') > 1 ? words_of(expected) == words_of(found) : expected == found;
}

/// All the sentences, or a mistake and those of the lines before it, whose names later exchanges may use.
std::pair<std::vector<Expression>, std::exception_ptr> parse_up_to_mistake(Interpreter& interpreter,
                                                                           const Source& source) {
  std::exception_ptr mistake;
  for (const Source* part = &source;;) {
    try {
      return {interpreter.parse(*part), mistake};
    } catch (const Error& error) {
      mistake = mistake ? mistake : std::current_exception();
      std::vector<std::string> lines = lines_of(part->text);
      if (lines.empty() || error.place.line <= source.first_line) {
        return {{}, mistake};
      }
      lines.resize(std::min(lines.size() - 1, error.place.line - source.first_line));
      std::string before;
      for (const std::string& line : lines) {
        before += line + "\n";
      }
      part = &interpreter.add_source(source.name, before, source.first_line);
    }
  }
}

/// What is wrong with the exchange, or nothing.
std::string try_exchange(Interpreter& interpreter, const std::string& path, const Exchange& exchange) {
  std::ostringstream printed;
  std::ostringstream shown;
  interpreter.set_output(printed);
  bool is_at_last = true;
  try {
    interpreter.machine().run([&] {
      const Source& source = interpreter.add_source(path, exchange.sentences, exchange.first_line);
      const auto [sentences, mistake] = parse_up_to_mistake(interpreter, source);
      Result result;
      for (const Expression& sentence : sentences) {
        is_at_last = !mistake && &sentence == &sentences.back();
        result = interpreter.run({sentence});
      }
      is_at_last = true;
      if (mistake) {
        std::rethrow_exception(mistake);
      }
      if (exchange.result) {
        write_result(interpreter, interpreter.dialect_of(source), result, shown);
      }
    });
    if (exchange.result && !says_the_same(*exchange.result, shown.str())) {
      return "  expected: " + *exchange.result + "     found: " + shown.str();
    }
  } catch (const Error& error) {
    if (!is_at_last || !is_expected(error, exchange)) {
      return (exchange.result ? "  expected: " + *exchange.result : "") + "     found: " + error.render();
    }
  }
  if (exchange.printed && lines_of(*exchange.printed) != lines_of(printed.str())) {
    return "  expected it to print:\n" + *exchange.printed + "  and it printed:\n" + printed.str();
  }
  return "";
}

} // namespace

int run_transcripts(Interpreter& model) {
  std::size_t expectations = 0;
  std::size_t failures = 0;
  for (const std::string& path : model.option_values("FILE")) {
    std::vector<std::string> lines = lines_of(model.read_source(path).text);
    if (path.ends_with(".md")) {
      keep_code_blocks(lines);
    }
    const auto first = std::ranges::find_if_not(lines, &std::string::empty);
    Arguments arguments = options_in(first != lines.end() ? *first : "");
    std::ranges::copy(options_given_to(model), std::back_inserter(arguments));
    Interpreter interpreter(configuration_from(arguments));
    if (const std::optional<int> status = read_command_line(interpreter, arguments, {}).status) {
      return *status;
    }
    chosen_format(interpreter);
    for (const Exchange& exchange : exchanges_of(lines)) {
      expectations += exchange.expectation_line != 0 ? 1 : 0;
      if (const std::string fault = try_exchange(interpreter, path, exchange); !fault.empty()) {
        ++failures;
        model.output() << path << ":" << std::max(exchange.expectation_line, exchange.first_line)
                       << ": failed\n"
                       << fault;
      }
    }
  }
  model.output() << expectations << (expectations == 1 ? " expectation, " : " expectations, ") << failures
                 << " failed\n";
  return failures == 0 ? 0 : 1;
}

} // namespace manuzio::host
