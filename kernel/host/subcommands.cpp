#include "subcommands.hpp"

#include "comparison.hpp"
#include "grammar_listing.hpp"
#include "needed_bundles.hpp"
#include "results.hpp"
#include "transcript.hpp"

#include <iomanip>
#include <iostream>

namespace manuzio::host {
namespace {

const Source& standard_input(Interpreter& interpreter) {
  return interpreter.add_source("<stdin>", {std::istreambuf_iterator<char>(std::cin), {}});
}

const Source& file_argument(Interpreter& interpreter) {
  return program_at(interpreter, interpreter.option_values("FILE").at(0));
}

int eval(Interpreter& interpreter) {
  chosen_format(interpreter);
  const std::string text = interpreter.option_values("SOURCE").at(0);
  const Source& source = text == "-" ? standard_input(interpreter) : interpreter.add_source("<eval>", text);
  // It is never freed: the process ends next, and a large result takes a fifth of the time to take apart.
  static const Result* volatile last = nullptr;
  last = new Result(interpreter.run(interpreter.parse(source)));
  write_result(interpreter, interpreter.dialect_of(source), *last, interpreter.output());
  return 0;
}

int run_file(Interpreter& interpreter) {
  chosen_format(interpreter);
  const Source& source = file_argument(interpreter);
  const Dialect* dialect = interpreter.dialect_of(source);
  interpreter.run(interpreter.parse(source), [&](const Sentence& /*sentence*/, const Result& result) {
    if (dialect != nullptr && dialect->echoes) {
      write_result(interpreter, dialect, result, interpreter.output());
    }
  });
  return 0;
}

int check_file(Interpreter& interpreter) {
  const Source& source = file_argument(interpreter);
  if (interpreter.option("bundles")) {
    for (const std::string& bundle : bundles_needed_by(interpreter, source)) {
      interpreter.output() << bundle << "\n";
    }
    return 0;
  }
  const Dialect* dialect = interpreter.dialect_of(source);
  for (const Sentence& sentence : interpreter.check(interpreter.parse(source))) {
    if (dialect != nullptr && dialect->describe) {
      interpreter.output() << dialect->describe(sentence.code.type) << "\n";
    }
  }
  return 0;
}

void write_graph(const std::vector<Manifest>& bundles, std::ostream& out) {
  out << "digraph bundles {\n  rankdir=BT;\n  node [shape=box];\n";
  for (const Manifest& bundle : bundles) {
    out << "  " << std::quoted(bundle.name) << ";\n";
    for (const auto* requirements : {&bundle.required, &bundle.optional}) {
      for (const Manifest::Requirement& requirement : *requirements) {
        for (const Manifest& provider : bundles) {
          if (provider.answers_to(requirement.name)) {
            out << "  " << std::quoted(bundle.name) << " -> " << std::quoted(provider.name)
                << (requirements == &bundle.optional ? " [style=dashed];\n" : ";\n");
          }
        }
      }
    }
  }
  out << "}\n";
}

} // namespace

const Source& program_at(Interpreter& interpreter, const std::string& path) {
  return path == "-" ? standard_input(interpreter) : interpreter.read_source(path);
}

int list_bundles(Interpreter& interpreter) {
  // All the bundles are loaded, so that what is listed is known to work together.
  interpreter.load_all();
  if (interpreter.option("dot")) {
    write_graph(interpreter.bundles(), interpreter.output());
    return 0;
  }
  for (const Manifest& bundle : interpreter.bundles()) {
    interpreter.output() << std::left << std::setw(16) << bundle.name << " " << std::setw(7) << bundle.version
                         << " " << bundle.summary << "\n";
  }
  if (const std::deque<Hiding>& hidings = interpreter.extensions().hidings; !hidings.empty()) {
    interpreter.output() << "\nWhat is hidden:\n";
    for (const auto& [what, hider, hidden] : hidings) {
      interpreter.output() << "  " << code(hider) << " hides " << what << " of the shipped " << code(hidden)
                           << "\n";
    }
  }
  return 0;
}

std::vector<Subcommand> built_in_subcommands() {
  const Option file{.name = "FILE", .help = "A program, or - for standard input", .required = true};
  return {
      {.name = "run",
       .help = "Runs a program",
       .arguments = {file, {.name = "ARGUMENTS", .help = "For the program itself", .repeats = true}},
       .run = run_file},
      {.name = "eval",
       .help = "Runs sentences and prints the last one's value",
       .arguments = {{.name = "SOURCE", .help = "The sentences, or - for standard input", .required = true}},
       .run = eval},
      {.name = "check",
       .help = "Checks a program without running it",
       .arguments = {file},
       .options = {{.name = "bundles", .help = "Lists the bundles that it needs"}},
       .run = check_file},
      {.name = "test",
       .help = "Runs transcripts: programs whose #=> comments must hold",
       .arguments = {{.name = "FILE", .help = "The transcripts", .required = true, .repeats = true}},
       .run = run_transcripts,
       .limits_each_program = true},
      {.name = "bundles",
       .help = "Lists the enabled bundles in load order",
       .options = {{.name = "dot", .help = "Writes their graph for Graphviz"}},
       .run = list_bundles},
      {.name = "grammar",
       .help = "Prints the language's forms, precedence, overloads and keywords",
       .run = list_grammar},
      {.name = "compare",
       .help = "Runs programs in two variants, and lists the sentences that differ",
       .arguments = {{.name = "A", .help = "A variant, or a YAML file", .required = true},
                     {.name = "B", .help = "Another", .required = true},
                     {.name = "FILE",
                      .help = "The programs, or - for standard input",
                      .required = true,
                      .repeats = true}},
       .run = compare_variants,
       .limits_each_program = true},
  };
}

} // namespace manuzio::host
