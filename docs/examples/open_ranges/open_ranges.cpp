// A stand-in for the bundle `ranges`, in which `1..3` is the positions 1 and 2.

#include <grammar.hpp>
#include <integers/integers.hpp>
#include <ranges/ranges.hpp>

void manuzio::register_bundle(Registry& registry) {
  const Type integer = registry.use<integers::Integers>().type;
  const Type range =
      registry.type("Range", registry.keep<TypeConstructor>("Range").make(), "Some positions.");
  registry.provide<ranges::Ranges>(registry.keep<ranges::Ranges>(range));

  registry.overload(declare_infix(registry, "..", level::range, "The positions from one up to the other."),
                    {integer, integer}, range, [](std::int64_t first, std::int64_t end) {
                      return make_cell<ranges::Range>(first, integers::add(end, -1));
                    });
}
