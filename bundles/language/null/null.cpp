// `nil`, its type, and the test for it.

#include <booleans/booleans.hpp>
#include <grammar.hpp>
#include <null/null.hpp>

namespace manuzio::null {
namespace {

class NullType final : public TypeConstructor, public InlineKind {
public:
  NullType() : TypeConstructor("NULL") {}

  bool compares_safely(Type /*type*/) const override { return true; }
  bool is_below(Type /*type*/, Type /*other*/, Subtyping& /*subtyping*/) const override { return true; }
  void print(const Value& /*value*/, Printer& printer) const override { printer << "nil"; }
};

} // namespace
} // namespace manuzio::null

void manuzio::register_bundle(Registry& registry) {
  using namespace null;
  const auto& constructor = registry.keep<NullType>();
  const Type type =
      registry.basic_type("NULL", constructor.make(), "The type of `nil`, a subtype of every other.");
  registry.interpreter().machine().set_inline_kind(Tag::nil, constructor);
  registry.provide<Null>(registry.keep<Null>(type));

  registry.construct(
      {.form = "nil",
       .help = "The missing value. It has every type; only `=`, `!=` and `exists` compute with it.",
       .reserved = true},
      [=](Checker& /*checker*/, const Phrase& phrase) {
        return Typed{type, constant_node(Value(), phrase.span)};
      });
  registry.overload(
      pure(declare_prefix(registry, "exists", "Whether a value is not nil."), Facts::total | Facts::takes_nil)
          .with(existence),
      {TypePattern()}, registry.use<booleans::Booleans>().type,
      [](const Value& value) { return !value.is_nil(); });
}
