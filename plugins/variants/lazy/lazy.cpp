// Call by need: an argument is evaluated when the body first reads its parameter, and only once.

#include <functions/wrapper.hpp>

namespace manuzio::lazy {
namespace {

/// An argument on its way. It holds the function that computes it, and from then on the result.
struct Thunk final : Cell {
  explicit Thunk(Value function) : content(std::move(function)) {}
  void print(Printer& printer) const override { printer << "thunk"; }

  mutable Value content;
  mutable bool is_done = false;
};

constexpr Meaning need{"lazy.need"};

class ByNeed final : public functions::Wrapper {
public:
  using Wrapper::Wrapper;

  /// It is `need(delay(e))`, which means just what `e` does, so a call can check it as any other.
  Typed argument(Checker& checker, const Expression& written) const override {
    const Typed code = function(checker, {}, written, written.span);
    const NodePtr& body = code.node->children().back();
    if (body->constant() != nullptr) {
      return {code.type.part(0), body};
    }
    // A parameter that is passed on shares its thunk, or else a loop would build a chain of them.
    const NodePtr thunk = body->means(need) && body->children()[0]->storage() == Node::Storage::capture
                              ? code.node->children()[body->children()[0]->index()]
                              : make_node({"lazy.delay", body->effects()}, written.span, {code.node},
                                          [](const Value& function) { return make_cell<Thunk>(function); });
    return {code.type.part(0), receive(thunk)->rebuild(written.span, {thunk})};
  }

  /// It leaves out the `need`. A conversion to the parameter's type has to wait too, in a second thunk.
  NodePtr pass(Checker& checker, const Typed& given, Type parameter) const override {
    const NodePtr node = checker.require(given, parameter);
    if (node == given.node || !given.node->means(need)) {
      return node->means(need) ? node->children()[0] : node;
    }
    Variable held = checker.alias("", {given.type, given.node->children()[0]});
    held.reader = given.node;
    const auto convert = [&](Checker& inner, const Span& span) {
      return Typed{parameter, inner.require(inner.read(held, span), parameter)};
    };
    return pass(checker, argument(checker, {given.node->span(), convert}), parameter);
  }

  /// C++ passes plain values, and so does a constant. A thunk's effects count at the call that made it.
  NodePtr receive(const NodePtr& passed) const override {
    return make_node(
        pure("lazy.need").with(need), passed->span(), {passed}, [this](Frame& frame, const Value& value) {
          const auto* thunk = value.is_cell() ? dynamic_cast<const Thunk*>(&value.as<Cell>()) : nullptr;
          if (thunk != nullptr && !thunk->is_done) {
            thunk->content = invoke(frame.machine, Value(thunk->content), {});
            thunk->is_done = true;
          }
          return thunk != nullptr ? thunk->content : value;
        });
  }
};

} // namespace
} // namespace manuzio::lazy

void manuzio::register_bundle(Registry& registry) {
  using functions::Functions;
  registry.provide<Functions>(registry.keep<lazy::ByNeed>(registry.use<Functions>()));
}
