// What a `Node` does unless it knows better, and the few nodes that the kernel has itself.

#include <manuzio/actions.hpp>
#include <manuzio/node.hpp>

#include <algorithm>
#include <typeinfo>

namespace manuzio {
namespace {

class StepsNode final : public Node {
public:
  StepsNode(Nodes steps, const Span& span)
      : Node({.name = "steps", .effects = Effects::none, .tails = 1, .facts = Facts::ends | Facts::cheap},
             span, std::move(steps)),
        last_(*children().back()) {
    for (std::size_t i = 0; i + 1 < children().size(); ++i) {
      before_last_.add(*children()[i]);
    }
  }

  NodePtr rebuild(const Span& span, Nodes steps) const override { return steps_node(std::move(steps), span); }
  void execute(Frame& frame) const override { up_to_last(frame).execute(frame); }

private:
  [[gnu::always_inline]] const Node& up_to_last(Frame& frame) const {
    before_last_.execute(frame);
    return last_;
  }

  Value eval(Frame& frame) const override { return up_to_last(frame).value(frame); }
  std::int64_t eval_integer(Frame& frame) const override { return up_to_last(frame).integer(frame); }
  double eval_real(Frame& frame) const override { return up_to_last(frame).real(frame); }
  bool eval_boolean(Frame& frame) const override { return up_to_last(frame).boolean(frame); }

  Actions before_last_;
  const Node& last_;
};

Error too_wide() {
  return {ErrorKind::runtime, "the number does not fit in 64 bits, as it must here"};
}

} // namespace

void Value::reject_wide() {
  throw too_wide();
}

Node::Node(Operation operation, const Span& span, Nodes children)
    : effects_(operation.effects), ends_(includes(operation.facts, Facts::ends)),
      operation_(std::move(operation)), span_(span), children_(std::move(children)) {
  for (std::size_t i = 0; i + (operation_.encloses ? 1 : 0) < children_.size(); ++i) {
    if (children_[i] != nullptr) {
      effects_ = effects_ | children_[i]->effects();
      ends_ = ends_ && children_[i]->ends();
    }
  }
}

Node::~Node() = default;

void Node::execute(Frame& frame) const {
  eval(frame);
}
std::int64_t Node::eval_integer(Frame& frame) const {
  return plain<std::int64_t>(eval(frame));
}
double Node::eval_real(Frame& frame) const {
  return plain<double>(eval(frame));
}
bool Node::eval_boolean(Frame& frame) const {
  return plain<bool>(eval(frame));
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): the nodes that override it keep their children.
NodePtr Node::rebuild(const Span& /*span*/, Nodes /*children*/) const {
  return nullptr;
}

bool Node::plays(std::string_view /*role*/) const {
  return false;
}

bool Node::gives_integer() const {
  return constant() != nullptr && constant()->tag() == Tag::integer;
}

const Value* Node::constant() const {
  return nullptr;
}

void Node::reject_nil() const {
  constexpr std::size_t longest_shown = 40;
  const std::string_view text = span_.text();
  const bool is_short =
      !text.empty() && text.size() <= longest_shown && text.find('\n') == std::string_view::npos;
  throw Error(ErrorKind::null_value, span_,
              (is_short ? code(text) : "this") + " has no value, and one is needed here");
}

void Node::reject(Tag tag) const {
  if (tag == Tag::nil) {
    reject_nil();
  }
  Error error = too_wide();
  error.locate(span_);
  throw error;
}

void Actions::add(const Node& node) {
  if (typeid(node) == typeid(StepsNode)) {
    for (const NodePtr& step : node.children()) {
      add(*step);
    }
  } else if (node.storage() == Node::Storage::computed) {
    nodes_.push_back(&node);
  }
}

NodePtr steps_node(Nodes steps, const Span& span) {
  if (steps.size() <= 1) {
    return steps.empty() ? constant_node(Value(), span) : steps.front();
  }
  return std::make_shared<StepsNode>(std::move(steps), span);
}

NodePtr map_children(const NodePtr& node, FunctionRef<NodePtr(const NodePtr&)> change) {
  Nodes children;
  children.reserve(node->children().size());
  for (const NodePtr& child : node->children()) {
    children.push_back(change(child));
  }
  if (children == node->children()) {
    return node;
  }
  const NodePtr rebuilt = node->rebuild(node->span(), std::move(children));
  return rebuilt != nullptr ? rebuilt : node;
}

} // namespace manuzio
