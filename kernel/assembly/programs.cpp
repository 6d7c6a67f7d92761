// The way of a program: text, expressions, checked sentences, results.

#include "assembly/state.hpp"
#include "loader/files.hpp"
#include "runtime/temporarily.hpp"
#include "syntax/text.hpp"
#include "typing/checker_state.hpp"

#include <manuzio/writer.hpp>

#include <algorithm>

namespace manuzio {

/// A checked program. What its sentences have declared is undone unless they are kept.
class Interpreter::Program {
public:
  using Declaration = State::Declaration;

  explicit Program(Interpreter& interpreter)
      : state_(interpreter.state()), checker_(*state_.checker->state_) {
    marks_.push_back(mark());
  }
  Program(const Program&) = delete;

  ~Program() {
    const Mark kept = marks_[kept_];
    for (; checker_.undoings.size() > kept.undoings; checker_.undoings.pop_back()) {
      checker_.undoings.back()();
    }
    state_.scopes.names.resize(kept.names);
  }

  void check(const std::vector<Expression>& program) {
    const Temporarily queue(checker_.pending, std::vector(program.rbegin(), program.rend()));
    while (!checker_.pending.empty()) {
      const Expression expression = std::move(checker_.pending.back());
      checker_.pending.pop_back();
      at(expression.span, [&] { sentences.push_back(check(expression)); });
      marks_.push_back(mark());
    }
  }

  /// Runs the next sentence, and keeps what it declares.
  Result run_next(Interpreter& interpreter) {
    const Sentence& sentence = sentences[kept_];
    Result result{.type = sentence.code.type};
    at(sentence.span, [&] {
      interpreter.as_sentence(sentence.effects, [&] {
        const Slots slots(state_.machine, sentence.frame_size);
        Frame frame{slots.data(), nullptr, state_.machine};
        result.value = sentence.code.node->value(frame);
      });
    });
    ++kept_;
    return result;
  }

  /// The names that the sentences have declared, where there were none before.
  std::vector<Declaration> declarations() const {
    std::vector<Declaration> declared;
    for (std::size_t i = 0; i < sentences.size(); ++i) {
      while (declared.size() < marks_[i + 1].names) {
        declared.push_back({state_.scopes.names[declared.size()], sentences[i].span});
      }
    }
    return declared;
  }

  static std::vector<Declaration> run_apart(Interpreter& interpreter, const Source& source) {
    State& state = interpreter.state();
    Checker::State& checker = *state.checker->state_;
    const Temporarily own_names(state.scopes.names, {});
    const Temporarily own_floor(state.scopes.floor, {});
    const Temporarily never_undone(checker.undoings, {});
    const Temporarily powerless(checker.confined, true);
    // Such a text cannot reach a repository, so the bundles' hooks have nothing to do.
    const Temporarily without_hooks(state.in_sentence, true);
    Program program(interpreter);
    program.check(Parser(interpreter, source).program());
    for (std::size_t i = 0; i < program.sentences.size(); ++i) {
      program.run_next(interpreter);
    }
    return program.declarations();
  }

  std::vector<Sentence> sentences;

private:
  struct Mark {
    std::size_t names;
    std::size_t undoings;
  };

  Mark mark() const { return {state_.scopes.names.size(), checker_.undoings.size()}; }

  void at(const Span& span, FunctionRef<void()> work) const {
    try {
      work();
    } catch (Error& error) {
      error.locate(span);
      state_.spelling.in(span.source).respell(error);
      throw;
    }
  }

  Sentence check(const Expression& expression) {
    const Temporarily own_frame(state_.scopes.frames, std::vector<Scopes::FrameLayout>(1));
    Typed code = checker_.check(*state_.checker, expression, Checker::State::Setting::top_level);
    Effects effects = code.node->effects();
    if (has_any(effects, Effects::calls)) {
      effects = effects | checker_.latent_effects;
    }
    for (const auto& pass : state_.passes) {
      code.node = pass(code.node);
    }
    return {expression.span, std::move(code), state_.scopes.frames.front().size, effects};
  }

  State& state_;
  Checker::State& checker_;
  /// What had been declared before the first sentence, and after each.
  std::vector<Mark> marks_;
  std::size_t kept_ = 0;
};

namespace {

void run_preambles(Interpreter& interpreter) {
  std::deque<Interpreter::State::Preamble>& preambles = interpreter.state().preambles;
  // NOLINTNEXTLINE(modernize-loop-convert): one may load a bundle that adds another.
  for (std::size_t i = 0; i < preambles.size(); ++i) {
    if (!std::exchange(preambles[i].has_run, true)) {
      try {
        const Temporarily inside(interpreter.state().in_preamble, true);
        interpreter.run(preambles[i].sentences());
      } catch (...) {
        preambles[i].has_run = false;
        throw;
      }
    }
  }
}

const Source& keep(Interpreter& interpreter, Source source) {
  Interpreter::State& state = interpreter.state();
  clean(source);
  // What a bundle reads while it sets itself up is its own text.
  if (!state.registering.empty() || state.in_preamble) {
    source.outlook.has_standard_keywords = true;
  }
  for (const Manifest& bundle : interpreter.bundles()) {
    const auto is_needed = [&](const Manifest* unready) {
      return state.catalogue.depends_on(bundle, unready->name);
    };
    if (standing_of(bundle, &source) != Standing::unseen &&
        (!state.registries.contains(&bundle) || state.failures.contains(&bundle)) &&
        is_mentioned(bundle, source.text, state.spelling.in(&source)) &&
        std::ranges::none_of(state.registering, is_needed)) {
      state.load(interpreter, bundle);
    }
  }
  return state.sources.emplace_back(std::move(source));
}

void run_in_hooks(Interpreter::State& state, std::size_t first, Effects effects, FunctionRef<void()> work) {
  if (first == state.hooks.size()) {
    return work();
  }
  state.hooks[first](effects, [&] { run_in_hooks(state, first + 1, effects, work); });
}

} // namespace

std::vector<Interpreter::State::Declaration> Interpreter::State::run_apart(Interpreter& interpreter,
                                                                           const Source& source) {
  std::vector<Declaration> declared;
  machine.run([&] { declared = Program::run_apart(interpreter, source); });
  return declared;
}

void Interpreter::State::check_singly(Interpreter& interpreter,
                                      FunctionRef<void(FunctionRef<void(const Expression&)>)> work) {
  machine.run([&] {
    run_preambles(interpreter);
    Program checked(interpreter);
    work([&](const Expression& sentence) { checked.check(std::vector{sentence}); });
  });
}

const Source& Interpreter::add_source(std::string name, std::string text, std::size_t first_line) {
  return keep(*this, {std::move(name), std::move(text), first_line});
}

const Source& Interpreter::add_source(std::string name, std::string text, Outlook outlook) {
  return keep(*this, {.name = std::move(name), .text = std::move(text), .outlook = std::move(outlook)});
}

const Source& Interpreter::read_source(const std::string& path) {
  return add_source(path, read_file(path, ErrorKind::runtime));
}

const Dialect* Interpreter::dialect_of(const Source& source) {
  const std::deque<Dialect>& dialects = state_->extensions.dialects;
  std::string extension = source.name.substr(std::min(source.name.rfind('.'), source.name.size()));
  for (char& letter : extension) {
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  }
  load_offering(Manifest::Offer::file_types, extension);
  if (const auto found = std::ranges::find(dialects, extension, &Dialect::extension);
      found != dialects.end() && !extension.empty()) {
    return &*found;
  }
  if (const Manifest* bundle = find_disabled(Manifest::Offer::file_types, extension)) {
    Error error = not_enabled(ErrorKind::syntax, extension, *bundle);
    error.place = {source.name};
    throw error;
  }

  const Entry& name = state_->configuration.dialect;
  if (name.text.empty()) {
    return nullptr;
  }
  load_all();
  const auto found = std::ranges::find(dialects, name.text, &Dialect::name);
  if (found == dialects.end()) {
    throw Error(ErrorKind::config, name.place, "no enabled bundle has the dialect " + code(name.text));
  }
  return &*found;
}

std::vector<Expression> Interpreter::parse(const Source& source) {
  std::vector<Expression> program;
  machine().run([&] {
    const Dialect* dialect = dialect_of(source);
    try {
      program = dialect != nullptr ? dialect->parse(*this, source) : Parser(*this, source).program();
    } catch (Error& error) {
      if (dialect == nullptr) {
        state_->spelling.in(&source).respell(error);
      }
      throw;
    }
  });
  return program;
}

Result Interpreter::run(const std::vector<Expression>& program, Observer observe) {
  Result result;
  machine().run([&] {
    run_preambles(*this);
    Program checked(*this);
    checked.check(program);
    for (const Sentence& sentence : checked.sentences) {
      result = checked.run_next(*this);
      observe(sentence, result);
    }
  });
  return result;
}

Result Interpreter::run(const std::vector<Expression>& program) {
  return run(program, [](const Sentence& /*sentence*/, const Result& /*result*/) {});
}

Result Interpreter::evaluate(std::string text) {
  return run(parse(add_source("<text>", std::move(text))));
}

std::vector<Sentence> Interpreter::check(const std::vector<Expression>& program) {
  std::vector<Sentence> sentences;
  machine().run([&] {
    run_preambles(*this);
    Program checked(*this);
    checked.check(program);
    sentences = std::move(checked.sentences);
  });
  return sentences;
}

void Interpreter::as_sentence(Effects effects, FunctionRef<void()> work) {
  if (state_->in_sentence) {
    return work();
  }
  const Temporarily inside(state_->in_sentence, true);
  machine().run([&] { run_in_hooks(*state_, 0, effects, work); });
}

std::string Interpreter::show(const Result& result) {
  std::string text;
  as_sentence(Effects::reads_storage,
              [&] { text = printed(machine(), result.value) + " : " + result.type.text(); });
  return text;
}

void Interpreter::clear() {
  machine().run([&] {
    for (auto& undoings = checker().state_->undoings; !undoings.empty(); undoings.pop_back()) {
      undoings.back()();
    }
    state_->scopes.names.clear();
  });
  for (State::Preamble& preamble : state_->preambles) {
    preamble.has_run = false;
  }
}

} // namespace manuzio
