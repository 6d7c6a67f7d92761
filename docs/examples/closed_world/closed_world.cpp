// A variant in which what is not known to be true is false.

#include <booleans/booleans.hpp>

namespace {

using namespace manuzio;

NodePtr known(const NodePtr& truth) {
  return make_node(pure("closed_world.known", Facts::total | Facts::takes_nil), truth->span(), {truth},
                   [](const Value& value) { return !value.is_nil() && value.as_boolean(); });
}

} // namespace

void manuzio::register_bundle(Registry& registry) {
  const Type boolean = registry.use<booleans::Booleans>().type;

  const auto on_known = [](Checker& checker, Application application, const Registry::Overload& original) {
    for (Typed& operand : application.operands) {
      operand.node = known(operand.node);
    }
    return original(checker, application);
  };
  registry.wrap("not _", {boolean}, on_known);
  registry.wrap("_ and _", {boolean, boolean}, on_known);
  registry.wrap("_ or _", {boolean, boolean}, on_known);

  registry.wrap("if _ then", [=](Parser& parser, Phrase phrase, const Registry::Parse& original) {
    const Expression condition = phrase.operands[0];
    phrase.operands[0] = {condition.span, [=](Checker& checker, const Span& /*span*/) {
                            return Typed{boolean, known(checker.check(condition, boolean))};
                          }};
    return original(parser, phrase);
  });
}
