// A variable that `let` names is read and set where it lies. A local one lies in its frame, and moves to the
// heap only if the program uses it as a value: passes it, stores it or captures it in a closure.

#include "nodes.hpp"

#include <declarations/declarations.hpp>
#include <variables/variables.hpp>

namespace manuzio::variables {
namespace {

/// The two slots of a local variable. One of them is nil: `box` until the variable moves, and then `content`.
struct InFrame {
  Slot content;
  Slot box;

  Location location() const { return Location(content); }
  [[gnu::always_inline]] Value& find(Frame& frame) const {
    const Value& moved = frame.slots[box];
    return moved.is_nil() ? frame.slots[content] : moved.as<Box>().content;
  }
};

/// A variable of the top level is made only once, so its box is known while checking.
struct InBox {
  const Box& box;

  Location location() const { return Location(box.content); }
  [[gnu::always_inline]] Value& find(Frame& /*frame*/) const { return box.content; }
};

/// Gives a local variable as a value. Its children are its slots.
class LocalNode final : public Node {
public:
  static constexpr std::string_view role = "variables.local";

  LocalNode(Ring& ring, const Span& span, const Nodes& slots)
      : Node({.name = std::string(role),
              .effects = Effects::reads_memory,
              .facts = Facts::total | Facts::cheap},
             span, slots),
        home{slots[0]->index(), slots[1]->index()}, ring_(ring) {}

  NodePtr rebuild(const Span& span, Nodes slots) const override {
    const bool are_slots = slots[0]->storage() == Storage::slot && slots[1]->storage() == Storage::slot;
    return are_slots ? std::make_shared<LocalNode>(ring_, span, slots) : nullptr;
  }

  const InFrame home;

private:
  bool plays(std::string_view name) const override { return name == role; }

  Value eval(Frame& frame) const override {
    Value& box = frame.slots[home.box];
    if (box.is_nil()) {
      box = make_cell<Box>(ring_, std::move(frame.slots[home.content]));
    }
    return box;
  }

  Ring& ring_;
};

/// Gives a variable of the top level as a value.
class GlobalNode final : public Node {
public:
  static constexpr std::string_view role = "variables.global";

  GlobalNode(Value box, const Span& span)
      : Node(pure(std::string(role), Facts::total | Facts::cheap, std::to_string(box.bits())), span, {}),
        home{box.as<Box>()}, box_(std::move(box)) {
    storage_ = Storage::fixed;
    address_ = &box_;
  }

  NodePtr rebuild(const Span& span, Nodes /*children*/) const override {
    return std::make_shared<GlobalNode>(box_, span);
  }

  const InBox home;

private:
  bool plays(std::string_view name) const override { return name == role; }
  Value eval(Frame& /*frame*/) const override { return box_; }

  Value box_;
};

/// Makes a new local variable in the slots of an old one.
class DeclarationNode final : public Setter {
public:
  DeclarationNode(InFrame home, const NodePtr& first, const Span& span)
      : Setter({.name = "variables.declare",
                .effects = Effects::allocates,
                .detail = std::to_string(home.content),
                .binds = {home.content, home.box}},
               span, {first}),
        home_(home), first_(*first) {}

  NodePtr rebuild(const Span& span, Nodes children) const override {
    return std::make_shared<DeclarationNode>(home_, children[0], span);
  }
  Location target() const override { return home_.location(); }

private:
  Value eval(Frame& frame) const override {
    frame.slots[home_.content] = first_.value(frame);
    frame.slots[home_.box] = Value();
    return {};
  }

  InFrame home_;
  Operand first_;
};

class VarNode final : public declarations::Declarable {
public:
  VarNode(Ring& ring, const NodePtr& first, const Span& span)
      : Declarable({"variables.var", Effects::allocates}, span, {first}), ring_(ring) {}

  NodePtr rebuild(const Span& span, Nodes children) const override {
    return var_node(ring_, children[0], span);
  }

  NodePtr declare(Checker& checker, std::string name, Type type, const Span& span) const override {
    if (checker.at_top_level()) {
      const NodePtr global = std::make_shared<GlobalNode>(make_cell<Box>(ring_, Value()), span);
      checker.bind({std::move(name), type, global});
      return assignment_node(Value(), global, children()[0], span);
    }
    const Nodes slots{checker.local("", type).access, checker.local("", type).access};
    const auto local = std::make_shared<LocalNode>(ring_, span, slots);
    checker.bind(checker.alias(std::move(name), {type, local}));
    return std::make_shared<DeclarationNode>(local->home, children()[0], span);
  }

private:
  Value eval(Frame& frame) const override { return make_cell<Box>(ring_, children()[0]->value(frame)); }

  Ring& ring_;
};

/// Whatever box a node gives. It is looked at only through `visit`, which keeps it alive.
struct InValue {
  const Node& variable;

  static Location location() { return {}; }
};

/// Calls `use` on the content of a variable.
template <class Home, class Use>
[[gnu::always_inline]] inline auto visit(const Home& home, Frame& frame, Use use) {
  if constexpr (std::is_same_v<Home, InValue>) {
    return home.variable.with_value(
        frame, [&](const Value& box) { return use(home.variable.checked(box).template as<Box>().content); });
  } else {
    return use(home.find(frame));
  }
}

template <class Home>
class ReadNode final : public Located {
public:
  ReadNode(Home home, const NodePtr& variable, const Span& span)
      : Located({"! _", Effects::reads_memory}, span, {variable}), home_(home) {}

  NodePtr rebuild(const Span& span, Nodes children) const override { return read_node(children[0], span); }
  Location location() const override { return home_.location(); }

private:
  Value eval(Frame& frame) const override {
    return visit(home_, frame, [](const Value& content) { return content; });
  }
  std::int64_t eval_integer(Frame& frame) const override {
    return visit(home_, frame, [&](const Value& content) { return plain<std::int64_t>(content); });
  }
  double eval_real(Frame& frame) const override {
    return visit(home_, frame, [&](const Value& content) { return plain<double>(content); });
  }
  bool eval_boolean(Frame& frame) const override {
    return visit(home_, frame, [&](const Value& content) { return plain<bool>(content); });
  }

  Home home_;
};

template <class Home>
class AssignmentNode final : public Setter {
public:
  AssignmentNode(Home home, Value nop, const NodePtr& variable, const NodePtr& content, const Span& span)
      : Setter({"_ := _", Effects::writes_memory}, span, {variable, content}), home_(home),
        content_(*content), nop_(std::move(nop)) {}

  NodePtr rebuild(const Span& span, Nodes children) const override {
    return assignment_node(nop_, children[0], children[1], span);
  }
  Location target() const override { return home_.location(); }

  void execute(Frame& frame) const override {
    if constexpr (std::is_same_v<Home, InValue>) {
      visit(home_, frame, [&](Value& content) { content = content_.value(frame); });
    } else {
      // Computing the content may move the variable, so that comes first.
      Value content = content_.value(frame);
      home_.find(frame) = std::move(content);
    }
  }

private:
  Value eval(Frame& frame) const override {
    execute(frame);
    return nop_;
  }

  Home home_;
  Operand content_;
  Value nop_;
};

/// The `Special` that suits where `variable` lies.
template <template <class> class Special>
NodePtr node_for(const Node& variable, const auto&... arguments) {
  if (const auto* local = variable.as<LocalNode>()) {
    return std::make_shared<Special<InFrame>>(local->home, arguments...);
  }
  if (const auto* global = variable.as<GlobalNode>()) {
    return std::make_shared<Special<InBox>>(global->home, arguments...);
  }
  return std::make_shared<Special<InValue>>(InValue{variable}, arguments...);
}

} // namespace

NodePtr var_node(Ring& ring, const NodePtr& first, const Span& span) {
  return std::make_shared<VarNode>(ring, first, span);
}

NodePtr read_node(const NodePtr& variable, const Span& span) {
  return node_for<ReadNode>(*variable, variable, span);
}

NodePtr assignment_node(const Value& nop, const NodePtr& variable, const NodePtr& content, const Span& span) {
  return node_for<AssignmentNode>(*variable, nop, variable, content, span);
}

} // namespace manuzio::variables
