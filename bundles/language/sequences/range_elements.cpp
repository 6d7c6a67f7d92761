// A range as the sequence of its integers, wherever a sequence is wanted.
#include "operators.hpp"

#include <booleans/booleans.hpp>
#include <integers/integers.hpp>
#include <ranges/ranges.hpp>

#include <limits>

namespace manuzio::sequences {
namespace {

/// Its elements are made on demand, so it takes no room.
class Consecutive final : public Sequence {
public:
  Consecutive(std::uint64_t first, std::size_t size) : Sequence(size), first_(first) {}

  Value slice(std::size_t begin, std::size_t end) const override {
    return make_cell<Consecutive>(first_ + begin, end - begin);
  }

private:
  Value element(std::size_t index) const override {
    return Value::integer(static_cast<std::int64_t>(first_ + index));
  }

  std::uint64_t first_;
};

Value integers_in(const ranges::Range& range) {
  const auto first = static_cast<std::uint64_t>(range.first);
  const std::uint64_t steps = static_cast<std::uint64_t>(range.last) - first;
  if (range.last < range.first) {
    return make_cell<Consecutive>(first, 0U);
  }
  if (steps >= std::numeric_limits<std::int64_t>::max()) {
    throw Error(ErrorKind::limit, "the size of this range does not fit in an `Int`");
  }
  return make_cell<Consecutive>(first, steps + 1);
}

} // namespace

void add_range_elements(Registry& registry, const Sequences& sequences, Type range) {
  const Type integer = registry.use<integers::Integers>().type;
  const Type type = sequences.type(integer);
  registry.conversion([range, type](Checker&, const Typed& found) {
    return found.type != range
               ? std::optional<Typed>()
               : Typed{type,
                       make_node(pure("sequences.integers", Facts::total), found.node->span(), {found.node},
                                 [](const ranges::Range& whole) { return integers_in(whole); })};
  });

  // A slice must convert its first range alone.
  for (const char* form : {"_ [ _ ]", "_ slice _"}) {
    registry.overload(form, {range, range}, [form, type](Checker& checker, Application both) {
      both.operands[0] = {type, checker.require(both.operands[0], type)};
      return checker.apply(form, std::move(both));
    });
  }
  registry.overload(pure("_ isin _", Facts::total | Facts::cheap), {integer, range},
                    registry.use<booleans::Booleans>().type,
                    [](const Value& number, const ranges::Range& whole) {
                      return number.tag() == Tag::integer && whole.first <= number.as_integer() &&
                             number.as_integer() <= whole.last;
                    });
}

} // namespace manuzio::sequences
