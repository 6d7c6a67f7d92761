// Binary search among serials.
#pragma once

#include <manuzio/persistence/identity.hpp>

namespace manuzio::persistence {

/// The first of `range` that fails `is_before`, or its end. All that pass must precede all that fail.
///
/// `std::views::iota` would serve, but Clang 14 cannot compile the views of GCC 12's library.
template <class Predicate>
Serial partition_point(Range range, const Predicate& is_before) {
  while (range.begin < range.end) {
    const Serial middle = range.begin + (range.end - range.begin) / 2;
    if (is_before(middle)) {
      range.begin = middle + 1;
    } else {
      range.end = middle;
    }
  }
  return range.begin;
}

} // namespace manuzio::persistence
