// Variables, functions and fixed points: sections 12.5 and 12.7 of the paper.

#include "context.hpp"
#include "nodes.hpp"

#include <algorithm>

namespace manuzio::dl {
namespace {

/// Inferring checks a body several times, so nested inferences multiply.
constexpr std::size_t most_rounds = 4;
constexpr std::size_t deepest_inference = 8;

Typed define(Context& context, const Element& element, const Typed& value) {
  const std::string& name = element.attribute("name");
  const NodePtr set = context.checker.declare(name, value, element.span);
  return {value.type, steps_node({set, context.variable(name, element.span).node}, element.span)};
}

Typed check_define(Context& context, const Element& element) {
  return define(context, element, context.tuple(element));
}

Typed check_variable(Context& context, const Element& element) {
  return context.variable(element.attribute("name"), element.span);
}

Typed check_let(Context& context, const Element& element) {
  const auto [bound, body] = split_at("dl:in", element.children, element);
  const Typed value = context.tuple(bound, element);
  const Checker::Scope scope(context.checker);
  const Variable variable = context.checker.local(element.attribute("name"), value.type);
  context.checker.bind(variable);
  const Typed result = context.tuple(body, element);
  const NodePtr set = set_slot_node(variable.access->index(), value.node, element.span);
  return {result.type, steps_node({set, result.node}, element.span)};
}

/// Checks the content of `element` as the body of a function. A variable without a name stays out of scope.
Closure check_body(Context& context, const Element& element, const TypePart& self,
                   const TypePart& parameter) {
  return context.checker.closure([&] {
    for (const TypePart* slot : {&self, &parameter}) {
      Variable variable = context.checker.local(slot->label, slot->type);
      if (!slot->label.empty()) {
        context.checker.bind(std::move(variable));
      }
    }
    return context.tuple(element);
  });
}

NodePtr function_node(const Closure& closure, const Element& element) {
  Nodes children = closure.captures;
  children.push_back(closure.body.node);
  const auto close = [label = make_label("dl:abstraction", {{"param", element.attribute("param")}}),
                      frame_size = closure.frame_size](Frame& frame, const Nodes& nodes) {
    return make_cell<Function>(values_of(std::span(nodes).first(nodes.size() - 1), frame), label,
                               nodes.back(), frame_size);
  };
  return std::make_shared<VariadicNode>(
      Operation{.name = "dl.abstraction", .effects = Effects::none, .encloses = true}, element.span,
      std::move(children), close);
}

NodePtr call_node(const NodePtr& function, const NodePtr& argument, const Span& span) {
  return make_node({.name = "dl.call", .effects = Effects::calls}, span, {function, argument},
                   [](Frame& frame, const Node& callee, const Node& operand) {
                     const Value value = callee.value(frame);
                     Datum::of(value, Datum::Shape::function, callee.span());
                     return value.as<Function>().call(frame.machine, operand.value(frame));
                   });
}

Typed check_abstraction(Context& context, const Element& element) {
  const TypePart parameter{element.attribute("param"), context.annotation(element, "param-type")};
  const Closure closure = check_body(context, element, {"", context.nothing()}, parameter);
  return {context.types.function(parameter.type, closure.body.type), function_node(closure, element)};
}

Typed check_fix_point(Context& context, const Element& element) {
  const Type type = context.annotation(element, "param-type");
  const TypePart self{element.attribute("param"), context.types.deferred.make({{"", type}})};
  const Closure closure = check_body(context, element, self, {"", context.types.unit.make()});
  context.checker.require(closure.body, type);
  return {type, unfold(function_node(closure, element), element.span)};
}

/// Whether `name` is read anywhere inside `element`, be it another variable of that name.
bool mentions(const Element& element, const std::string& name) {
  return std::ranges::any_of(element.children, [&](const Element& child) {
    const std::string* path = child.tag.attribute(child.name() == "dl:expr" ? "value" : "name");
    return (path != nullptr && path->substr(0, path->find_first_of("./")) == name) || mentions(child, name);
  });
}

/// A function whose type is declared, or is not checked.
Typed declared_function(Context& context, const Element& element) {
  const Type type = context.annotation(element, "name-type");
  const Typed declared{type, constant_node({}, element.span)};
  const TypePart parameter{element.attribute("param"),
                           context.part(declared, context.types.arrow, 0, "an arrow type in `name-type`")};
  if (element.tag.attribute("param-type") != nullptr) {
    context.checker.require({parameter.type, declared.node}, context.annotation(element, "param-type"));
  }
  const Closure closure = check_body(context, element, {element.attribute("name"), type}, parameter);
  context.checker.require(closure.body, context.is_typed ? type.part(1) : type);
  return {type, function_node(closure, element)};
}

/// The result of a recursive function is the least that is stable: it starts as `nothing`, and each round
/// assumes what the last one found.
Typed inferred_function(Context& context, const Element& element) {
  const std::string& name = element.attribute("name");
  const TypePart parameter{element.attribute("param"), context.annotation(element, "param-type")};
  const bool is_recursive = mentions(element, name);
  const std::size_t around = context.inferences;
  context.inferences += is_recursive ? 1 : 0;
  Type result = context.nothing();
  for (std::size_t round = 0; round < most_rounds && context.inferences <= deepest_inference; ++round) {
    const Closure closure =
        check_body(context, element, {name, context.types.function(parameter.type, result)}, parameter);
    if (!is_recursive || closure.body.type == result) {
      context.inferences = around;
      return {context.types.function(parameter.type, closure.body.type), function_node(closure, element)};
    }
    result = closure.body.type;
  }
  throw Error(ErrorKind::type_clash, element.span, "cannot infer the result of " + code(name))
      .with_help("name the function's whole type with `name-type`");
}

Typed check_function(Context& context, const Element& element) {
  const bool is_inferred = context.is_typed && element.tag.attribute("name-type") == nullptr;
  const Typed function =
      is_inferred ? inferred_function(context, element) : declared_function(context, element);
  return define(context, element, function);
}

Typed apply(Context& context, const Typed& function, const Typed& argument, const Span& span) {
  const Type result = context.part(function, context.types.arrow, 1, "a function");
  if (context.types.arrow.made(function.type)) {
    context.checker.require(argument, function.type.part(0));
  }
  return {result, call_node(function.node, argument.node, span)};
}

Typed check_application(Context& context, const Element& element) {
  const Typed function = context.term(element.children[0]);
  return apply(context, function, context.tuple(Elements(element.children).subspan(1), element),
               element.span);
}

Typed check_call(Context& context, const Element& element) {
  const Typed function = check_variable(context, element);
  return apply(context, function, context.tuple(element), element.span);
}

} // namespace

NodePtr unfold(const NodePtr& deferred, const Span& span) {
  return call_node(deferred, constant_node(make_unit(), span), span);
}

Forms function_forms() {
  return {
      {"dl:variable", {"name"}, Form::none, check_variable},
      {"dl:define", {"name"}, Form::some, check_define},
      {"dl:let", {"name"}, Form::any, check_let},
      {"dl:abstraction", {"param", "param-type"}, Form::some, check_abstraction},
      {"dl:application", {}, Form::several, check_application},
      {"dl:fix-point", {"param", "param-type"}, Form::some, check_fix_point},
      {"dl:function", {"name", "param", "param-type", "name-type"}, Form::some, check_function},
      {"dl:function-call", {"name"}, Form::some, check_call},
  };
}

} // namespace manuzio::dl
