// The functions that bundles define in C++.
#pragma once

#include "resolution.hpp"

namespace manuzio::functions {

class Library {
public:
  explicit Library(InForce<Functions> functions) : functions_(functions) {}

  void define(Registry& registry, const Definition& definition, const NodePtr& prototype);
  void overload(Registry& registry, const Definition& definition, const NodePtr& prototype);

  bool has(const Typed& function) const { return entry_of(function) != nullptr; }
  /// The node of the overload that takes these arguments. Nothing if `function` is not the library's, or if
  /// it is plain that the call is wrong, which the caller reports as for any function.
  std::optional<Typed> call(Checker& checker, const Typed& function, const std::vector<Typed>& arguments,
                            const Span& span) const;
  /// The overload or instance of `function` that is a `wanted`, if there is one.
  std::optional<Typed> adapt(Checker& checker, const Typed& function, Type wanted) const;

private:
  struct Entry {
    /// Its value, which is the first overload.
    Value function;
    std::deque<Overload> overloads;
  };

  /// Makes the function's value, and gives it its name.
  Value publish(Registry& registry, const Overload& first) const;
  Type type_of(const Overload& overload) const;
  /// Null unless `function` is a library function with the type that it was given.
  const Entry* entry_of(const Typed& function) const;

  InForce<Functions> functions_;
  std::deque<Entry> entries_;
};

/// The next parameter of the closure that is being checked, read as `functions` says.
Variable parameter(const Functions& functions, Checker& checker, std::string name, Type type);

} // namespace manuzio::functions
