// Reads a file of separated values as rows under a header, and hands one of JSON on.
#include "column_types.hpp"
#include "headings.hpp"
#include "json_table.hpp"
#include "layout.hpp"

#include <counts.hpp>
#include <encodings/characters.hpp>
#include <manuzio/bundle.hpp>

#include <algorithm>
#include <set>
#include <span>

namespace manuzio::table_files {
namespace {

std::string extension_of(const encodings::Input& input) {
  return encodings::in_lower_case(input.path.extension().string());
}

bool is_json(const encodings::Input& input) {
  return std::set<std::string>{".json", ".jsonl", ".ndjson"}.contains(extension_of(input));
}

std::unique_ptr<encodings::TextFile> open_text(const encodings::Input& input,
                                               const encodings::Encodings& encodings) {
  const std::set<std::string> spreadsheets{".xlsx", ".xls", ".ods", ".numbers"};
  if (spreadsheets.contains(extension_of(input)) || is_json(input)) {
    throw encodings::file_error(input, 0, "a table must be CSV or TSV", "save it as CSV");
  }
  return encodings.open(input);
}

class SeparatedValues final : public RowReader {
public:
  SeparatedValues(const encodings::Input& input, const encodings::Encodings& encodings)
      : input_(input), file_(open_text(input, encodings)), splitter_(start()),
        columns_(columns_under(layout_.header.cells, input)) {
    if (columns_.empty()) {
      throw encodings::file_error(input, 0, "this table is empty: it has not even a header");
    }
    check_quotes(layout_.header);
  }

  char separator() const { return layout_.separator; }
  const std::vector<Column>& columns() const override { return columns_; }
  std::size_t header_line() const override { return layout_.header.line; }

  std::optional<Row> next() override {
    while (std::optional<Record> record = splitter_.next()) {
      if (record->line > header_line() &&
          (record->filled() > 0 || (columns_.size() == 1 && record->is_quoted_blank))) {
        check_quotes(*record);
        fit_to_header(*record);
        // Files that were joined have a header each.
        if (columns_.size() == 1 || record->cells != layout_.header.cells) {
          return Row{record->line, std::move(record->cells)};
        }
      }
    }
    return std::nullopt;
  }

private:
  /// Finds the layout, and gives a splitter that starts from the top.
  Splitter start() {
    constexpr std::size_t opening_size = std::size_t{128} * 1024;
    constexpr std::ptrdiff_t least_lines = 10; // However long a header is, it must be there whole.
    std::string opening;
    std::ptrdiff_t lines = 0;
    bool is_whole = false;
    while (!is_whole && (opening.size() < opening_size || lines < least_lines)) {
      const std::string_view text = file_->read();
      opening += text;
      lines += std::ranges::count(text, '\n');
      is_whole = text.empty();
    }
    layout_ = find_layout(opening, is_whole);
    check_width(layout_.header.cells.size(), input_, layout_.header.line);
    return {std::move(opening), file_.get(), layout_.separator};
  }

  /// Between tabs, or alone on a line, many programs quote nothing, so there a quote may be plain text.
  void check_quotes(const Record& record) const {
    if (record.has_stray_quote && separator() != '\t' && separator() != '\n') {
      throw encodings::file_error(input_, record.line,
                                  "a cell starts with a quote, but does not end with one",
                                  "close the quote, and write each quote inside the cell twice");
    }
  }

  void fit_to_header(Record& record) const {
    const std::size_t width = columns_.size();
    const std::size_t cells = record.cells.size();
    if (cells < width || !std::ranges::all_of(std::span(record.cells).subspan(width), is_blank)) {
      const std::string mark = separator() == '\t' ? "a tab" : code(std::string(1, separator()));
      throw encodings::file_error(input_, record.line,
                                  "this row has " + counted(cells, "cell") + ", but the header in line " +
                                      std::to_string(header_line()) + " has " + std::to_string(width),
                                  cells < width ? "an empty cell needs " + mark + " before it too"
                                                : "put quotes around a cell that holds " + mark);
    }
    record.cells.resize(width);
  }

  encodings::Input input_;
  std::unique_ptr<encodings::TextFile> file_;
  Layout layout_;
  Splitter splitter_;
  std::vector<Column> columns_;
};

class StandardTableFiles final : public TableFiles {
public:
  explicit StandardTableFiles(const encodings::Encodings& encodings) : encodings_(encodings) {}

  std::unique_ptr<RowReader> open(const encodings::Input& input) const override {
    return std::make_unique<SeparatedValues>(input, encodings_);
  }

  Table load(const encodings::Input& input) const override {
    if (is_json(input)) {
      return read_json_table(*encodings_.open(input), input);
    }
    SeparatedValues reader(input, encodings_);
    Table table{.header_line = reader.header_line()};
    for (const Column& column : reader.columns()) {
      table.columns.push_back({column});
    }
    while (const std::optional<Row> row = reader.next()) {
      table.lines.push_back(row->line);
      for (std::size_t index = 0; index < row->cells.size(); ++index) {
        std::string text = tidied(row->cells[index]);
        table.columns[index].texts.push_back(text == "NA" ? "" : std::move(text));
      }
    }
    std::erase_if(table.columns, [](const TypedColumn& column) {
      return column.heading.empty() && std::ranges::all_of(column.texts, is_blank);
    });
    type_columns(table, reader.separator(), input);
    return table;
  }

private:
  const encodings::Encodings& encodings_;
};

} // namespace
} // namespace manuzio::table_files

void manuzio::register_bundle(Registry& registry) {
  registry.provide<table_files::TableFiles>(
      registry.keep<table_files::StandardTableFiles>(registry.use<encodings::Encodings>()));
}
