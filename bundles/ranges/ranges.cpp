#include "ranges.hpp"

#include <grammar.hpp>
#include <integers/integers.hpp>

namespace manuzio::ranges {
namespace {

class RangeType final : public TypeConstructor {
public:
  RangeType() : TypeConstructor("Range") {}

  bool equal(Type /*type*/, const Value& a, const Value& b) const override {
    return a.as<Range>().first == b.as<Range>().first && a.as<Range>().last == b.as<Range>().last;
  }
  std::size_t hash(Type /*type*/, const Value& value) const override {
    const auto& range = value.as<Range>();
    return mix_hash(static_cast<std::size_t>(range.first), static_cast<std::size_t>(range.last));
  }
};

} // namespace
} // namespace manuzio::ranges

void manuzio::register_bundle(Registry& registry) {
  using namespace ranges;
  const Type integer = registry.use<integers::Integers>().type;
  const Type range =
      registry.type("Range", registry.keep<RangeType>().make(), "Positions from a first to a last.");
  registry.provide<Ranges>(registry.keep<Ranges>(range));

  registry.overload(
      declare_infix(registry, "..", level::range, "The positions from one to the other, both included."),
      {integer, integer}, range,
      [](std::int64_t first, std::int64_t last) { return make_cell<Range>(first, last); });
}
