// The base of a bundle that wraps `functions`.
#pragma once

#include <functions/functions.hpp>

namespace manuzio::functions {

/// Leaves everything to the wrapped bundle. Derive from it, override what is to change, and `provide` it:
/// `fun`, `recfun` and calls then use it, as other bundles do.
class Wrapper : public Functions {
public:
  explicit Wrapper(Functions& wrapped) : wrapped_(wrapped) {}

  const TypeConstructor& constructor() const override { return wrapped_.constructor(); }
  void define_node(Registry& registry, const Definition& definition,
                   const NodePtr& prototype) const override {
    wrapped_.define_node(registry, definition, prototype);
  }
  void overload_node(Registry& registry, const Definition& definition,
                     const NodePtr& prototype) const override {
    wrapped_.overload_node(registry, definition, prototype);
  }
  void add_callable(const TypeConstructor& family, const Callable& as_function) override {
    wrapped_.add_callable(family, as_function);
  }
  SignatureSyntax parse_signature(Parser& parser) const override { return wrapped_.parse_signature(parser); }
  Signature resolve(Checker& checker, const SignatureSyntax& signature) const override {
    return wrapped_.resolve(checker, signature);
  }
  Typed function(Checker& checker, const Signature& signature, const Expression& body,
                 const Span& span) const override {
    return wrapped_.function(checker, signature, body, span);
  }
  Typed call(Checker& checker, const Typed& function, const std::vector<Typed>& arguments,
             const Span& span) const override {
    return wrapped_.call(checker, function, arguments, span);
  }
  Typed bind_first(Checker& checker, const Typed& function, const Typed& first,
                   const Span& span) const override {
    return wrapped_.bind_first(checker, function, first, span);
  }
  Value bind_first(const Value& function, std::size_t arity, const Value& first) const override {
    return wrapped_.bind_first(function, arity, first);
  }
  Value invoke(Machine& machine, const Value& function, std::span<const Value> arguments) const override {
    return wrapped_.invoke(machine, function, arguments);
  }
  Typed argument(Checker& checker, const Expression& written) const override {
    return wrapped_.argument(checker, written);
  }
  NodePtr pass(Checker& checker, const Typed& argument, Type parameter) const override {
    return wrapped_.pass(checker, argument, parameter);
  }
  NodePtr receive(const NodePtr& passed) const override { return wrapped_.receive(passed); }

private:
  Functions& wrapped_;
};

} // namespace manuzio::functions
