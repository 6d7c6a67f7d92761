// The textual objects that a row of the log names.
#pragma once

#include "annotation_log.hpp"
#include "datum_encoding.hpp"
#include "mentions.hpp"

namespace manuzio::persistence {

/// Calls `visit(family, run)` for the objects of a row's target, and then of its value.
template <typename Visit>
void each_run_of(const AnnotationLog::Row& row, const Visit& visit) {
  each_run(datum_of(row.target), visit);
  if (may_name_objects(row.value)) {
    each_run(decode(row.value), visit);
  }
}

} // namespace manuzio::persistence
