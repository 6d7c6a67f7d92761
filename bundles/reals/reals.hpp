#pragma once

#include <manuzio/bundle.hpp>

namespace manuzio::reals {

struct Reals {
  static constexpr std::string_view bundle = "reals";

  Type type;
};

/// A `Real` is never infinite or NaN, so all are ordered. Pass a computed one through this.
inline double finite(double number) {
  if (!__builtin_isfinite(number)) [[unlikely]] {
    throw Error(ErrorKind::runtime, "the result is too large for a `Real`");
  }
  return number;
}

} // namespace manuzio::reals
