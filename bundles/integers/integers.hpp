#pragma once

#include <manuzio/bundle.hpp>

namespace manuzio::integers {

/// The bundle also brings the token `<integer>`.
struct Integers {
  static constexpr std::string_view bundle = "integers";

  Type type;
};

inline Error overflow() {
  return {ErrorKind::runtime, "the result does not fit in an `Int`, which has 64 bits"};
}

inline std::int64_t add(std::int64_t a, std::int64_t b) {
  std::int64_t sum = 0;
  if (__builtin_add_overflow(a, b, &sum)) [[unlikely]] {
    throw overflow();
  }
  return sum;
}

} // namespace manuzio::integers
