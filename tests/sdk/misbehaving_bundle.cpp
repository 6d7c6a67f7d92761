// A bundle that does what the summary of its manifest says.

#include <grammar.hpp>
#include <integers/integers.hpp>

void manuzio::register_bundle(Registry& registry) {
  const std::string& deed = registry.manifest().summary;
  const auto nothing = [](Checker& /*checker*/, const Phrase& /*phrase*/) { return Typed(); };
  if (deed == "throws") {
    throw std::runtime_error("out of ink");
  }
  if (deed == "claims let") {
    registry.construct({.form = "let <label>"}, nothing);
  } else if (deed == "moves plus") {
    declare_infix(registry, "+", level::product, "");
  } else if (deed == "adds again") {
    const Type integer = registry.use<integers::Integers>().type;
    registry.overload("_ + _", {integer, integer}, integer,
                      [](std::int64_t a, std::int64_t /*b*/) { return a; });
  } else if (deed == "ties") {
    const Type integer = registry.use<integers::Integers>().type;
    const std::string form = declare_infix(registry, "meets", level::comparison, "");
    registry.overload(form, {integer, {}}, integer, [](std::int64_t a, const Value& /*b*/) { return a; });
    registry.overload(form, {{}, integer}, integer, [](const Value& /*a*/, std::int64_t b) { return b; });
  } else if (deed == "names Int") {
    registry.type("Int", registry.keep<TypeConstructor>("Int").make(), "");
  }
}
