// Lays out a table for a terminal.
#pragma once

#include <manuzio/bundle.hpp>

namespace manuzio::tables {

struct Column {
  std::string heading;
  std::vector<std::string> cells;
  bool is_numeric = false;
};

/// Writes columns of one height side by side, cutting the widest until they fit. A table whose first column
/// has no heading has no headings at all.
void write_table(const std::vector<Column>& columns, const Terminal& terminal, std::ostream& out);

} // namespace manuzio::tables
