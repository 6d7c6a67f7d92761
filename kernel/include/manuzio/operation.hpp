// What a node says of itself, for the checker and for rewrite passes.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

namespace manuzio {

/// What running a node may do besides giving a value or failing.
enum class Effects : std::uint8_t {
  none = 0,
  reads_memory = 1,
  writes_memory = 2,
  reads_storage = 4,
  writes_storage = 8,
  /// It prints or uses files.
  outside = 16,
  /// It makes a value with an identity, so two runs differ.
  allocates = 32,
  /// It runs code that the checker cannot see, which may do anything.
  calls = 64,
  all = 127,
};

constexpr Effects operator|(Effects a, Effects b) {
  return static_cast<Effects>(static_cast<unsigned>(a) | static_cast<unsigned>(b));
}
constexpr bool has_any(Effects effects, Effects these) {
  return (static_cast<unsigned>(effects) & static_cast<unsigned>(these)) != 0;
}
/// The effects that show if a node is skipped.
inline constexpr Effects visible_effects =
    Effects::writes_memory | Effects::writes_storage | Effects::outside | Effects::calls;

/// What an operation promises of itself, whatever its children do. Passes rely on it, and saying nothing
/// means the worst. A limit or a damaged repository counts as no failure here.
enum class Facts : std::uint8_t {
  none = 0,
  /// It ends on any operands. Only then may it be run on values that the program might never reach.
  ends = 1,
  /// It fails on no operands but nil. Only then may a condition that follows it be tested first.
  never_fails = 2,
  /// With `never_fails`: nor does it fail on nil.
  takes_nil = 4,
  never_nil = 8,
  /// It costs about as much as an addition, so its value is not worth keeping.
  cheap = 16,
  /// It runs its children in order as `Node::integer` does, so a consumer that knows its meaning may do that.
  takes_integers = 32,
  total = ends | never_fails | never_nil,
};

constexpr Facts operator|(Facts a, Facts b) {
  return static_cast<Facts>(static_cast<unsigned>(a) | static_cast<unsigned>(b));
}
constexpr bool includes(Facts facts, Facts these) {
  return (facts | these) == facts;
}

/// What a node does, exactly enough for a pass to rewrite it. A name cannot say that, since every overload of
/// an operator has the same one. Each meaning is a constant in a bundle's header, with the rules that a node
/// must keep to claim it.
struct Meaning {
  std::string_view name;
  bool operator==(const Meaning&) const = default;
};

class Node;
using NodePtr = std::shared_ptr<const Node>;
using Nodes = std::vector<NodePtr>;
using Slot = std::uint32_t;

/// What a node tells rewrite passes about itself. Nodes with the same name, detail and children must behave
/// alike.
struct Operation {
  /// An operator's form, such as `size of _`, or `bundle.verb`.
  std::string name;
  /// Its own, without its children's.
  Effects effects = Effects::all;
  /// What else tells it from its like, such as a label or a type.
  std::string detail;
  /// The slots that it sets.
  std::vector<Slot> binds;
  /// So many of the last children are tails: when one runs, it runs last and its value is the node's.
  std::size_t tails = 0;
  /// The last child is the body of a closure: it runs later, in a frame of its own.
  bool encloses = false;
  /// For a variable, the node that gave its one value, if that is known.
  NodePtr definition;
  Facts facts = Facts::none;
  Meaning meaning;
  /// For a loop: the children from this index on run once for each turn.
  std::size_t first_repeated = static_cast<std::size_t>(-1);

  Operation with(Meaning claimed) && {
    meaning = claimed;
    return std::move(*this);
  }
};

/// An operation without effects, which a pass may skip or repeat.
inline Operation pure(std::string name, std::string detail = {}) {
  return {.name = std::move(name), .effects = Effects::none, .detail = std::move(detail)};
}
inline Operation pure(std::string name, Facts facts, std::string detail = {}) {
  return {.name = std::move(name), .effects = Effects::none, .detail = std::move(detail), .facts = facts};
}

} // namespace manuzio
