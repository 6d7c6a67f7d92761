#pragma once

#include <manuzio/bundle.hpp>

namespace manuzio::null {

// The meanings of nodes, for passes.
/// It says whether its one child is not nil.
inline constexpr Meaning existence{"null.existence"};
/// It gives its one child, and fails if that is nil.
inline constexpr Meaning requirement{"null.requirement"};

/// `NULL` is the type of `nil`, and a subtype of every other.
///
/// A stand-in must keep nil as the default `Value`, which is what every bundle gives for a missing one.
struct Null {
  static constexpr std::string_view bundle = "null";

  Type type;
};

} // namespace manuzio::null
