#include "session.hpp"

#include "questions.hpp"

#include <algorithm>
#include <chrono>

namespace manuzio::osf {
namespace {

/// A generated taxonomy can have thousands, which would bury the results.
constexpr std::size_t most_warnings = 20;

std::filesystem::path resolved(const std::filesystem::path& path) {
  std::error_code ignored;
  return std::filesystem::weakly_canonical(path, ignored);
}

} // namespace

Session::Session(Interpreter& interpreter, const strings::Strings& strings)
    : interpreter_(interpreter), strings_(strings),
      state_{.taxonomy = std::make_shared<Taxonomy>(interpreter.machine())} {}

void Session::Run::print(std::string_view lines) {
  outcome.allowance.add(lines.size());
  outcome.printed += lines;
}

Outcome Session::check(const std::shared_ptr<const Program>& program, bool echoes) {
  interpreter_.checker().on_undo([this, state = state_, mark = taxonomy().mark()] {
    state_ = state;
    taxonomy().undo(mark);
  });
  Run run{echoes};
  perform(program, run);
  taxonomy().encode();
  report_warnings();
  return std::move(run.outcome);
}

Term Session::read(std::string_view text) {
  const Source source{"", std::string(text) + "\n}"};
  try {
    const auto program = parse({&source}, true, interpreter_.machine(), strings_);
    const auto& statements = program->statements;
    if (statements.size() != 1 || statements[0].kind != Statement::Kind::expression ||
        program->end != source.text.size()) {
      throw Error(ErrorKind::syntax, "expected one expression");
    }
    record_sorts(statements[0]);
    return evaluate(*statements[0].right[0], resolve(statements[0], state_.definitions), taxonomy());
  } catch (const Error& error) {
    if (error.kind != ErrorKind::syntax && error.kind != ErrorKind::semantic) {
      throw Error(error.kind, error.message);
    }
    throw Error(ErrorKind::runtime, strings_.quote(text) + " is no term: " + error.message);
  }
}

void Session::perform(const std::shared_ptr<const Program>& program, Run& run) {
  interpreter_.machine().check_stack();
  programs_.push_back(program);
  for (const Statement& statement : program->statements) {
    try {
      interpreter_.machine().poll();
      perform(statement, run);
    } catch (Error& error) {
      error.locate(statement.span);
      throw;
    }
  }
}

void Session::perform(const Statement& statement, Run& run) {
  switch (statement.kind) {
  case Statement::Kind::declaration:
    return declare(statement);
  case Statement::Kind::definition:
    record_sorts(statement);
    definitions_.push_back({statement, resolve(statement, state_.definitions)});
    state_.definitions[statement.left[0]->name] = &definitions_.back();
    return;
  case Statement::Kind::expression:
    return compute(statement, run);
  case Statement::Kind::pragma:
    return obey(statement, run);
  }
}

void Session::record_sorts(const Statement& statement) const {
  for (const Formula* mention : statement.mentions) {
    if (const Name* name = mention->sort.name()) {
      taxonomy().record(name->text);
    }
  }
}

void Session::declare(const Statement& declaration) const {
  for (const Formula* below : declaration.left) {
    for (const Formula* above : declaration.right) {
      interpreter_.machine().poll();
      taxonomy().declare({below->sort.name()->text, above->sort.name()->text},
                         below->span.through(above->span));
    }
  }
}

void Session::compute(const Statement& expression, Run& run) {
  record_sorts(expression);
  taxonomy().encode();
  const auto start = std::chrono::steady_clock::now();
  run.outcome.value = evaluate(*expression.right[0], resolve(expression, state_.definitions), taxonomy());
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;

  const std::string line = spell(run.outcome.value, strings_) + "\n";
  state_.last = expression.span.text();
  std::ranges::replace(state_.last, '\n', ' ');
  state_.last += " = " + line;
  if (run.echoes && !state_.is_mute) {
    run.print(line);
  }
  if (state_.is_timed) {
    run.print("// " + std::to_string(taken.count()) + " s\n");
  }
}

void Session::obey(const Statement& pragma, Run& run) {
  const std::string_view name = pragma.pragma.text;
  if (name == "%include") {
    return include(*pragma.left[0], run);
  }
  record_sorts(pragma);
  if (const auto lines = answer(pragma, taxonomy(), strings_)) {
    return run.print(*lines);
  }
  if (name == "%encode") {
    taxonomy().encode();
  } else if (name == "%last") {
    run.print(state_.last);
  } else if (name == "%mute") {
    state_.is_mute = !state_.is_mute;
  } else if (name == "%timing") {
    state_.is_timed = !state_.is_timed;
  } else if (name == "%clear") {
    report_warnings();
    state_.taxonomy = std::make_shared<Taxonomy>(interpreter_.machine());
    state_.definitions.clear();
  } else if (name != "%automatic" && name != "%extend") { // What these two allow is always allowed.
    std::vector<std::string> names = question_names();
    names.insert(names.end(),
                 {"%include", "%encode", "%last", "%mute", "%timing", "%clear", "%automatic", "%extend"});
    throw Error(ErrorKind::semantic, pragma.pragma.span, "there is no pragma " + code(name))
        .with_nearest(name, names);
  }
  expect_arguments(pragma, 0, 0);
}

void Session::include(const Formula& file, Run& run) {
  interpreter_.checker().need(Capabilities::files, file.span);
  const std::filesystem::path includer = file.span.source->name;
  const std::filesystem::path path = includer.parent_path() / file.name;
  if (std::error_code ignored; !std::filesystem::is_regular_file(path, ignored)) {
    throw Error(ErrorKind::semantic, file.span, "there is no file " + code(path.string()));
  }
  run.including.push_back(resolved(includer));
  if (std::ranges::count(run.including, resolved(path)) > 0) {
    throw Error(ErrorKind::semantic, file.span, code(path.string()) + " includes itself");
  }
  perform(parse({&interpreter_.read_source(path)}, false, interpreter_.machine(), strings_), run);
  run.including.pop_back();
}

void Session::report_warnings() const {
  const std::vector<Redundancy> found = taxonomy().take_redundancies();
  for (std::size_t i = 0; i < std::min(found.size(), most_warnings); ++i) {
    interpreter_.warn({"redundant declaration: " + found[i].message, found[i].span.place()});
  }
  if (found.size() > most_warnings) {
    interpreter_.warn({std::to_string(found.size() - most_warnings) + " more redundant declarations"});
  }
}

} // namespace manuzio::osf
