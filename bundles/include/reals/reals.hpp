#pragma once

#include <manuzio/bundle.hpp>

namespace manuzio::reals {

/// The bundle also brings the token `<real>`.
///
/// A stand-in must keep each `Real` as a finite `Value::real`, since other bundles make those. Whatever takes
/// a `double` refuses a cell.
struct Reals {
  static constexpr std::string_view bundle = "reals";

  Type type;
};

[[noreturn, gnu::cold, gnu::noinline]] inline void too_large(std::string_view type) {
  throw Error(ErrorKind::runtime, "the result is too large for the type " + code(type));
}

/// A `Real` is never infinite or NaN, so all are ordered. Pass a computed one through this.
inline double within_range(double number) {
  if (!__builtin_isfinite(number)) [[unlikely]] {
    too_large("Real");
  }
  return number;
}

/// For a number without a fraction.
inline std::int64_t to_integer(double whole) {
  if (whole < -0x1p63 || whole >= 0x1p63) [[unlikely]] {
    too_large("Int");
  }
  return static_cast<std::int64_t>(whole);
}

} // namespace manuzio::reals
