// Writes a result as separated values.

#include "formats.hpp"

#include <formula_guard.hpp>

#include <algorithm>
#include <array>
#include <sstream>

namespace manuzio::output {
namespace {

/// RFC 4180, or the same with tabs. A list or record inside a cell is written as JSON.
class CsvWriter final : public Writer {
public:
  CsvWriter(Machine& machine, std::vector<std::string> columns, char separator, std::ostream& out)
      : Writer(machine), columns_(std::move(columns)), learns_columns_(columns_.empty()),
        separator_(separator), out_(out), cells_(columns_.size()) {}

  void finish() {
    if (!has_header_) {
      write_header();
    }
  }

  void nil() override { nested_ ? nested_->nil() : set_cell(""); }
  void boolean(bool truth) override {
    nested_ ? nested_->boolean(truth) : set_cell(truth ? "true" : "false");
  }
  void integer(std::int64_t number) override {
    nested_ ? nested_->integer(number) : set_cell(std::to_string(number));
  }
  void wide_integer(std::string_view digits) override {
    nested_ ? nested_->wide_integer(digits) : set_cell(digits);
  }
  void real(double number) override { nested_ ? nested_->real(number) : set_cell(JsonWriter::spell(number)); }

  void text(std::string_view text) override {
    nested_ ? nested_->text(text)
            : (needs_formula_guard(text) ? set_cell(with_formula_guard(text)) : set_cell(text));
  }

  void begin_list() override {
    if (in_table_ || in_row_) {
      deepen().begin_list();
    }
    in_table_ = in_table_ || !in_row_;
  }
  void end_list() override {
    if (nested_) {
      nested_->end_list();
      surface();
    }
  }

  void begin_record() override {
    if (in_row_ || nested_) {
      deepen().begin_record();
    } else {
      in_row_ = true;
    }
  }
  void label(std::string_view label) override {
    if (nested_) {
      return nested_->label(label);
    }
    choose_column(label);
  }
  void end_record() override {
    if (nested_) {
      nested_->end_record();
      surface();
    } else {
      in_row_ = false;
      write_row();
    }
  }

private:
  JsonWriter& deepen() {
    if (depth_++ == 0) {
      nested_.emplace(machine(), json_);
    }
    return *nested_;
  }

  void surface() {
    if (--depth_ == 0) {
      nested_.reset();
      set_cell(json_.str());
      json_.str("");
    }
  }

  /// A label that is no column's gets an index past them.
  void choose_column(std::string_view label) {
    if (++column_ < columns_.size() && columns_[column_] == label) {
      return;
    }
    column_ = static_cast<std::size_t>(std::ranges::find(columns_, label) - columns_.begin());
    if (column_ == columns_.size() && learns_columns_ && !has_header_) {
      columns_.emplace_back(label);
      cells_.emplace_back();
    }
  }

  void set_cell(std::string_view text) {
    if (!in_row_) {
      choose_column("value");
    }
    if (column_ < cells_.size()) {
      cells_[column_] = text;
    }
    if (!in_row_) {
      write_row();
    }
  }

  void write_header() {
    if (columns_.empty()) {
      choose_column("value");
    }
    has_header_ = true;
    // Readers take any mark in a lone cell for the separator.
    for (const char mark : std::string("\"\r\n") + separator_ + (columns_.size() == 1 ? "\t;|,:" : "")) {
      needs_quotes_[static_cast<unsigned char>(mark)] = true;
    }
    write_line(columns_);
  }

  void write_row() {
    finish();
    write_line(cells_);
    for (std::string& cell : cells_) {
      cell.clear();
    }
  }

  void write_line(const std::vector<std::string>& cells) {
    line_.clear();
    for (const std::string& cell : cells) {
      add_to_line(cell);
      line_ += separator_;
    }
    line_.pop_back();
    line_ += separator_ == '\t' ? "\n" : "\r\n";
    out_ << line_;
  }

  void add_to_line(std::string_view cell) {
    bool is_quoted = cell.empty() && columns_.size() == 1; // Readers skip an empty line.
    for (const char byte : cell) {
      is_quoted |= needs_quotes_[static_cast<unsigned char>(byte)];
    }
    if (!is_quoted) {
      line_ += cell;
      return;
    }
    line_ += '"';
    for (std::size_t quote = cell.find('"'); quote != std::string_view::npos; quote = cell.find('"')) {
      line_.append(cell.substr(0, quote + 1)) += '"';
      cell.remove_prefix(quote + 1);
    }
    line_.append(cell) += '"';
  }

  std::vector<std::string> columns_;
  bool learns_columns_;
  char separator_;
  std::ostream& out_;
  bool has_header_ = false;
  bool in_table_ = false;
  bool in_row_ = false;
  std::array<bool, 256> needs_quotes_{};
  std::size_t column_ = 0;
  std::vector<std::string> cells_;
  std::string line_;
  /// For the cell that is being written as JSON.
  std::size_t depth_ = 0;
  std::ostringstream json_;
  std::optional<JsonWriter> nested_;
};

} // namespace

void write_csv(Machine& machine, const Value& value, std::vector<std::string> columns, char separator,
               std::ostream& out) {
  CsvWriter writer(machine, std::move(columns), separator, out);
  writer.value(value);
  writer.finish();
}

} // namespace manuzio::output
