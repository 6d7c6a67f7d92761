// The part of the checker that deals with names.

#include "typing/scopes.hpp"

#include "assembly/state.hpp"
#include "runtime/variables.hpp"
#include "typing/checker_state.hpp"

#include <algorithm>

namespace manuzio {
namespace {

using Kind = Scopes::Name::Kind;

/// What the variables of `node` were defined as, through any number of other names.
NodePtr definition_of(const NodePtr& node) {
  return node->operation().definition != nullptr ? node->operation().definition : node;
}

TypeParts in_scope(const Scopes& scopes, bool with_library, bool types) {
  TypeParts found;
  for (const auto* names : {&scopes.library, &scopes.names}) {
    if (names == &scopes.library && !with_library) {
      continue;
    }
    for (std::size_t i = names == &scopes.names ? scopes.floor : 0; i < names->size(); ++i) {
      const auto& [kind, variable] = (*names)[i];
      if (kind == Kind::owner && !types) {
        std::ranges::copy(variable.type.constructor().members(variable.type), std::back_inserter(found));
      } else if (kind == (types ? Kind::type : Kind::variable)) {
        found.push_back({variable.name, variable.type});
      }
    }
  }
  return found;
}

Error unknown(const Interpreter& interpreter, const Token& name, std::string_view what,
              const TypeParts& known) {
  const Catalogue& catalogue = interpreter.state().catalogue;
  if (const Manifest* bundle = catalogue.find_disabled(Manifest::Offer::words, name.text)) {
    return not_enabled(ErrorKind::syntax, name.span, *bundle);
  }
  if (const Manifest* bundle = catalogue.find_disabled(Manifest::Offer::names, name.text)) {
    return not_enabled(ErrorKind::semantic, name.span, *bundle);
  }
  Error error(ErrorKind::semantic, name.span, "there is no " + std::string(what) + " " + code(name.text));
  error.help = interpreter.state().grammar.hint(name.text);
  if (!error.help.empty()) {
    return error;
  }
  std::vector<std::string> candidates;
  std::ranges::transform(known.rbegin(), known.rend(), std::back_inserter(candidates), &TypePart::label);
  std::ranges::copy(interpreter.state().grammar.keywords(ParseRule::Position::prefix),
                    std::back_inserter(candidates));
  for (const Manifest& bundle : interpreter.bundles()) {
    std::ranges::copy(bundle.offered(Manifest::Offer::names), std::back_inserter(candidates));
  }
  return std::move(error).with_nearest(name.text, candidates);
}

} // namespace

const Scopes::Name* Scopes::find(FunctionRef<bool(const Name&)> visit) const {
  for (std::size_t i = names.size(); i > floor; --i) {
    if (visit(names[i - 1])) {
      return &names[i - 1];
    }
  }
  const auto found = std::find_if(library.rbegin(), library.rend(), visit);
  return found == library.rend() ? nullptr : &*found;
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
  state_->scopes.find([&](const Scopes::Name& candidate) {
    const Variable& variable = candidate.variable;
    if (candidate.kind == Kind::variable && variable.name == name) {
      found = read(variable, span);
    } else if (candidate.kind == Kind::owner) {
      const TypeParts members = variable.type.constructor().members(variable.type);
      if (std::ranges::find(members, name, &TypePart::label) != members.end()) {
        found = find_member(read(variable, span), name, span);
      }
    }
    return found.has_value();
  });
  return found;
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
  const NodePtr here = access->rebuild(span, access->children());
  return {variable.type, here != nullptr ? here : access};
}

Variable Checker::local(std::string name, Type type) {
  return alias(std::move(name), {type, slot_node(state_->scopes.frames.back().size++, {})});
}

Variable Checker::alias(std::string name, const Typed& access) {
  return {std::move(name), access.type, access.node, state_->scopes.frames.size() - 1};
}

void Checker::bind(Variable variable) {
  state_->scopes.names.push_back({Kind::variable, std::move(variable)});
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
  const auto is_it = [&](const Scopes::Name& n) { return n.kind == Kind::type && n.variable.name == name; };
  const Scopes::Name* found = state_->scopes.find(is_it);
  return found != nullptr ? found->variable.type : Type();
}

Type Checker::lookup_type(const Token& name) {
  if (const Type type = find_type(name.text)) {
    return type;
  }
  throw unknown(state_->interpreter, name, "type", types(true));
}

void Checker::bind_type(std::string name, Type type) {
  state_->scopes.names.push_back({Kind::type, {std::move(name), type}});
}

TypeParts Checker::variables(bool with_library) const {
  return in_scope(state_->scopes, with_library, false);
}

TypeParts Checker::types(bool with_library) const {
  return in_scope(state_->scopes, with_library, true);
}

} // namespace manuzio
