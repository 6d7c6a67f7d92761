// Reads the type and the value of an annotation as exported TEI spells them.
#pragma once

#include <manuzio/function_ref.hpp>
#include <manuzio/persistence/datum.hpp>

#include <optional>
#include <stdexcept>

namespace manuzio::importers {

/// Why an annotation of a TEI file is left out. It completes "an annotation is left out, as …".
class UnfitAnnotation : public std::runtime_error {
public:
  using std::runtime_error::runtime_error;
};

/// The type of an annotation's value.
struct ValueType {
  enum class Kind { named, sequence, record };

  /// Reads a type as a schema writes it.
  static ValueType parse(std::string_view source);

  friend bool operator==(const ValueType&, const ValueType&) = default;

  Kind kind = Kind::named;
  std::string name;
  /// If it is the type of a record's field, that field's.
  std::string label;
  std::vector<ValueType> parts;
};

/// Gives the object or the repetition that `pointers` stand for, as a value of the type so named.
using PointerReader = FunctionRef<persistence::Datum(const std::string& type, std::string_view pointers)>;

/// Reads a value as the TEI export spells it.
persistence::Datum read_value(std::string_view text, const ValueType& type, PointerReader read_pointers);

} // namespace manuzio::importers
