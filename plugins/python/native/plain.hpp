// What passes between Python and an interpreter. It belongs to neither, so each side makes and reads it
// under its own lock alone.
#pragma once

#include <manuzio/extensions.hpp>

#include <memory>
#include <variant>

namespace manuzio::python {

/// A value that stays in its interpreter, while Python refers to it.
struct Held {
  enum class Kind { object, repetition, sequence, other };

  /// Only its interpreter may touch this, and empties it as it closes.
  Result result;
  /// Tells its interpreter from all others, even one that is later at the same address.
  std::shared_ptr<const void> owner;
  Kind kind = Kind::other;
  /// The size of a sequence. For a textual object, this and `family` are its identity.
  std::uint64_t number = 0;
  std::uint32_t family = 0;
};

/// An integer of more than 64 bits, in decimal.
struct WideInteger {
  std::string digits;
};

/// Nil, a truth value, a number, a string, a list, a record, or a value that stays where it is.
struct Plain {
  struct Field;
  using List = std::vector<Plain>;
  using Record = std::vector<Field>;

  /// Converting recurses on the stack of a Python thread, which may be small.
  static constexpr std::size_t deepest = 200;

  template <class T>
  const T* as() const;

  std::variant<std::monostate, bool, std::int64_t, WideInteger, double, std::string, List, Record,
               std::shared_ptr<Held>>
      value;
};

struct Plain::Field {
  std::string label;
  Plain value;
};

template <class T>
const T* Plain::as() const {
  return std::get_if<T>(&value);
}

inline Error nested_too_deeply() {
  return {ErrorKind::limit, "a value that passes between Python and Manuzio may nest " +
                                std::to_string(Plain::deepest) + " deep, and cannot hold itself"};
}

/// One column of a frame. Each row has the index of its value, or -1 for nil.
struct Column {
  enum class Kind { integers, reals, truths, strings, others };

  std::string name;
  Kind kind = Kind::others;
  std::vector<std::int32_t> rows;
  /// The values of the first three kinds, in eight bytes each.
  std::vector<std::uint64_t> numbers;
  /// Those of the rest. Strings are distinct.
  Plain::List values;
};

} // namespace manuzio::python
