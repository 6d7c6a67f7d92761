// Has the REPL show a sequence of records as a table.

#include "table.hpp"

#include <records/records.hpp>
#include <sequences/sequences.hpp>
#include <strings/strings.hpp>

#include <sstream>

namespace manuzio::tables {
namespace {

using sequences::Sequence;

void add_cell(Machine& machine, const Value& value, Column& column) {
  constexpr std::size_t most_elements = 3;
  std::ostringstream text;
  Printer printer(machine, text);
  printer.most_elements = most_elements;
  const auto* string = strings::String::from(value);
  string != nullptr ? printer << string->text() : printer << value;
  machine.poll();
  column.cells.push_back(text.str());
  column.is_numeric = column.is_numeric || value.tag() == Tag::integer || value.tag() == Tag::real;
}

class Tables {
public:
  explicit Tables(Registry& registry)
      : records_(registry.use<records::Records>()), sequences_(registry.use<sequences::Sequences>()) {}

  /// Records have a column for each field. Other values with members, such as textual objects, a row each.
  bool is_tabular(Type type) const {
    const Type element = sequences_.element_of(type);
    return element && !element.constructor().members(element).empty();
  }

  void render(Interpreter& interpreter, const Result& result, const Terminal& terminal,
              std::ostream& out) const {
    const std::size_t size = result.value.as<Sequence>().size();
    const std::size_t shown = std::min(size, terminal.rows);
    if (size > 0) {
      write_table(columns_of(interpreter.machine(), result, shown), terminal, out);
    }
    const std::string type = " : " + result.type.text();
    out << (shown < size ? "… " + std::to_string(shown) + " of " : "") << size
        << (size == 1 ? " row" : " rows") << (terminal.colour ? "\x1b[36m" + type + "\x1b[0m" : type) << "\n";
  }

  /// The whole of any value, with nothing after it.
  void write(Interpreter& interpreter, const Result& result, std::ostream& out) const {
    if (!result.value.is_nil() && sequences_.element_of(result.type)) {
      const std::size_t size = result.value.as<Sequence>().size();
      return write_table(columns_of(interpreter.machine(), result, size), {.columns = SIZE_MAX}, out);
    }
    Printer printer(interpreter.machine(), out);
    const auto* string = strings::String::from(result.value);
    (string != nullptr ? printer << string->text() : printer << result.value) << "\n";
  }

private:
  std::vector<Column> columns_of(Machine& machine, const Result& result, std::size_t rows) const {
    const Type record = sequences_.element_of(result.type).as(records_.constructor());
    std::vector<Column> columns;
    for (const TypePart& field : record && !record.parts().empty() ? record.parts() : TypeParts(1)) {
      columns.push_back({field.label});
    }
    for (std::size_t row = 0; row < rows; ++row) {
      const Value element = result.value.as<Sequence>()[row];
      for (Column& column : columns) {
        const bool is_whole = column.heading.empty() || element.is_nil();
        add_cell(machine, is_whole ? element : element.as<records::Record>()[column.heading], column);
      }
    }
    return columns;
  }

  const records::Records& records_;
  const sequences::Sequences& sequences_;
};

} // namespace
} // namespace manuzio::tables

void manuzio::register_bundle(Registry& registry) {
  using tables::Tables;
  const Tables* tables = &registry.keep<Tables>(registry);
  registry.add(Renderer{.applies = std::bind_front(&Tables::is_tabular, tables),
                        .render = std::bind_front(&Tables::render, tables)});
  registry.add(Format{"table", std::bind_front(&Tables::write, tables)});
}
