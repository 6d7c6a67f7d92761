// Nodes that read their children in place, which spares a loop over numbers most of its calls.
//
// Each shortcut here only looks: where it does not find the number that it hoped for, it runs the child as
// any node would. So values, errors and their order stay the child's own.
#pragma once

#include <booleans/booleans.hpp>
#include <integers/integers.hpp>

#include <manuzio/actions.hpp>

#include <bit>
#include <tuple>

namespace manuzio {

/// `truth`, for a branch whose other side the compiler is to put out of the way.
[[gnu::always_inline]] inline bool mostly(bool truth) {
  return __builtin_expect_with_probability(static_cast<long>(truth), 1, 0.99) != 0;
}

/// Where a value lies: in a slot of the frame, or at an address. Finding it takes no branch.
class Location {
public:
  /// It always holds nil.
  Location() : Location(nowhere) {}
  explicit Location(Slot slot) : frame_mask_(~std::uintptr_t{0}), offset_(slot * sizeof(Value)) {}
  explicit Location(const Value& fixed) : offset_(std::bit_cast<std::uintptr_t>(&fixed)) {}

  bool is_nowhere() const { return frame_mask_ == 0 && offset_ == std::bit_cast<std::uintptr_t>(&nowhere); }
  [[gnu::always_inline]] const Value& in(const Frame& frame) const {
    return *std::bit_cast<const Value*>((std::bit_cast<std::uintptr_t>(frame.slots) & frame_mask_) + offset_);
  }

private:
  static inline const Value nowhere;

  std::uintptr_t frame_mask_ = 0;
  std::uintptr_t offset_;
};

/// A node that need not run while its location holds something other than nil, since that is its value.
/// Unlike what `Node::storage` tells of, that value may change, so it must be copied at once.
class Located : public Node {
public:
  static constexpr std::string_view role = "operands.located";
  using Node::Node;

  virtual Location location() const = 0;

protected:
  bool plays(std::string_view name) const override { return name == role; }
};

/// A child, read in place if it is a constant, a slot or `Located`, or one of those plus or minus a constant.
class Operand {
public:
  explicit Operand(const Node& node) : node_(&node), gives_integer_(node.gives_integer()) {
    const Node* base = &node;
    if (node.means(integers::addition) || node.means(integers::subtraction)) {
      const Value* step = node.children()[1]->constant();
      if (step != nullptr && step->tag() == Tag::integer && step->as_integer() >= 0) {
        base = node.children()[0].get();
        addend_ = node.means(integers::addition) ? step->as_integer() : -step->as_integer();
      }
    }
    if (base->constant() != nullptr) {
      location_ = Location(*base->constant());
    } else if (base->storage() == Node::Storage::slot) {
      location_ = Location(base->index());
    } else if (const auto* located = base->as<Located>()) {
      location_ = located->location();
    }
  }

  const Node& node() const { return *node_; }
  bool gives_integer() const { return gives_integer_; }

  /// Where it is of a type other than `Int`: its value if that lies in place, and else nil.
  [[gnu::always_inline]] const Value& look(const Frame& frame) const { return location_.in(frame); }
  /// Whether it is an integer that can be had without running anything. If so, `number` is set to it.
  [[gnu::always_inline]] bool peek(const Frame& frame, std::int64_t& number) const {
    const Value& found = look(frame);
    return mostly(found.tag() == Tag::integer) &&
           mostly(!__builtin_add_overflow(found.as_integer(), addend_, &number));
  }

  // As a node's.
  [[gnu::always_inline]] std::int64_t integer(Frame& frame) const {
    std::int64_t number = 0;
    return peek(frame, number) ? number : node_->integer(frame);
  }
  [[gnu::always_inline]] double real(Frame& frame) const {
    const Value& found = look(frame);
    return found.tag() == Tag::real ? found.as_real() : node_->real(frame);
  }
  [[gnu::always_inline]] Value value(Frame& frame) const {
    if (std::int64_t number = 0; peek(frame, number)) {
      return Value::integer(number);
    }
    return gives_integer_ ? Value::integer(node_->integer(frame)) : node_->value(frame);
  }

private:
  Location location_;
  std::int64_t addend_ = 0;
  const Node* node_;
  bool gives_integer_;
};

/// A child that is a truth value. If it compares two integers, that is done in place.
class Condition {
public:
  explicit Condition(const Node& node)
      : test_(test_of(node)), node_(&node), left_(side(0)), right_(side(1)),
        runs_left_(test_.relation == Relation::equal
                       ? left_.gives_integer()
                       : test_.relation != Relation::none &&
                             includes(node.operation().facts, Facts::takes_integers)) {}

  [[gnu::always_inline]] bool holds(Frame& frame) const {
    std::int64_t left = 0;
    if (!left_.peek(frame, left)) {
      if (!runs_left_) {
        return node_->boolean(frame);
      }
      left = left_.node().integer(frame);
    }
    std::int64_t right = 0;
    return right_.peek(frame, right) ? compare(left, right) : run_right(left, frame);
  }

private:
  enum class Relation : std::uint8_t { none, equal, below, above };
  struct Test {
    Relation relation = Relation::none;
    bool is_negated = false;
  };

  static Test test_of(const Node& node) {
    for (const auto& [meaning, test] : {std::pair{booleans::equality, Test{Relation::equal, false}},
                                        {booleans::inequality, {Relation::equal, true}},
                                        {integers::below, {Relation::below, false}},
                                        {integers::at_least, {Relation::below, true}},
                                        {integers::above, {Relation::above, false}},
                                        {integers::at_most, {Relation::above, true}}}) {
      if (node.means(meaning)) {
        return test;
      }
    }
    return {};
  }

  const Node& side(std::size_t index) const {
    return test_.relation == Relation::none ? *node_ : *node_->children()[index];
  }

  [[gnu::always_inline]] bool compare(std::int64_t left, std::int64_t right) const {
    if (test_.relation == Relation::equal) {
      return (left == right) != test_.is_negated;
    }
    return (test_.relation == Relation::below ? left < right : left > right) != test_.is_negated;
  }

  [[gnu::noinline]] bool run_right(std::int64_t left, Frame& frame) const {
    if (test_.relation != Relation::equal) {
      return runs_left_ ? compare(left, right_.node().integer(frame)) : node_->boolean(frame);
    }
    const Value right = right_.value(frame);
    return right.tag() == Tag::integer ? compare(left, right.as_integer()) : test_.is_negated;
  }

  Test test_;
  const Node* node_;
  Operand left_;
  Operand right_;
  /// Whether the left side must be an integer of 64 bits. Equality also takes nil and other types, and a
  /// stand-in's order wider numbers.
  bool runs_left_;
};

namespace detail {

/// Keeps a child, and gives it to a node's function as a `Taken`.
template <class Taken>
struct Reader {
  static constexpr bool is_number = std::is_same_v<Taken, std::int64_t> || std::is_same_v<Taken, double>;

  explicit Reader(const Node& node) : child(node) {}

  [[gnu::always_inline]] decltype(auto) operator()(Frame& frame) const {
    if constexpr (std::is_same_v<Taken, std::int64_t>) {
      return child.integer(frame);
    } else if constexpr (std::is_same_v<Taken, double>) {
      return child.real(frame);
    } else if constexpr (std::is_same_v<Taken, bool>) {
      return child.holds(frame);
    } else {
      return static_cast<const Taken&>(child);
    }
  }

  std::conditional_t<is_number, Operand,
                     std::conditional_t<std::is_same_v<Taken, bool>, Condition, //
                                        std::conditional_t<std::is_same_v<Taken, Node>, const Node&, Taken>>>
      child;
};

template <class Function, class Indices, class... Taken>
class InPlaceNode;

template <class Function, std::size_t... indices, class... Taken>
class InPlaceNode<Function, std::index_sequence<indices...>, Taken...> final : public Node {
public:
  InPlaceNode(Operation operation, const Span& span, Nodes children, Function function)
      : Node(std::move(operation), span, std::move(children)), readers_(*this->children().at(indices)...),
        function_(std::move(function)) {}

  NodePtr rebuild(const Span& span, Nodes children) const override {
    return NodePtr(
        static_cast<const Node*>(new InPlaceNode(operation(), span, std::move(children), function_)));
  }
  bool gives_integer() const override { return std::is_same_v<Result, std::int64_t>; }

  void execute(Frame& frame) const override {
    if constexpr (std::is_same_v<Result, const Node&>) {
      run(frame).execute(frame);
    } else {
      run(frame);
    }
  }

private:
  template <class T>
  using Argument = std::invoke_result_t<const Reader<T>&, Frame&>;
  static constexpr bool takes_frame = std::is_invocable_v<const Function&, Frame&, Argument<Taken>...>;
  using Result = typename std::conditional_t<takes_frame,
                                             std::invoke_result<const Function&, Frame&, Argument<Taken>...>,
                                             std::invoke_result<const Function&, Argument<Taken>...>>::type;

  [[gnu::always_inline]] Result run(Frame& frame) const {
    // Braces run the children from left to right.
    const std::tuple<Argument<Taken>...> arguments{std::get<indices>(readers_)(frame)...};
    if constexpr (takes_frame) {
      return function_(frame, std::get<indices>(arguments)...);
    } else {
      try {
        return function_(std::get<indices>(arguments)...);
      } catch (Error& error) {
        error.locate(span());
        throw;
      }
    }
  }

  Value eval(Frame& frame) const override {
    if constexpr (std::is_same_v<Result, const Node&>) {
      return run(frame).value(frame);
    } else {
      return to_value(run(frame));
    }
  }
  static Value to_value(std::int64_t number) { return Value::integer(number); }
  static Value to_value(double number) { return Value::real(number); }
  static Value to_value(bool truth) { return Value::boolean(truth); }
  static Value to_value(Value value) { return value; }

  template <class T, auto entry>
  [[gnu::always_inline]] T typed(Frame& frame) const {
    if constexpr (std::is_same_v<Result, const Node&>) {
      return (run(frame).*entry)(frame);
    } else if constexpr (std::is_same_v<Result, T>) {
      return run(frame);
    } else {
      return plain<T>(value(frame));
    }
  }
  bool eval_boolean(Frame& frame) const override { return typed<bool, &Node::boolean>(frame); }
  std::int64_t eval_integer(Frame& frame) const override {
    return typed<std::int64_t, &Node::integer>(frame);
  }
  double eval_real(Frame& frame) const override { return typed<double, &Node::real>(frame); }

  std::tuple<Reader<Taken>...> readers_;
  Function function_;
};

} // namespace detail

/// Like `make_node`, for what loops spend their time in. `Taken` says how `function` takes each child: as a
/// `std::int64_t`, `double` or `bool`, or not yet run, as an `Operand`, `Condition` or `Node`. A function
/// that runs children takes the `Frame` first, and must give its own errors their place.
template <class... Taken, class Function>
NodePtr make_in_place_node(Operation operation, const Span& span, Nodes children, Function function) {
  return NodePtr(
      static_cast<const Node*>(new detail::InPlaceNode<Function, std::index_sequence_for<Taken...>, Taken...>(
          std::move(operation), span, std::move(children), std::move(function))));
}

/// Like `Registry::overload`, with such nodes. The operation's name is the form.
template <class... Taken, class Function>
void overload_in_place(Registry& registry, const Operation& operation, const TypePattern& operands,
                       Type result, Function function) {
  registry.overload(operation.name, std::vector<TypePattern>(sizeof...(Taken), operands),
                    [=](Checker& /*checker*/, const Application& application) {
                      return Typed{result, make_in_place_node<Taken...>(operation, application.span,
                                                                        application.nodes(), function)};
                    });
}

} // namespace manuzio
