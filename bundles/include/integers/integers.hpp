// The type `Int`, and how to compute with it however wide it is.
#pragma once

#include <reals/reals.hpp>

namespace manuzio::integers {

// The meanings of nodes, for passes. Each does to integers what the shipped operator does, where the result
// fits in 64 bits.
inline constexpr Meaning addition{"integers.addition"};
inline constexpr Meaning subtraction{"integers.subtraction"};
inline constexpr Meaning multiplication{"integers.multiplication"};
inline constexpr Meaning division{"integers.division"};
inline constexpr Meaning modulo{"integers.modulo"};
inline constexpr Meaning below{"integers.below"};
inline constexpr Meaning at_most{"integers.at_most"};
inline constexpr Meaning above{"integers.above"};
inline constexpr Meaning at_least{"integers.at_least"};

[[noreturn, gnu::cold, gnu::noinline]] inline void overflow() {
  throw Error(ErrorKind::runtime, "the result does not fit in an `Int`, which has 64 bits");
}

inline std::int64_t add(std::int64_t a, std::int64_t b) {
  std::int64_t sum = 0;
  if (__builtin_add_overflow(a, b, &sum)) [[unlikely]] {
    overflow();
  }
  return sum;
}

[[noreturn, gnu::cold, gnu::noinline]] inline void out_of_range(std::int64_t position, std::size_t size,
                                                                std::string_view noun) {
  throw Error(ErrorKind::runtime, "there is no " + std::string(noun) + " " + std::to_string(position) +
                                      ", since the size is " + std::to_string(size))
      .with_help(position == 0 ? "positions count from 1" : "");
}

/// The offset from 0 of a position from 1, among `size` things that are each a `noun`.
inline std::size_t offset_of(std::int64_t position, std::size_t size, std::string_view noun) {
  const std::size_t offset = static_cast<std::size_t>(position) - 1;
  if (offset >= size) [[unlikely]] {
    out_of_range(position, size, noun);
  }
  return offset;
}

/// What a stand-in whose `Int` has more than 64 bits does for other bundles. Each function takes any `Int`
/// but nil.
class Wider {
public:
  virtual ~Wider() = default;

  virtual Value add(const Value& a, const Value& b) const = 0;
  virtual Value negate(const Value& number) const = 0;
  /// A number below, at or above 0.
  virtual int compare(const Value& a, const Value& b) const = 0;
  virtual std::size_t hash(const Value& number) const = 0;
  /// The nearest, or else an infinity.
  virtual double to_real(const Value& number) const = 0;
  /// For a finite number without a fraction.
  virtual Value from_real(double whole) const = 0;
  /// For decimal digits, perhaps after a `-`.
  virtual Value read(std::string_view digits) const = 0;
};

/// The bundle also brings the token `<integer>`.
///
/// A stand-in must keep every number that fits in 64 bits as a `Value::integer`, since other bundles make
/// those, and any other in a cell that prints in decimal and writes a `Writer::wide_integer`. Whatever takes
/// a `std::int64_t` refuses such a cell. With `wider`, casts, sums and the library compute with it instead.
struct Integers {
  static constexpr std::string_view bundle = "integers";

  Type type;
  const Wider* wider = nullptr;
  /// No `Int` is a cell. Saying nothing means that one may be.
  bool is_narrow = false;

  /// The nearest `Real`.
  double to_real(const Value& number) const {
    return number.is_cell() && wider != nullptr ? reals::within_range(wider->to_real(number))
                                                : static_cast<double>(number.as_integer());
  }

  // These two call `define` with a function for a node, the quickest that serves every `Int`.

  /// It takes an `Int`, and gives what `compute` makes of the nearest `Real`.
  template <class Compute, class Define>
  auto taking_as_real(Compute compute, Define define) const {
    if (wider != nullptr) {
      return define([self = *this, compute](Present number) { return compute(self.to_real(number.value)); });
    }
    return define([compute](std::int64_t number) { return compute(static_cast<double>(number)); });
  }
  /// It takes a `Real`, and gives as an `Int` what `round` makes of it.
  template <class Round, class Define>
  auto rounding(Round round, Define define) const {
    if (wider != nullptr) {
      return define([self = *this, round](double number) { return self.wider->from_real(round(number)); });
    }
    return define([round](double number) { return reals::to_integer(round(number)); });
  }
};

} // namespace manuzio::integers
