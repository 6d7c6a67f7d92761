#pragma once

#include <manuzio/bundle.hpp>

#include <span>

namespace manuzio::functions {

/// `(x:Int, y:Int):Int`, as written.
struct SignatureSyntax {
  std::vector<std::pair<Token, TypeExpression>> parameters;
  TypeExpression result;
};

struct Signature {
  TypeParts parameters;
  /// No type leaves it to the body.
  Type result;
  /// The name by which the body may call the function, if there is one.
  std::string self = {};
};

/// Types that are written `Word(T, …):T`, as those of functions are.
class SignatureType final : public TypeConstructor {
public:
  SignatureType(std::string name, std::string word)
      : TypeConstructor(std::move(name)), word_(std::move(word)) {}

  std::string spell(Type type) const override {
    std::string parameters;
    for (std::size_t i = 0; i + 1 < type.parts().size(); ++i) {
      parameters += (i == 0 ? "" : ", ") + type.part(i).text();
    }
    return word_ + "(" + parameters + "):" + type.parts().back().type.text();
  }

  /// A subtype accepts more and gives less.
  bool is_below(Type type, Type other, Subtyping& subtyping) const override {
    if (&other.constructor() != this || other.parts().size() != type.parts().size()) {
      return false;
    }
    const std::size_t arity = type.parts().size() - 1;
    for (std::size_t i = 0; i < arity; ++i) {
      if (!subtyping.holds(other.part(i), type.part(i))) {
        return false;
      }
    }
    return subtyping.holds(type.part(arity), other.part(arity));
  }

private:
  std::string word_;
};

/// Reads the rest of such a type, after its opening parenthesis.
inline Resolve parse_signature_type(const TypeConstructor& constructor, Parser& parser) {
  std::vector<TypeExpression> types;
  parser.list(")", [&] { types.push_back(parser.type()); });
  parser.expect(":");
  types.push_back(parser.type());
  return [&constructor, types](Checker& checker) {
    TypeParts parts;
    for (const TypeExpression& type : types) {
      parts.push_back({"", checker.resolve(type)});
    }
    return constructor.make(std::move(parts));
  };
}

/// Stands for any type in the signature of a generic library function. Each call infers it from the
/// arguments.
class TypeParameter final : public TypeConstructor {
public:
  using Test = std::function<bool(Type)>;

  TypeParameter(std::string name, Test admits)
      : TypeConstructor(std::move(name)), admits(std::move(admits)) {}
  bool is_held_as(const std::type_info& /*native*/) const override { return false; }

  /// If given, it stands only for the types that pass.
  const Test admits;
};

inline Type type_parameter(Registry& registry, std::string name, TypeParameter::Test admits = nullptr) {
  return registry.keep<TypeParameter>(std::move(name), std::move(admits)).make();
}

/// A library function, or one overload of it. It is generic if its parameters have a `type_parameter`.
struct Definition {
  std::string name;
  std::vector<Type> parameters;
  Type result;
  std::string help;
  Effects effects = Effects::none;
  Capabilities needs = Capabilities::none;
  Facts facts = Facts::none;
  Meaning meaning;
  /// Types that its node takes after the arguments, as they are at the call: each a value for `Type::of`.
  std::vector<Type> reified;
  /// If given, it says more exactly what a call with arguments of these types gives: a subtype of `result`.
  std::function<Type(const std::vector<Type>& arguments)> result_for;

  Operation operation() const {
    return {.name = name, .effects = effects, .facts = facts, .meaning = meaning};
  }
};

// The meanings of nodes, for passes. `Functions` describes their children.
inline constexpr Meaning abstraction{"functions.fun"};
inline constexpr Meaning application{"functions.call"};
/// It gives the function that is running.
inline constexpr Meaning recursion{"functions.self"};

/// A function type's parts are its parameters and, last, its result. A node `functions.expanded` gives its
/// child, which stands for a call that the program did not write, so a `()` may follow it.
/// A function's node is `functions.fun`: its children are what it captures and, last, its body, in whose
/// frame the parameters are the first slots. A call's is `functions.call`, on the function and the arguments,
/// but a call of a library function is that function's own node, which has its name.
///
/// A stand-in may hold its functions as it likes, since others make and call them only through this
/// interface. `invoke` and `bind_first` must take plain values, and a call must give one.
class Functions {
public:
  static constexpr std::string_view bundle = "functions";
  virtual ~Functions() = default;

  virtual const TypeConstructor& constructor() const = 0;
  Type type(const std::vector<Type>& parameters, Type result) const {
    TypeParts parts;
    for (const Type parameter : parameters) {
      parts.push_back({"", parameter});
    }
    parts.push_back({"", result});
    return constructor().make(std::move(parts));
  }

  /// Adds a library function, whose `function` is as for `make_node`.
  template <class Function>
  void define(Registry& registry, const Definition& definition, Function function) const {
    define_node(registry, definition, prototype_of(registry, definition, std::move(function)));
  }
  /// The same with a node of one's own, such as a `Producer`. It is never run, but `rebuild`s on the
  /// arguments.
  virtual void define_node(Registry& registry, const Definition& definition,
                           const NodePtr& prototype) const = 0;

  /// Adds an overload to a function that this bundle has defined, or one that it requires. A call by the name
  /// takes the most specific overload that fits, and so does a place that wants a function of some type.
  /// Anywhere else the name stands for the first.
  template <class Function>
  void overload(Registry& registry, const Definition& definition, Function function) const {
    overload_node(registry, definition, prototype_of(registry, definition, std::move(function)));
  }
  /// The default leaves the function as it is.
  virtual void overload_node(Registry& /*registry*/, const Definition& /*definition*/,
                             const NodePtr& /*prototype*/) const {}

  /// Lets the values of a family of types be called: `as_function` gives the function that one stands for,
  /// with these arguments. The default ignores it.
  using Callable =
      std::function<Typed(Checker&, const Typed& callee, const std::vector<Typed>& arguments, const Span&)>;
  virtual void add_callable(const TypeConstructor& /*family*/, const Callable& /*as_function*/) {}

  /// Reads a signature from its opening parenthesis.
  virtual SignatureSyntax parse_signature(Parser& parser) const = 0;
  virtual Signature resolve(Checker& checker, const SignatureSyntax& signature) const = 0;
  /// A function whose body is checked with its parameters in scope.
  virtual Typed function(Checker& checker, const Signature& signature, const Expression& body,
                         const Span& span) const = 0;
  /// Checks the arguments against the function's type.
  virtual Typed call(Checker& checker, const Typed& function, const std::vector<Typed>& arguments,
                     const Span& span) const = 0;
  /// The function that remains when its first argument is given.
  virtual Typed bind_first(Checker& checker, const Typed& function, const Typed& first,
                           const Span& span) const = 0;
  /// The same at run time, for a function of `arity` parameters. Neither value may be nil.
  virtual Value bind_first(const Value& function, std::size_t arity, const Value& first) const = 0;

  /// Calls a function from C++. It must not be nil.
  virtual Value invoke(Machine& machine, const Value& function, std::span<const Value> arguments) const = 0;

  // How an argument reaches a function's body, for a wrapper to change. The defaults pass it by value, and so
  // does any call that names a library function.

  /// Checks what a call has written, before its parameter is known.
  virtual Typed argument(Checker& checker, const Expression& written) const { return checker.check(written); }
  /// The node that gives what is put into the parameter's slot.
  virtual NodePtr pass(Checker& checker, const Typed& argument, Type parameter) const {
    return checker.require(argument, parameter);
  }
  /// What the body runs wherever it names the parameter: `passed`, or a node that can `rebuild` with that as
  /// its one child.
  virtual NodePtr receive(const NodePtr& passed) const { return passed; }

private:
  template <class Function>
  static NodePtr prototype_of(Registry& registry, const Definition& definition, Function function) {
    std::vector<TypePattern> parameters(definition.parameters.begin(), definition.parameters.end());
    parameters.resize(parameters.size() + definition.reified.size());
    registry.check_signature(code(definition.name), parameters, definition.result,
                             native_signature<Function>());
    return make_node(definition.operation(), {}, Nodes(parameters.size()), std::move(function));
  }
};

} // namespace manuzio::functions
