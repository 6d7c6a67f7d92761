#pragma once

#include <manuzio/bundle.hpp>

namespace manuzio::booleans {

// The meanings of nodes, for passes. The first three take truth values, and `and` and `or` run their second
// child only if the first leaves the answer open.
inline constexpr Meaning conjunction{"booleans.conjunction"};
inline constexpr Meaning disjunction{"booleans.disjunction"};
inline constexpr Meaning negation{"booleans.negation"};
/// Whether its first two children are equal, or differ, by the `equal` of the type that its third gives.
inline constexpr Meaning equality{"booleans.equality"};
inline constexpr Meaning inequality{"booleans.inequality"};

/// The bundle also brings `=` and `!=` for every type, and `<` and its kin for every type that `is_ordered`.
/// Its nodes are named by their forms: `_ and _`, `_ or _`, `not _`, `_ = _`, `_ != _`, `_ < _`.
///
/// A stand-in must keep each `Bool` as a `Value::boolean`, and let `=` agree with `Type::equal`, by which
/// other bundles group and search.
struct Booleans {
  static constexpr std::string_view bundle = "booleans";

  Type type;
};

} // namespace manuzio::booleans
