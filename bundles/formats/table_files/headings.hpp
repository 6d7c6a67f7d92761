// Makes names of a table's headings, and plain text of its cells.
#pragma once

#include <table_files/table_files.hpp>

namespace manuzio::table_files {

/// `text` in NFC.
std::string composed(std::string_view text);
/// The same without the white space around it, no-break spaces included.
std::string tidied(std::string_view text);

/// Throws if a table may not have so many columns. Each is a field of its rows' type.
void check_width(std::size_t columns, const encodings::Input& input, std::size_t line);

/// The columns under `headings`. Where two would have one name, the second is numbered, with a warning.
std::vector<Column> columns_under(const std::vector<std::string>& headings, const encodings::Input& input);

} // namespace manuzio::table_files
