#include "library.hpp"

#include "function.hpp"
#include "resolution.hpp"

#include <algorithm>

namespace manuzio::functions {
namespace {

void add_type_parameters(Type type, std::vector<Type>& found) {
  if (dynamic_cast<const TypeParameter*>(&type.constructor()) != nullptr &&
      std::ranges::count(found, type) == 0) {
    found.push_back(type);
  }
  for (const TypePart& part : type.parts()) {
    add_type_parameters(part.type, found);
  }
}

Error slip(const Registry& registry, const Definition& definition, const std::string& reason) {
  return {ErrorKind::config, "in the bundle " + code(registry.manifest().name) + ", the function " +
                                 code(definition.name) + " " + reason};
}

Overload overload_of(const Registry& registry, const Definition& definition, const NodePtr& prototype) {
  if (!definition.result || std::ranges::any_of(definition.parameters, std::logical_not())) {
    throw slip(registry, definition, "lacks the type of a parameter or of its result");
  }
  std::vector<Type> inferred;
  for (const Type parameter : definition.parameters) {
    add_type_parameters(parameter, inferred);
  }
  std::vector<Type> needed = inferred;
  add_type_parameters(definition.result, needed);
  for (const Type type : definition.reified) {
    add_type_parameters(type, needed);
  }
  if (needed.size() > inferred.size()) {
    throw slip(registry, definition,
               "has " + code(needed.back().text()) + " in no parameter, so no call can infer it");
  }
  return {&registry.manifest(), definition, std::move(inferred), prototype};
}

bool builds_on(const Manifest& bundle, const Manifest& other) {
  const auto is_other = [&](const Manifest::Requirement& requirement) {
    return other.answers_to(requirement.name) || std::ranges::count(other.wrapped, requirement.name) > 0;
  };
  // The host has no manifest in which to require anything.
  return bundle.file.empty() || std::ranges::any_of(bundle.required, is_other) ||
         std::ranges::any_of(bundle.optional, is_other);
}

Typed apply(Checker& checker, const Instance& instance, const std::vector<Typed>& arguments,
            const Span& span) {
  const Definition& definition = instance.overload->definition;
  checker.need(definition.needs, span);
  Nodes children;
  std::vector<Type> types;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const Type parameter = instance.fill(definition.parameters[i]);
    children.push_back(checker.require(arguments[i], parameter));
    types.push_back(arguments[i].type.is_subtype_of(parameter) ? arguments[i].type : parameter);
  }
  for (const Type type : definition.reified) {
    children.push_back(checker.reify(instance.fill(type), span));
  }
  return {definition.result_for ? definition.result_for(types) : instance.fill(definition.result),
          instance.overload->prototype->rebuild(span, std::move(children))};
}

} // namespace

Variable parameter(const Functions& functions, Checker& checker, std::string name, Type type) {
  Variable variable = checker.local(std::move(name), type);
  if (NodePtr reader = functions.receive(variable.access); reader != variable.access) {
    variable.reader = std::move(reader);
  }
  return variable;
}

void Library::define(Registry& registry, const Definition& definition, const NodePtr& prototype) {
  const Overload first = overload_of(registry, definition, prototype);
  entries_.push_back({publish(registry, first), {first}});
}

Value Library::publish(Registry& registry, const Overload& first) const {
  const Definition& definition = first.definition;
  const std::size_t arity = definition.parameters.size();
  Nodes children;
  for (Slot slot = 0; slot < arity; ++slot) {
    children.push_back(functions_->receive(slot_node(slot, {})));
  }
  for (const Type type : definition.reified) {
    children.push_back(constant_node(type.to_value(), {}));
  }
  const NodePtr body = first.prototype->rebuild({}, children);
  if (body == nullptr) {
    throw slip(registry, definition, "has a node that cannot `rebuild`");
  }
  Value function = Function::make(make_cell<Code>(body, arity), 0);
  registry.library(definition.name, {type_of(first), constant_node(function, {})}, definition.help,
                   definition.needs);
  return function;
}

void Library::overload(Registry& registry, const Definition& definition, const NodePtr& prototype) {
  const Manifest& bundle = registry.manifest();
  const auto entry = std::find_if(entries_.rbegin(), entries_.rend(), [&](const Entry& candidate) {
    const Overload& first = candidate.overloads.front();
    return first.definition.name == definition.name &&
           (first.bundle == &bundle || builds_on(bundle, *first.bundle));
  });
  if (entry == entries_.rend()) {
    throw slip(registry, definition,
               "is overloaded, but neither this bundle nor one that it requires defines it");
  }
  registry.check_listed(Manifest::Offer::names, definition.name);
  const Overload added = overload_of(registry, definition, prototype);
  const std::string usage = definition.name + " : " + type_of(added).text();
  Overload* replaced = nullptr;
  for (Overload& other : entry->overloads) {
    if (covers(added, other) && covers(other, added)) {
      if (bundle.wraps(*other.bundle)) {
        replaced = &other;
      } else {
        registry.settle(code(usage), *other.bundle);
      }
    }
  }
  if (replaced == &entry->overloads.front()) {
    entry->function = publish(registry, added);
  } else {
    registry.add(Topic{definition.name, usage, definition.help});
  }
  (replaced != nullptr ? *replaced : entry->overloads.emplace_back()) = added;
}

std::optional<Typed> Library::call(Checker& checker, const Typed& function,
                                   const std::vector<Typed>& arguments, const Span& span) const {
  const Entry* entry = entry_of(function);
  if (entry == nullptr) {
    return std::nullopt;
  }
  if (const std::optional<Instance> chosen = choose(checker, entry->overloads, arguments, span)) {
    return apply(checker, *chosen, arguments, span);
  }
  const Overload& first = entry->overloads.front();
  if (entry->overloads.size() == 1 &&
      (first.type_parameters.empty() || first.definition.parameters.size() != arguments.size())) {
    return std::nullopt;
  }
  std::vector<std::string> found;
  found.reserve(arguments.size());
  for (const Typed& argument : arguments) {
    found.push_back(argument.type.text());
  }
  Error refusal(ErrorKind::type_clash, span,
                code(first.definition.name) + " cannot take " +
                    (found.empty() ? "no argument" : listed(found)));
  for (const Overload& overload : entry->overloads) {
    refusal.notes.push_back("it is a " + code(type_of(overload).text()));
  }
  throw refusal;
}

std::optional<Typed> Library::adapt(Checker& checker, const Typed& function, Type wanted) const {
  const Entry* entry = entry_of(function);
  const Type signature = wanted.as(functions_->constructor());
  if (entry == nullptr || !signature) {
    return std::nullopt;
  }
  const Span& span = function.node->span();
  std::vector<Type> parameters;
  Closure closure = checker.closure([&] {
    std::vector<Typed> arguments;
    for (std::size_t i = 0; i + 1 < signature.parts().size(); ++i) {
      const Type type = parameters.emplace_back(signature.part(i));
      arguments.push_back(checker.read(parameter(*functions_, checker, "", type), span));
    }
    const std::optional<Instance> chosen = choose(checker, entry->overloads, arguments, span);
    return chosen ? apply(checker, *chosen, arguments, span) : Typed{Type(), constant_node(Value(), span)};
  });
  if (!closure.body.type) {
    return std::nullopt;
  }
  closure.captures.push_back(closure.body.node);
  return Typed{functions_->type(parameters, closure.body.type),
               function_node(closure.captures, closure.frame_size, span)};
}

Type Library::type_of(const Overload& overload) const {
  return functions_->type(overload.definition.parameters, overload.definition.result);
}

const Library::Entry* Library::entry_of(const Typed& function) const {
  const Value* known = function.node->constant();
  const auto entry = std::ranges::find_if(entries_, [&](const Entry& candidate) {
    return known != nullptr && known->identical(candidate.function) &&
           function.type == type_of(candidate.overloads.front());
  });
  return entry == entries_.end() ? nullptr : &*entry;
}

} // namespace manuzio::functions
