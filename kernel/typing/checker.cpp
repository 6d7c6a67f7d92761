// `Checker`: gives an expression its type, and fits it to the type that is wanted.

#include "assembly/state.hpp"
#include "runtime/temporarily.hpp"
#include "syntax/text.hpp"
#include "typing/checker_state.hpp"
#include "vocabulary/watcher.hpp"

#include <algorithm>

namespace manuzio {
namespace {

bool meets_demand(Type found, Type wanted) {
  Subtyping demand(true);
  if (!demand.holds(found, wanted)) {
    return false;
  }
  demand.commit();
  return true;
}

Error with_hint(Error error, const Interpreter& interpreter, Type a, Type b) {
  for (const auto& [one, other, advice] : interpreter.state().clash_hints) {
    if ((a == one && b == other) || (a == other && b == one)) {
      error.help = advice;
    }
  }
  return error;
}

std::optional<Typed> adapt(Checker& checker, const Typed& found, Type wanted) {
  for (const auto& adaptation : checker.interpreter().state().adaptations) {
    if (std::optional<Typed> adapted = adaptation(checker, found, wanted);
        adapted && adapted->type.is_subtype_of(wanted)) {
      return adapted;
    }
  }
  return std::nullopt;
}

void collect_parameters(Type type, std::vector<Type>& parameters) {
  if (!type.constructor().witness().empty() && std::ranges::find(parameters, type) == parameters.end()) {
    parameters.push_back(type);
  }
  for (const TypePart& part : type.parts()) {
    collect_parameters(part.type, parameters);
  }
}

} // namespace

Typed Checker::State::check(Checker& checker, const Expression& expression, Setting here) {
  interpreter.machine().check_stack();
  interpreter.machine().poll();
  const Temporarily now(setting, here);
  // What an operand declares may never be set, so its names end with it.
  std::optional<Scope> own_scope;
  if (here == Setting::operand) {
    own_scope.emplace(checker);
  }
  Watcher* watcher = interpreter.state().watcher;
  Typed checked =
      watcher != nullptr ? watcher->check(expression) : (*expression.check)(checker, expression.span);
  if (confined && has_any(checked.node->effects(), Effects::outside | Effects::writes_storage)) {
    checker.need(Capabilities::all, expression.span);
  }
  return checked;
}

Checker::Checker(Interpreter& interpreter) : state_(new State{interpreter, interpreter.state().scopes}) {}

Checker::~Checker() = default;

Interpreter& Checker::interpreter() const {
  return state_->interpreter;
}

Typed Checker::check(const Expression& expression) {
  return state_->check(*this, expression, State::Setting::operand);
}

Typed Checker::check_block(const std::vector<Expression>& sentences, const Span& span) {
  const Scope scope(*this);
  Type type;
  Nodes steps;
  for (const Expression& sentence : sentences) {
    Typed checked = state_->check(*this, sentence, State::Setting::sentence);
    type = checked.type;
    steps.push_back(std::move(checked.node));
  }
  return {type, steps_node(std::move(steps), span)};
}

Type Checker::resolve(const TypeExpression& type) {
  return (*type.resolve)(*this);
}

NodePtr Checker::require(const Typed& found, Type wanted) {
  if (meets_demand(found.type, wanted)) {
    return found.node;
  }
  if (const std::optional<Typed> converted = convert(found);
      converted && meets_demand(converted->type, wanted)) {
    return converted->node;
  }
  if (const std::optional<Typed> adapted = adapt(*this, found, wanted)) {
    return adapted->node;
  }
  throw with_hint(type_clash(found.node->span(), found.type, wanted), interpreter(), found.type, wanted);
}

bool Checker::fits(const Typed& found, Type wanted) {
  return found.type.is_subtype_of(wanted) || convert(found).value_or(found).type.is_subtype_of(wanted) ||
         adapt(*this, found, wanted);
}

Type Checker::more_general(Type first, Type second, const Span& span) {
  if (second.is_subtype_of(first)) {
    return first;
  }
  if (first.is_subtype_of(second)) {
    return second;
  }
  if (meets_demand(second, first)) {
    return first;
  }
  throw with_hint(type_clash(span, second, first), interpreter(), first, second);
}

std::optional<Typed> Checker::convert(const Typed& found) {
  for (const auto& conversion : state_->interpreter.state().conversions) {
    if (std::optional<Typed> converted = conversion(*this, found)) {
      return converted;
    }
  }
  return std::nullopt;
}

Typed Checker::apply(std::string_view form, Application application) {
  const Overloads& overloads = state_->interpreter.state().overloads;
  const auto use = [&](const Overload& overload) {
    if (Watcher* watcher = interpreter().state().watcher) {
      watcher->uses(*overload.bundle, application.span);
    }
    return overload.check(*this, application);
  };
  if (const Overload* overload = overloads.choose(form, application)) {
    return use(*overload);
  }
  const std::vector<Typed> operands = application.operands;
  for (Typed& operand : application.operands) {
    operand = convert(operand).value_or(operand);
  }
  if (const Overload* overload = overloads.choose(form, application)) {
    return use(*overload);
  }
  application.operands = operands;
  Error refusal = overloads.refusal(form, application);
  throw operands.size() == 2 ? with_hint(refusal, interpreter(), operands[0].type, operands[1].type)
                             : refusal;
}

std::optional<Typed> Checker::find_member(const Typed& owner, std::string_view label, const Span& span) {
  std::optional<Typed> found = owner.type.constructor().member(*this, owner, label, span);
  if (const std::optional<Typed> converted = found ? std::nullopt : convert(owner)) {
    found = converted->type.constructor().member(*this, *converted, label, span);
  }
  if (Watcher* watcher = interpreter().state().watcher; watcher != nullptr && found) {
    watcher->finds_member(label, span, found->type);
  }
  return found;
}

Typed Checker::member(const Typed& owner, const Token& label, const Span& span) {
  if (std::optional<Typed> found = find_member(owner, label.text, span)) {
    return std::move(*found);
  }
  const Type type = convert(owner).value_or(owner).type;
  if (Watcher* watcher = interpreter().state().watcher) {
    watcher->misses_member(label.span, type);
  }
  std::vector<std::string> labels;
  for (const TypePart& member : type.constructor().members(type)) {
    labels.push_back(member.label);
  }
  const std::string noun = type.constructor().member_noun();
  Error error =
      Error(ErrorKind::semantic, label.span, owner.type.text() + " has no " + noun + " " + code(label.text))
          .with_nearest(label.text, labels);
  if (error.help.empty() && spelling_of(interpreter()).in(span.source).keyword_for(label.text)) {
    error.help = state_->interpreter.state().grammar.hint(label);
  }
  if (error.help.empty() && !labels.empty()) {
    error.help = "it has " + listed(labels);
  }
  keep_verbatim(error);
  throw error;
}

NodePtr Checker::reify(Type type, const Span& span) {
  std::vector<Type> parameters;
  collect_parameters(type, parameters);
  NodePtr node = constant_node(type.to_value(), span);
  for (const Type parameter : parameters) {
    if (const std::optional<Typed> witness = find(parameter.constructor().witness(), span)) {
      node = make_node(pure("substitute", Facts::total, parameter.constructor().witness()), span,
                       {node, witness->node}, [parameter](const Value& whole, const Value& argument) {
                         return Type::of(whole).substitute({{parameter, Type::of(argument)}}).to_value();
                       });
    }
  }
  return node;
}

Closure Checker::closure(FunctionRef<Typed()> body) {
  std::vector<Scopes::FrameLayout>& frames = state_->scopes.frames;
  const Scope scope(*this);
  const Temporarily inside(state_->setting, State::Setting::operand);
  frames.emplace_back();
  try {
    Closure closure{body(), frames.back().size, std::move(frames.back().captures)};
    frames.pop_back();
    state_->latent_effects = state_->latent_effects | closure.body.node->effects();
    return closure;
  } catch (...) {
    frames.pop_back();
    throw;
  }
}

void Checker::confine(FunctionRef<void()> work) {
  const Scope scope(*this);
  const Temporarily hidden(state_->scopes.floor, state_->scopes.names.size());
  const Temporarily powerless(state_->confined, true);
  const Temporarily inside(state_->setting, State::Setting::operand);
  work();
}

void Checker::need(Capabilities capabilities, const Span& span) const {
  if (state_->confined && capabilities != Capabilities::none) {
    throw Error(ErrorKind::semantic, span,
                "stored code and a bundle's source can only compute: they cannot print, write or use files");
  }
  for (const auto& [capability, deed] : {std::pair{Capabilities::output, "print"},
                                         {Capabilities::files, "use files"},
                                         {Capabilities::open_storage, "open a repository"},
                                         {Capabilities::write_storage, "change the repository"}}) {
    if (includes(capabilities, capability) &&
        !includes(interpreter().configuration().capabilities, capability)) {
      throw Error(ErrorKind::semantic, span, std::string("programs may not ") + deed + " here");
    }
  }
}

bool Checker::at_top_level() const {
  return state_->setting == State::Setting::top_level;
}

void Checker::insert(std::vector<Expression> sentences) {
  std::move(sentences.rbegin(), sentences.rend(), std::back_inserter(state_->pending));
}

void Checker::on_undo(std::function<void()> undo) {
  state_->undoings.push_back(std::move(undo));
}

Error type_clash(const Span& span, Type found, std::string_view wanted) {
  return {ErrorKind::type_clash, span, "expected " + std::string(wanted) + ", found " + code(found.text())};
}

Error type_clash(const Span& span, Type found, Type wanted) {
  Error error = type_clash(span, found, code(wanted.text()));
  for (const Type type : {wanted, found}) {
    if (const std::string spelt = type.constructor().spell(type); spelt != type.text()) {
      error.notes.push_back(code(type.text()) + " is " + code(spelt));
    }
  }
  return error;
}

} // namespace manuzio
