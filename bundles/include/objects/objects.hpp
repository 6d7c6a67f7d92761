#pragma once

#include <manuzio/bundle.hpp>

namespace manuzio::objects {

/// An `OBJECT` type's parts are its fields. A method's type is made by `method_constructor`, with the parts
/// of a function type, and getting a method gives a function.
///
/// Another bundle's type can be a subtype of `OBJECT` types: its `is_below` says when, and `adopt` says how.
///
/// A stand-in may hold its objects as it likes, but must read those of an adopted tag through their `Getter`.
class Objects {
public:
  static constexpr std::string_view bundle = "objects";
  /// Gives the field `label` of `object`, which the `OBJECT` type in hand says has the type `field`. For a
  /// method it gives a function without `self`.
  using Getter = std::function<Value(Machine&, const Value& object, std::string_view label, Type field)>;
  virtual ~Objects() = default;

  virtual const TypeConstructor& constructor() const = 0;
  virtual const TypeConstructor& method_constructor() const = 0;
  /// Lets the handles with this tag stand as objects.
  virtual void adopt(Tag tag, Getter get) = 0;
};

} // namespace manuzio::objects
