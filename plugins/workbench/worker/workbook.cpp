#include "workbook.hpp"

#ifdef MANUZIO_WITHOUT_WORKBOOKS

void manuzio::workbench::write_workbook(Interpreter& /*interpreter*/, const Result& /*result*/,
                                        std::ostream& /*out*/) {
  throw Error(ErrorKind::config,
              "this Manuzio was built without libxlsxwriter, so it cannot write a workbook")
      .with_help("Excel opens CSV too");
}

#else

#include "results.hpp"

#include <counts.hpp>
#include <xlsxwriter.h>

#include <cstdio>
#include <fstream>

namespace manuzio::workbench {
namespace {

// What a sheet can hold. A cell's limit is in characters, and so many bytes are never more.
constexpr std::size_t most_sheet_rows = 1'048'576;
constexpr std::size_t most_cell_bytes = 32'764;
/// Excel keeps 15 digits of a number.
constexpr std::int64_t least_inexact = 1'000'000'000'000'000;

Error no_workbook(const std::string& reason) {
  return {ErrorKind::runtime, "cannot make a workbook: " + reason};
}

void require_success(lxw_error outcome) {
  if (outcome != LXW_NO_ERROR) {
    throw no_workbook(lxw_strerror(outcome));
  }
}

/// A workbook of one sheet, whose rows are added in order. The library writes only to a path, so it is given
/// that of a file without a name.
class Workbook {
public:
  Workbook(const Interfaces& interfaces, const TypeParts& columns)
      : interfaces_(interfaces), file_(std::tmpfile(), std::fclose), book_(nullptr, workbook_close),
        widths_(columns.size()) {
    if (file_ == nullptr) {
      throw no_workbook("there is no room for a temporary file");
    }
    lxw_workbook_options options{.constant_memory = LXW_TRUE};
    book_.reset(workbook_new_opt(path().c_str(), &options));
    sheet_ = book_ != nullptr ? workbook_add_worksheet(book_.get(), nullptr) : nullptr;
    if (sheet_ == nullptr) {
      throw no_workbook("there is no room for a temporary file");
    }
    lxw_format* bold = workbook_add_format(book_.get());
    format_set_bold(bold);
    for (std::size_t column = 0; column < columns.size(); ++column) {
      set_text(0, column, columns[column].label, bold);
    }
    worksheet_freeze_panes(sheet_, 1, 0);
  }

  void set(lxw_row_t row, std::size_t column, const Value& value, Type type) {
    const auto at = static_cast<lxw_col_t>(column);
    if (value.is_nil()) {
      return;
    }
    if (value.tag() == Tag::real) {
      require_success(worksheet_write_number(sheet_, row, at, value.as_real(), nullptr));
    } else if (value.tag() == Tag::integer && value.as_integer() < least_inexact &&
               value.as_integer() > -least_inexact) {
      require_success(
          worksheet_write_number(sheet_, row, at, static_cast<double>(value.as_integer()), nullptr));
    } else {
      set_text(row, column, whole_text_of(interfaces_, value, type), nullptr);
    }
  }

  void finish(std::ostream& out) {
    constexpr std::size_t narrowest = 10;
    constexpr std::size_t widest = 60;
    for (std::size_t column = 0; column < widths_.size(); ++column) {
      const auto at = static_cast<lxw_col_t>(column);
      const auto width = static_cast<double>(std::clamp(widths_[column] + 2, narrowest, widest));
      require_success(worksheet_set_column(sheet_, at, at, width, nullptr));
    }
    require_success(workbook_close(book_.release()));
    std::rewind(file_.get());
    out << std::ifstream(path(), std::ios::binary).rdbuf();
  }

private:
  std::string path() const { return "/dev/fd/" + std::to_string(fileno(file_.get())); }

  void set_text(lxw_row_t row, std::size_t column, std::string_view text, lxw_format* format) {
    widths_[column] = std::max(widths_[column], text.size());
    require_success(worksheet_write_string(sheet_, row, static_cast<lxw_col_t>(column),
                                           abridged(text, most_cell_bytes).c_str(), format));
  }

  const Interfaces& interfaces_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  std::unique_ptr<lxw_workbook, lxw_error (*)(lxw_workbook*)> book_;
  lxw_worksheet* sheet_ = nullptr;
  std::vector<std::size_t> widths_;
};

} // namespace

void write_workbook(Interpreter& interpreter, const Result& result, std::ostream& out) {
  const Interfaces interfaces(interpreter);
  const ResultTable table(interfaces, result);
  if (table.size() >= most_sheet_rows) {
    throw Error(ErrorKind::limit, "a sheet has room for " + counted(most_sheet_rows - 1, "row") +
                                      ", and this result has " + with_commas(table.size()))
        .with_help("CSV holds any number");
  }
  Workbook book(interfaces, table.columns());
  for (std::size_t index = 0; index < table.size(); ++index) {
    interpreter.machine().poll();
    const std::vector<Value> cells = table.row(index);
    for (std::size_t column = 0; column < cells.size(); ++column) {
      book.set(static_cast<lxw_row_t>(index + 1), column, cells[column], table.columns()[column].type);
    }
  }
  book.finish(out);
}

} // namespace manuzio::workbench

#endif
