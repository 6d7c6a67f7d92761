// `Bool`, its two literals, and `and`, `or` and `not`.

#include "comparisons.hpp"

#include <booleans/booleans.hpp>
#include <grammar.hpp>
#include <operands.hpp>

namespace manuzio::booleans {
namespace {

class BooleanType final : public TypeConstructor, public InlineKind {
public:
  BooleanType() : TypeConstructor("Bool") {}

  bool compares_safely(Type /*type*/) const override { return true; }
  bool is_held_as(const std::type_info& native) const override { return native == typeid(bool); }
  bool is_ordered(Type /*type*/) const override { return true; }
  int compare(Type /*type*/, const Value& a, const Value& b) const override {
    return static_cast<int>(a.as_boolean()) - static_cast<int>(b.as_boolean());
  }
  void print(const Value& value, Printer& printer) const override {
    printer << (value.as_boolean() ? "true" : "false");
  }
};

void add_literal(Registry& registry, Type type, bool truth) {
  registry.construct({.form = truth ? "true" : "false", .help = "A truth value.", .reserved = true},
                     [=](Checker& /*checker*/, const Phrase& phrase) {
                       return Typed{type, constant_node(Value::boolean(truth), phrase.span)};
                     });
}

/// Declares a connective, and the same in capitals as another way to write it.
void declare_connective(Registry& registry, Syntax syntax, const std::string& in_capitals,
                        std::size_t operands) {
  registry.declare_operator(syntax);
  const std::string form = std::exchange(syntax.form, in_capitals);
  registry.declare_operator(syntax);
  registry.overload(
      in_capitals, std::vector<TypePattern>(operands),
      [form](Checker& checker, const Application& application) { return checker.apply(form, application); });
}

} // namespace
} // namespace manuzio::booleans

void manuzio::register_bundle(Registry& registry) {
  using namespace booleans;
  const auto& constructor = registry.keep<BooleanType>();
  const Type boolean = registry.basic_type("Bool", constructor.make(), "The type of `true` and `false`.");
  registry.interpreter().machine().set_inline_kind(Tag::boolean, constructor);
  registry.provide<Booleans>(registry.keep<Booleans>(boolean));

  add_literal(registry, boolean, true);
  add_literal(registry, boolean, false);

  declare_connective(
      registry,
      {"_ or _", level::disjunction, "Whether either is true. The second runs only if the first is false."},
      "_ OR _", 2);
  declare_connective(
      registry,
      {"_ and _", level::conjunction, "Whether both are true. The second runs only if the first is true."},
      "_ AND _", 2);
  declare_connective(registry,
                     {.form = "not _", .level = level::negation, .help = "The opposite.", .reserved = true},
                     "NOT _", 1);
  constexpr Facts facts = Facts::total | Facts::cheap;
  overload_in_place<bool, Condition>(
      registry, pure("_ or _", facts).with(disjunction), boolean, boolean,
      [](Frame& frame, bool a, const Condition& b) { return a || b.holds(frame); });
  overload_in_place<bool, Condition>(
      registry, pure("_ and _", facts).with(conjunction), boolean, boolean,
      [](Frame& frame, bool a, const Condition& b) { return a && b.holds(frame); });
  overload_in_place<bool>(registry, pure("not _", facts).with(negation), boolean, boolean,
                          [](bool a) { return !a; });

  add_comparisons(registry, boolean);

  registry.hint("==", "to compare two values, write a single `=`");
  registry.hint("<>", "to ask whether two values differ, write `!=`");
  registry.hint("&&", "write `and`");
  registry.hint("||", "write `or`; strings are joined with `+`");
}
