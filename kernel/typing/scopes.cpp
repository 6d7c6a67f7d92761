// The part of the checker that deals with names.

#include "typing/scopes.hpp"

#include "assembly/state.hpp"
#include "runtime/variables.hpp"
#include "syntax/text.hpp"
#include "typing/checker_state.hpp"
#include "vocabulary/watcher.hpp"

#include <algorithm>

namespace manuzio {
namespace {

using Kind = Scopes::Name::Kind;

/// What the variables of `node` were defined as, through any number of other names.
NodePtr definition_of(const NodePtr& node) {
  return node->operation().definition != nullptr ? node->operation().definition : node;
}

bool has_member(Type type, std::string_view name) {
  const TypeParts members = type.constructor().members(type);
  return std::ranges::find(members, name, &TypePart::label) != members.end();
}

TypeParts in_scope(const Scopes& scopes, bool with_library, bool types) {
  TypeParts found;
  for (const auto* names : {&scopes.library, &scopes.names}) {
    if (names == &scopes.library && !with_library) {
      continue;
    }
    for (std::size_t i = names == &scopes.names ? scopes.floor : 0; i < names->size(); ++i) {
      const Kind kind = (*names)[i].kind;
      const Variable& variable = (*names)[i].variable;
      if (kind == Kind::owner && !types) {
        std::ranges::copy(variable.type.constructor().members(variable.type), std::back_inserter(found));
      } else if (kind == (types ? Kind::type : Kind::variable)) {
        found.push_back({variable.name, variable.type});
      }
    }
  }
  return found;
}

Error unknown(Interpreter& interpreter, const Token& name, std::string_view what, const TypeParts& known) {
  if (const Manifest* bundle = interpreter.find_disabled(Manifest::Offer::words, name.text)) {
    return not_enabled(ErrorKind::syntax, name.span, *bundle);
  }
  if (const Manifest* bundle = interpreter.find_disabled(Manifest::Offer::names, name.text)) {
    return not_enabled(ErrorKind::semantic, name.span, *bundle);
  }
  Error error(ErrorKind::semantic, name.span, "there is no " + std::string(what) + " " + code(name.text));
  error.unknown_name = what == "name" ? name.text : "";
  error.help = interpreter.state().grammar.hint(name);
  for (const Manifest& bundle : interpreter.bundles()) {
    if (standing_of(bundle, name.span.source) == Standing::preferred) {
      // Its manifest may have omitted the name, which loading it reports.
      interpreter.state().load(interpreter, bundle);
    } else if (standing_of(bundle, name.span.source) == Standing::unseen &&
               offers(bundle, Manifest::Offer::names, name.text)) {
      error.help = "add " + code(bundle.name) + " to `requires` in the manifest";
    }
  }
  keep_verbatim(error);
  if (!error.help.empty()) {
    return error;
  }
  std::vector<std::string> candidates;
  std::ranges::transform(known.rbegin(), known.rend(), std::back_inserter(candidates), &TypePart::label);
  std::ranges::copy(interpreter.state().grammar.keywords(ParseRule::Position::prefix, name.span.source),
                    std::back_inserter(candidates));
  for (const Manifest& bundle : interpreter.bundles()) {
    std::ranges::copy(bundle.offered(Manifest::Offer::names), std::back_inserter(candidates));
  }
  return std::move(error).with_nearest(name.text, candidates);
}

/// During a survey, it also learns where the expression being checked declares it.
Variable located(const Interpreter& interpreter, Kind kind, Variable variable) {
  if (Watcher* watcher = interpreter.state().watcher;
      watcher != nullptr && variable.declaration.source == nullptr) {
    variable.declaration = watcher->declares(kind, variable);
  }
  return variable;
}

void tell_watcher(const Interpreter& interpreter, const Scopes::Name& name, const Span& span) {
  if (Watcher* watcher = interpreter.state().watcher) {
    watcher->finds(name, span);
  }
}

} // namespace

const Scopes::Name* Scopes::find(FunctionRef<bool(const Name&)> visit) const {
  for (std::size_t i = names.size(); i > floor; --i) {
    if (visit(names[i - 1])) {
      return &names[i - 1];
    }
  }
  return nullptr;
}

const Scopes::Name* Scopes::find_in_library(Kind kind, std::string_view name, const Source* source) const {
  const Name* found = nullptr;
  Standing highest = Standing::unseen;
  for (const Name& entry : library) {
    if (entry.kind == kind && entry.variable.name == name && standing_of(*entry.bundle, source) > highest) {
      found = &entry;
      highest = standing_of(*entry.bundle, source);
    }
  }
  return found;
}

const Scopes::Name* Scopes::find_type(std::string_view name, const Source* source) const {
  const Name* found = find([&](const Name& n) { return n.kind == Kind::type && n.variable.name == name; });
  return found != nullptr ? found : find_in_library(Kind::type, name, source);
}

bool Scopes::declares(std::string_view name) const {
  return std::ranges::any_of(
      names, [&](const Name& n) { return n.kind == Kind::variable && n.variable.name == name; });
}

NodePtr Scopes::reach(const Variable& variable, std::size_t depth) {
  if (variable.depth >= depth) {
    return variable.access;
  }
  FrameLayout& frame = frames[depth];
  const auto index =
      static_cast<Slot>(std::ranges::find(frame.captured, variable.access) - frame.captured.begin());
  if (index == frame.captured.size()) {
    frame.captured.push_back(variable.access);
    frame.captures.push_back(reach(variable, depth - 1));
  }
  return capture_node(index, {}, variable.access->operation().definition);
}

Checker::Scope::Scope(Checker& checker) : checker_(checker), mark_(checker.state_->scopes.names.size()) {}

Checker::Scope::~Scope() {
  checker_.state_->scopes.names.resize(mark_);
}

std::optional<Typed> Checker::find(std::string_view name, const Span& span) {
  std::optional<Typed> found;
  const Variable* yielding = nullptr;
  state_->scopes.find([&](const Scopes::Name& candidate) {
    const Variable& variable = candidate.variable;
    if (candidate.kind == Kind::variable && variable.name == name) {
      tell_watcher(interpreter(), candidate, span);
      found = read(variable, span);
    } else if (candidate.kind == Kind::owner && has_member(variable.type, name)) {
      if (!variable.type.constructor().member_yields(variable.type, name)) {
        found = find_member(read(variable, span), name, span);
      } else if (yielding == nullptr) {
        yielding = &variable;
      }
    }
    return found.has_value();
  });
  if (found) {
    return found;
  }
  if (const Scopes::Name* brought = state_->scopes.find_in_library(Kind::variable, name, span.source)) {
    tell_watcher(interpreter(), *brought, span);
    return read(brought->variable, span);
  }
  return yielding != nullptr ? find_member(read(*yielding, span), name, span) : std::nullopt;
}

Typed Checker::lookup(const Token& name) {
  if (std::optional<Typed> found = find(name.text, name.span)) {
    return std::move(*found);
  }
  if (find_type(name.text)) {
    throw Error(ErrorKind::semantic, name.span, code(name.text) + " is a type, and a value is needed here");
  }
  throw unknown(state_->interpreter, name, "name", variables(true));
}

Typed Checker::read(const Variable& variable, const Span& span) {
  need(variable.needs, span);
  if (includes(variable.needs, Capabilities::write_storage)) {
    state_->latent_effects = state_->latent_effects | Effects::writes_storage;
  }
  const NodePtr access = state_->scopes.reach(variable, state_->scopes.frames.size() - 1);
  NodePtr here = access->rebuild(span, access->children());
  if (here == nullptr) {
    here = access;
  }
  return {variable.type, variable.reader != nullptr ? variable.reader->rebuild(span, {here}) : here};
}

Variable Checker::local(std::string name, Type type) {
  return alias(std::move(name), {type, slot_node(state_->scopes.frames.back().size++, {})});
}

Variable Checker::alias(std::string name, const Typed& access) {
  return located(interpreter(), Kind::variable,
                 {std::move(name), access.type, access.node, state_->scopes.frames.size() - 1});
}

void Checker::bind(Variable variable) {
  state_->scopes.names.push_back(
      {Kind::variable, located(interpreter(), Kind::variable, std::move(variable))});
}

void Checker::open(Variable owner) {
  state_->scopes.names.push_back({Kind::owner, std::move(owner)});
}

NodePtr Checker::declare(std::string name, const Typed& value, const Span& span) {
  if (value.node->constant() != nullptr) {
    bind({std::move(name), value.type, value.node});
    return steps_node({}, span);
  }
  if (at_top_level()) {
    std::deque<Value>& globals = state_->scopes.globals;
    Value& cell = globals.emplace_back();
    on_undo([&cell] { cell = Value(); });
    bind({std::move(name), value.type, global_node(cell, span, definition_of(value.node))});
    return set_global_node(cell, value.node, span);
  }
  const Slot slot = state_->scopes.frames.back().size++;
  bind(alias(std::move(name), {value.type, slot_node(slot, span, definition_of(value.node))}));
  return set_slot_node(slot, value.node, span);
}

Type Checker::find_type(std::string_view name) {
  const Scopes::Name* found = state_->scopes.find_type(name, nullptr);
  return found != nullptr ? found->variable.type : Type();
}

Type Checker::lookup_type(const Token& name) {
  if (const Scopes::Name* found = state_->scopes.find_type(name.text, name.span.source)) {
    tell_watcher(interpreter(), *found, name.span);
    return found->variable.type;
  }
  throw unknown(state_->interpreter, name, "type", types(true));
}

bool Checker::is_basic_type(std::string_view name) const {
  return std::ranges::any_of(state_->scopes.library,
                             [&](const Scopes::Name& n) { return n.is_basic && n.variable.name == name; });
}

void Checker::bind_type(std::string name, Type type) {
  state_->scopes.names.push_back({Kind::type, located(interpreter(), Kind::type, {std::move(name), type})});
}

TypeParts Checker::variables(bool with_library) const {
  return in_scope(state_->scopes, with_library, false);
}

TypeParts Checker::types(bool with_library) const {
  return in_scope(state_->scopes, with_library, true);
}

} // namespace manuzio
