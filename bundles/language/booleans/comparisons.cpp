#include "comparisons.hpp"

#include <booleans/booleans.hpp>
#include <grammar.hpp>
#include <operands.hpp>

namespace manuzio::booleans {
namespace {

/// The type at which two operands are compared: what it hides plays no part.
Type common_type(Checker& checker, const Application& application) {
  const Type left = application.operands[0].type;
  const Type right = application.operands[1].type;
  // Choosing an overload never infers a bound, so two type parameters must already be related.
  if (!left.is_subtype_of(right) && !right.is_subtype_of(left) && Subtyping(true).holds(right, left)) {
    throw type_clash(application.operands[1].node->span(), right, left);
  }
  return checker.more_general(left, right, application.operands[1].node->span());
}

Facts facts_of_comparing(Type type) {
  return type.constructor().compares_safely(type) ? Facts::total | Facts::cheap : Facts::never_nil;
}

template <bool wanted>
NodePtr equality_node(Checker& checker, const std::string& form, const Application& application) {
  const Type type = common_type(checker, application);
  const Operation operation = pure(form, facts_of_comparing(type) | Facts::takes_nil, type.text())
                                  .with(wanted ? equality : inequality);
  Nodes operands = application.nodes();
  operands.push_back(checker.reify(type, application.span));
  if (operands[2]->constant() == nullptr) {
    return make_node(operation, application.span, operands,
                     [](const Value& a, const Value& b, const Value& actual) {
                       return Type::of(actual).equal(a, b) == wanted;
                     });
  }
  if (operands[0]->gives_integer() && operands[1]->gives_integer()) {
    return make_in_place_node<std::int64_t, std::int64_t>(
        operation, application.span, operands,
        [](std::int64_t a, std::int64_t b) { return (a == b) == wanted; });
  }
  if (operands[1]->gives_integer()) {
    return make_node(operation, application.span, operands, [](const Value& a, std::int64_t b) {
      return (a.tag() == Tag::integer && a.as_integer() == b) == wanted;
    });
  }
  return make_node(operation, application.span, operands, [type](const Value& a, const Value& b) {
    return (a.identical(b) || (a.tag() != Tag::integer && type.equal(a, b))) == wanted;
  });
}

template <bool wanted>
void add_equality(Registry& registry, Type boolean, const std::string& symbol, std::string help) {
  const std::string form = declare_infix(registry, symbol, level::comparison, std::move(help));
  registry.overload(form, {{}, {}}, [=](Checker& checker, const Application& application) {
    return Typed{boolean, equality_node<wanted>(checker, form, application)};
  });
}

/// `accepted` says whether it holds when the left operand is less than, equal to and greater than the right.
void add_order(Registry& registry, Type boolean, const std::string& symbol, std::array<bool, 3> accepted) {
  const std::string form =
      declare_infix(registry, symbol, level::comparison,
                    "Compares two numbers, two strings or two other values that have an order.");
  registry.overload(form, {{}, {}}, [=](Checker& checker, const Application& application) {
    const Type type = common_type(checker, application);
    if (type == boolean || !type.constructor().is_ordered(type)) {
      throw Error(ErrorKind::type_clash, application.span,
                  code(symbol) + " cannot compare values of " + code(type.text()))
          .with_help(type == boolean ? "to test that b lies between a and c, write `a < b and b < c`" : "");
    }
    return Typed{boolean, make_node(pure(form, facts_of_comparing(type), type.text()), application.span,
                                    application.nodes(), [=](Present a, Present b) {
                                      const int order = type.compare(a.value, b.value);
                                      return accepted[order < 0 ? 0 : (order == 0 ? 1 : 2)];
                                    })};
  });
}

} // namespace

void add_comparisons(Registry& registry, Type boolean) {
  add_equality<true>(registry, boolean, "=", "Whether two values are equal. Either may be nil.");
  add_equality<false>(registry, boolean, "!=", "Whether two values differ. Either may be nil.");
  add_order(registry, boolean, "<", {true, false, false});
  add_order(registry, boolean, "<=", {true, true, false});
  add_order(registry, boolean, ">", {false, false, true});
  add_order(registry, boolean, ">=", {false, true, true});
}

} // namespace manuzio::booleans
