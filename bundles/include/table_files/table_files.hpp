// The one reader of tables: CSV and TSV as people save them, and JSON. Link `manuzio::persistence` too.
#pragma once

#include <encodings/encodings.hpp>
#include <manuzio/persistence/datum.hpp>

namespace manuzio::table_files {

struct Column {
  /// As the file has it: `Author-gender`.
  std::string heading;
  /// A label of the language, which no other column has: `author_gender`.
  std::string name;
};

struct Row {
  /// The line on which it starts, from 1.
  std::size_t line = 0;
  /// One for each column, exactly as written but for the quotes around it.
  std::vector<std::string> cells;
};

/// A table that is read a row at a time, in memory that does not grow with it.
class RowReader {
public:
  virtual ~RowReader() = default;

  virtual const std::vector<Column>& columns() const = 0;
  /// The line of the header, which a title may precede.
  virtual std::size_t header_line() const = 0;
  /// The next row that is not empty. One with too many or too few cells is an ImportError.
  virtual std::optional<Row> next() = 0;
};

struct TypedColumn : Column {
  /// As a program writes it: `Int`, `Real`, `Bool` or `String`; from JSON also a sequence of one.
  std::string type;
  /// One for each row. An empty cell and `NA` are nil.
  std::vector<persistence::Datum> values;
  /// The same cells as text, in NFC and without white space around them. Nil is empty.
  std::vector<std::string> texts;
};

struct Table {
  std::vector<TypedColumn> columns;
  std::size_t header_line = 0;
  /// The line of each row.
  std::vector<std::size_t> lines;
};

/// The separator, the encoding, the header and the decimal mark are found from the file. What is wrong with
/// it, or could be read in two ways, is an ImportError with the file and the line.
///
/// A stand-in must give every column of a `Table` a cell for each row.
class TableFiles {
public:
  static constexpr std::string_view bundle = "table_files";
  virtual ~TableFiles() = default;

  /// For CSV and TSV alone.
  virtual std::unique_ptr<RowReader> open(const encodings::Input& input) const = 0;
  /// The whole table, which is JSON or JSON Lines if its extension says so. Each column has the narrowest
  /// type that fits all its cells.
  virtual Table load(const encodings::Input& input) const = 0;
};

} // namespace manuzio::table_files
