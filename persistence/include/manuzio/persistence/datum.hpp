// What a repository can store as a value.
#pragma once

#include <manuzio/persistence/repetition.hpp>

#include <cstdint>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

namespace manuzio::persistence {

/// The value of an attribute or an annotation, in terms that owe nothing to the language's types.
struct Datum {
  struct Field;
  using Nil = std::monostate;
  using Record = std::vector<Field>;
  using Sequence = std::vector<Datum>;

  /// A value of a third party's type, as its codec wrote it.
  struct Custom {
    std::string codec;
    std::uint32_t version = 0;
    std::string bytes;

    friend bool operator==(const Custom&, const Custom&) = default;
  };

  std::variant<Nil, bool, std::int64_t, double, std::string, Record, Sequence, ObjectId, Repetition, Custom>
      value;

  bool is_nil() const { return std::holds_alternative<Nil>(value); }

  /// The value if it is a `T`, else null.
  template <typename T>
  const T* as() const {
    return std::get_if<T>(&value);
  }

  friend bool operator==(const Datum& left, const Datum& right);
};

struct Datum::Field {
  std::string label;
  Datum value;

  friend bool operator==(const Field&, const Field&) = default;
};

/// How deep records and sequences may nest in a stored value. Decoding recurses, so it needs a bound.
inline constexpr int max_datum_depth = 200;

/// The stored form. Equal data have equal bytes, provided that records list their fields in one order.
std::string encode(const Datum& datum);

/// Throws `Error` if `bytes` are not what `encode` writes.
Datum decode(std::string_view bytes);

} // namespace manuzio::persistence
