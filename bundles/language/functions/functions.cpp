// The syntax and typing of `fun` and of calls, and the interface by which bundles define functions.

#include "function.hpp"
#include "library.hpp"

#include <functions/functions.hpp>
#include <functions/inlining.hpp>
#include <grammar.hpp>

#include <algorithm>

namespace manuzio::functions {
namespace {

std::string counted_arguments(std::size_t count) {
  return std::to_string(count) + (count == 1 ? " argument" : " arguments");
}

InForce<Functions> provided(Registry& registry, Functions& functions) {
  registry.provide<Functions>(functions);
  return registry.in_force<Functions>();
}

/// Its rules go through the interface in force, so that a wrapper can change each of them.
class StandardFunctions final : public Functions {
public:
  explicit StandardFunctions(Registry& registry) : in_force_(provided(registry, *this)) {}

  const TypeConstructor& constructor() const override { return constructor_; }

  void define_node(Registry& registry, const Definition& definition,
                   const NodePtr& prototype) const override {
    library_.define(registry, definition, prototype);
  }

  void overload_node(Registry& registry, const Definition& definition,
                     const NodePtr& prototype) const override {
    library_.overload(registry, definition, prototype);
  }

  void add_callable(const TypeConstructor& family, const Callable& as_function) override {
    callables_.emplace(&family, as_function);
  }

  const Library& library() const { return library_; }

  SignatureSyntax parse_signature(Parser& parser) const override {
    SignatureSyntax signature;
    parser.expect("(");
    parser.list(")", [&] {
      const Token name = parser.binder();
      if (!parser.accept(":")) {
        parser.fail("`:` and the type of " + code(name.text));
      }
      signature.parameters.emplace_back(name, parser.type());
    });
    if (!parser.accept(":")) {
      parser.fail("`:` and the type of the result");
    }
    signature.result = parser.type();
    return signature;
  }

  Signature resolve(Checker& checker, const SignatureSyntax& syntax) const override {
    Signature signature;
    for (const auto& [name, type] : syntax.parameters) {
      if (std::ranges::find(signature.parameters, name.text, &TypePart::label) !=
          signature.parameters.end()) {
        throw Error(ErrorKind::semantic, name.span, "two parameters are named " + code(name.text));
      }
      signature.parameters.push_back({std::string(name.text), checker.resolve(type)});
    }
    signature.result = syntax.result ? checker.resolve(syntax.result) : Type();
    return signature;
  }

  Typed function(Checker& checker, const Signature& signature, const Expression& body,
                 const Span& span) const override {
    const std::string& self = signature.self;
    std::vector<Type> parameters;
    parameters.reserve(signature.parameters.size());
    for (const TypePart& parameter : signature.parameters) {
      parameters.push_back(parameter.type);
    }
    Closure closure = checker.closure([&] {
      if (!self.empty()) {
        checker.bind(checker.alias(self, {type(parameters, signature.result), self_node(span)}));
      }
      for (const auto& [name, type] : signature.parameters) {
        checker.bind(parameter(*in_force_, checker, name, type));
      }
      return signature.result ? Typed{signature.result, checker.check(body, signature.result)}
                              : checker.check(body);
    });
    closure.captures.push_back(self.empty() ? closure.body.node : with_own_effects(closure.body.node));
    return {type(parameters, closure.body.type), function_node(closure.captures, closure.frame_size, span)};
  }

  /// A call as a program writes it.
  Typed check_call(Checker& checker, const Expression& callee, const std::vector<Expression>& written,
                   const Span& span) const {
    const Typed function = checker.check(callee);
    const bool takes_values = library_.has(function) || function.node->as<Inlinable>() != nullptr;
    std::vector<Typed> arguments;
    arguments.reserve(written.size());
    for (const Expression& argument : written) {
      arguments.push_back(takes_values ? checker.check(argument) : in_force_->argument(checker, argument));
    }
    return in_force_->call(checker, function, arguments, span);
  }

  Typed call(Checker& checker, const Typed& function, const std::vector<Typed>& arguments,
             const Span& span) const override {
    if (arguments.empty() && function.node->operation().name == "functions.expanded" &&
        !function.type.as(constructor_)) {
      return {function.type, function.node->children()[0]};
    }
    if (std::optional<Typed> called = library_.call(checker, function, arguments, span)) {
      return std::move(*called);
    }
    if (const auto callable = callables_.find(&function.type.constructor()); callable != callables_.end()) {
      return call(checker, callable->second(checker, function, arguments, span), arguments, span);
    }
    const Nodes children = check_arguments(checker, function, arguments, span);
    if (const auto* inlinable = function.node->as<Inlinable>()) {
      return {result_of(function), inlinable->inlined({children.begin() + 1, children.end()}, span)};
    }
    return {result_of(function), call_node(children, span)};
  }

  Typed bind_first(Checker& checker, const Typed& function, const Typed& first,
                   const Span& span) const override {
    const TypeParts& parts = function.type.parts();
    return {constructor_.make({parts.begin() + 1, parts.end()}),
            make_node({"functions.bind", Effects::allocates}, span,
                      {function.node, checker.require(first, parts[0].type)},
                      [this, arity = parts.size() - 1](Present whole, Present argument) {
                        return bind_first(whole.value, arity, argument.value);
                      })};
  }

  Value bind_first(const Value& function, std::size_t arity, const Value& first) const override {
    Value bound = Function::make(forwarding_code(arity), 2);
    bound.as<Function>().captures()[0] = function;
    bound.as<Function>().captures()[1] = first;
    return bound;
  }

  Value invoke(Machine& machine, const Value& function, std::span<const Value> arguments) const override {
    return functions::call(machine, function.as<Function>(), arguments);
  }

private:
  Type result_of(const Typed& function) const { return function.type.as(constructor_).parts().back().type; }

  /// The nodes of the function and then of its arguments.
  Nodes check_arguments(Checker& checker, const Typed& function, const std::vector<Typed>& arguments,
                        const Span& span) const {
    const Type type = function.type.as(constructor_);
    if (!type) {
      throw type_clash(function.node->span(), function.type, "a function");
    }
    if (const std::size_t arity = type.parts().size() - 1; arity != arguments.size()) {
      throw Error(ErrorKind::type_clash, span,
                  "expected " + counted_arguments(arity) + ", found " + std::to_string(arguments.size()))
          .with_note("the function has the type " + code(function.type.text()));
    }
    const bool takes_values = function.node->as<Inlinable>() != nullptr;
    Nodes children{function.node};
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      children.push_back(takes_values ? checker.require(arguments[i], type.part(i))
                                      : in_force_->pass(checker, arguments[i], type.part(i)));
    }
    return children;
  }

  /// Calls its first capture on its second and on its own arguments.
  const Value& forwarding_code(std::size_t arity) const {
    forwarders_.resize(std::max(forwarders_.size(), arity + 1));
    if (forwarders_[arity].is_nil()) {
      Nodes children;
      for (const std::size_t index : {0U, 1U}) {
        children.push_back(make_node(pure("functions.bound"), {}, {},
                                     [index](Frame& frame) { return frame.captures[index]; }));
      }
      for (Slot slot = 0; slot + 1 < arity; ++slot) {
        children.push_back(slot_node(slot, {}));
      }
      forwarders_[arity] = make_cell<Code>(call_node(children, {}), arity);
    }
    return forwarders_[arity];
  }

  SignatureType constructor_{"function", "Fun"};
  InForce<Functions> in_force_;
  mutable Library library_{in_force_};
  std::map<const TypeConstructor*, Callable> callables_;
  mutable std::vector<Value> forwarders_;
};

Check parse_function(InForce<Functions> functions, Parser& parser, const Phrase& phrase) {
  const std::string_view self = phrase.tokens.empty() ? "" : phrase.tokens[0].text;
  const SignatureSyntax syntax = functions->parse_signature(parser);
  parser.expect("is");
  const Expression body = parser.expression(level::sentence);
  return [=](Checker& checker, const Span& span) {
    Signature signature = functions->resolve(checker, syntax);
    signature.self = self;
    return functions->function(checker, signature, body, span);
  };
}

Check parse_call(const StandardFunctions& functions, Parser& parser, const Phrase& phrase) {
  std::vector<Expression> arguments;
  parser.list(")", [&] { arguments.push_back(parser.expression()); });
  return [=, &functions](Checker& checker, const Span& span) {
    return functions.check_call(checker, phrase.operands[0], arguments, span);
  };
}

} // namespace
} // namespace manuzio::functions

void manuzio::register_bundle(Registry& registry) {
  using namespace functions;
  auto& functions = registry.keep<StandardFunctions>(registry);
  registry.adaptation(std::bind_front(&Library::adapt, &functions.library()));

  registry.type_syntax(
      {.form = "Fun (", .help = "The type of a function.", .usage = "Fun(Type, …):Type", .reserved = true},
      [&](Parser& parser, const Phrase& /*phrase*/) {
        return parse_signature_type(functions.constructor(), parser);
      });
  registry.construct({.form = "fun",
                      .help = "A function. It keeps the values that its names have where it is written.",
                      .usage = "fun(name:Type, …):Type is e",
                      .reserved = true},
                     std::bind_front(parse_function, registry.in_force<Functions>()));
  registry.construct({.form = "recfun <binder>",
                      .help = "A function that can call itself by this name.",
                      .usage = "recfun name(name:Type, …):Type is e",
                      .reserved = true},
                     std::bind_front(parse_function, registry.in_force<Functions>()));
  registry.construct({"_ (", level::postfix,
                      "Calls a function. A call that is its caller's last step takes no stack.", "f(e, …)"},
                     std::bind_front(parse_call, std::cref(functions)));
  registry.construct(
      {"@ _", level::postfix, "Marks a call, as the thesis writes it. It may be left out.", "@f(e, …)"},
      [](Checker& checker, const Phrase& phrase) { return checker.check(phrase.operands[0]); });
}
