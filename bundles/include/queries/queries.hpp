#pragma once

#include <sequences/sequences.hpp>

namespace manuzio::queries {

/// Called with a row in the slots; says whether to go on.
using Next = FunctionRef<bool()>;

/// A stage of a query. It has no value: it puts one row after another into slots, so no record is built for
/// them.
///
///   name            children                     binds
///   queries.scan    a sequence                   each element
///   queries.where   rows, a condition
///   queries.let     rows, a value                that value
///   queries.times   rows, rows
///   queries.group   rows, element, key, its type the key, the partition
///   queries.order   rows, keys…                  the slots of the rows, which it saves and restores
///
/// These nodes take rows and have a value: `queries.select` (rows, an element; a `Producer`), `queries.some`
/// and `queries.each` (rows, a condition), and `queries.kept` (a select, and what converts it from the slot
/// it binds).
class Rows : public Node {
public:
  static constexpr std::string_view role = "queries.rows";
  using Node::Node;

  /// False if `next` stopped it.
  virtual bool run(Frame& frame, Next next) const = 0;
  virtual std::size_t count(Frame& frame) const {
    std::size_t count = 0;
    run(frame, [&] {
      ++count;
      return true;
    });
    return count;
  }

protected:
  bool plays(std::string_view name) const override { return name == role; }
  Value eval(Frame& /*frame*/) const override { return {}; }
  const Rows& rows(std::size_t index = 0) const { return static_cast<const Rows&>(*children()[index]); }
};

/// The meanings of those nodes, for passes.
namespace meanings {
inline constexpr Meaning scan{"queries.scan"};
inline constexpr Meaning where{"queries.where"};
inline constexpr Meaning let{"queries.let"};
inline constexpr Meaning times{"queries.times"};
inline constexpr Meaning group{"queries.group"};
inline constexpr Meaning order{"queries.order"};
inline constexpr Meaning select{"queries.select"};
inline constexpr Meaning kept{"queries.kept"};
inline constexpr Meaning some{"queries.some"};
inline constexpr Meaning each{"queries.each"};
} // namespace meanings

/// Whether the element of a `queries.select` is just the row, which can neither fail nor be seen to be made.
inline bool selects_the_row(const Node& select) {
  return select.operation().detail == "row";
}

/// How one key of a `queries.order` sorts.
struct SortKey {
  Type type;
  bool descends = false;
};

/// What a `queries.order` does.
struct Sorting {
  static constexpr std::size_t all_rows = static_cast<std::size_t>(-1);

  std::vector<SortKey> keys;
  std::size_t kept = all_rows;
};

/// A stand-in's node may claim one of the `meanings` only with the children and slots that `Rows` lists. A
/// node that claims none is run as it is.
class Queries {
public:
  static constexpr std::string_view bundle = "queries";
  virtual ~Queries() = default;

  virtual NodePtr select(const NodePtr& rows, const NodePtr& element) const = 0;
  virtual NodePtr where(const NodePtr& rows, const NodePtr& condition) const = 0;
  /// A `queries.order` that keeps only its first `count` rows.
  virtual NodePtr top(const Node& order, std::size_t count) const = 0;
  /// Null if it will not say.
  virtual const Sorting* sorting(const Node& /*order*/) const { return nullptr; }
};

} // namespace manuzio::queries
