// Nodes from lambdas.
#pragma once

#include <manuzio/node.hpp>

#include <array>
#include <tuple>
#include <typeinfo>

namespace manuzio {

/// As a parameter of a node's function: a value of any type that is not nil.
struct Present {
  const Value& value;
};

/// The C++ types that a node's function takes its children as, and gives. `Value` stands for any value.
struct NativeSignature {
  std::vector<const std::type_info*> parameters;
  const std::type_info* result = nullptr;
};

namespace detail {

template <class T>
const std::type_info* native_type() {
  using Bare = std::remove_cvref_t<T>;
  if constexpr (std::is_same_v<Bare, Frame>) {
    return nullptr;
  } else if constexpr (std::is_same_v<Bare, Node> || std::is_same_v<Bare, Present> ||
                       std::is_same_v<Bare, Cell>) {
    return &typeid(Value);
  } else {
    return &typeid(Bare);
  }
}

template <class Function, class Result, class... Parameters>
NativeSignature signature_of(Result (Function::* /*call*/)(Parameters...) const) {
  NativeSignature signature{{native_type<Parameters>()...}, native_type<Result>()};
  std::erase(signature.parameters, nullptr);
  return signature;
}

template <class Function, class Call = decltype(&Function::operator())>
class FunctionNode;

template <class Function, class Result, class... Parameters>
class FunctionNode<Function, Result (Function::*)(Parameters...) const> final : public Node {
public:
  FunctionNode(Operation operation, const Span& span, Nodes children, Function function)
      : Node(std::move(operation), span, std::move(children)), function_(std::move(function)) {
    for (std::size_t i = 0; i < operands_.size(); ++i) {
      operands_[i] = this->children().at(i).get();
    }
  }

  NodePtr rebuild(const Span& span, Nodes children) const override {
    return NodePtr(
        static_cast<const Node*>(new FunctionNode(operation(), span, std::move(children), function_)));
  }

  bool gives_integer() const override { return gives<std::int64_t>; }

  void execute(Frame& frame) const override {
    if constexpr (gives<const Node&>) {
      run(frame).execute(frame);
    } else {
      run(frame);
    }
  }

private:
  template <class T>
  static constexpr bool gives = std::is_same_v<Result, T>;
  template <class T>
  static constexpr std::size_t takes = (0U + ... + (std::is_same_v<Parameters, T> ? 1U : 0U));

  Value eval(Frame& frame) const override {
    if constexpr (gives<const Node&>) {
      return run(frame).value(frame);
    } else if constexpr (gives<std::int64_t>) {
      return Value::integer(run(frame));
    } else if constexpr (gives<double>) {
      return Value::real(run(frame));
    } else if constexpr (gives<bool>) {
      return Value::boolean(run(frame));
    } else {
      return run(frame);
    }
  }

  template <class T, T (Node::*entry)(Frame&) const>
  [[gnu::always_inline]] T eval_as(Frame& frame) const {
    if constexpr (gives<T>) {
      return run(frame);
    } else if constexpr (gives<const Node&>) {
      return (run(frame).*entry)(frame);
    } else {
      return plain<T>(eval(frame));
    }
  }
  std::int64_t eval_integer(Frame& frame) const override {
    return eval_as<std::int64_t, &Node::integer>(frame);
  }
  double eval_real(Frame& frame) const override { return eval_as<double, &Node::real>(frame); }
  bool eval_boolean(Frame& frame) const override { return eval_as<bool, &Node::boolean>(frame); }

  // One step for each parameter, since C++ leaves the order of a call's arguments open.
  template <std::size_t next = 0, class... Done>
  [[gnu::always_inline]] Result run(Frame& frame, Done&&... done) const {
    if constexpr (sizeof...(Done) == sizeof...(Parameters)) {
      return call(done...);
    } else {
      using Parameter = std::tuple_element_t<sizeof...(Done), std::tuple<Parameters...>>;
      if constexpr (std::is_same_v<Parameter, Frame&>) {
        return run<next>(frame, done..., frame);
      } else if constexpr (std::is_same_v<Parameter, const Node&>) {
        return run<next + 1>(frame, done..., *operands_[next]);
      } else if constexpr (std::is_same_v<Parameter, std::int64_t>) {
        return run<next + 1>(frame, done..., operands_[next]->integer(frame));
      } else if constexpr (std::is_same_v<Parameter, double>) {
        return run<next + 1>(frame, done..., operands_[next]->real(frame));
      } else if constexpr (std::is_same_v<Parameter, bool>) {
        return run<next + 1>(frame, done..., operands_[next]->boolean(frame));
      } else if constexpr (Value scratch; std::is_same_v<Parameter, const Value&>) {
        return run<next + 1>(frame, done..., operands_[next]->borrow(frame, scratch));
      } else if constexpr (std::is_same_v<Parameter, Present>) {
        return run<next + 1>(frame, done..., Present{operands_[next]->present(frame, scratch)});
      } else {
        const Value& cell = operands_[next]->present(frame, scratch);
        return run<next + 1>(frame, done..., cell.as<std::remove_cvref_t<Parameter>>());
      }
    }
  }

  [[gnu::always_inline]] Result call(auto&... arguments) const {
    // A function that runs its children sees their errors, and rethrowing at every level would be slow.
    if constexpr (takes<const Node&> > 0) {
      return function_(arguments...);
    } else {
      try {
        return function_(arguments...);
      } catch (Error& error) {
        error.locate(span());
        throw;
      }
    }
  }

  std::array<const Node*, sizeof...(Parameters) - takes<Frame&>> operands_{};
  Function function_;
};

} // namespace detail

template <class Function>
NativeSignature native_signature() {
  return detail::signature_of(&Function::operator());
}

/// A node that calls a lambda. Its parameters take the children from left to right, each as its type says:
///
///   std::int64_t, double, bool   the child's value; nil is an error, and so is one wider than 64 bits
///   const T &, for a cell T      the child's value; nil is an error
///   Present                      the same, for any type
///   const Value &                the child's value, which may be nil
///   const Node &                 the child, not yet run
///   Frame &                      the frame; it takes no child
///
/// It returns a `Value`, one of the three plain types, or a `const Node &` that then runs in its place.
template <class Function>
NodePtr make_node(Operation operation, const Span& span, Nodes children, Function function) {
  // Through the base, so that all nodes share the code of one `shared_ptr`.
  return NodePtr(static_cast<const Node*>(new detail::FunctionNode<Function>(
      std::move(operation), span, std::move(children), std::move(function))));
}

} // namespace manuzio
