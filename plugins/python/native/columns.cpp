#include "columns.hpp"

#include "fields.hpp"

#include <manuzio/persistence/column_reader.hpp>

#include <algorithm>
#include <limits>
#include <numeric>
#include <sstream>
#include <unordered_map>

namespace manuzio::python {
namespace {

constexpr std::int32_t nil_row = -1;

Column::Kind kind_of(const Values& values, Type type) {
  const auto is = [&](Type other) { return other && type == other; };
  return is(values.integer)                                      ? Column::Kind::integers
         : is(values.real)                                       ? Column::Kind::reals
         : is(values.boolean)                                    ? Column::Kind::truths
         : values.strings != nullptr && is(values.strings->type) ? Column::Kind::strings
                                                                 : Column::Kind::others;
}

/// Fills one column.
class ColumnMaker {
public:
  ColumnMaker(Values& values, std::string name, Type type, std::size_t rows)
      : column{std::move(name), kind_of(values, type)}, values_(values), type_(type),
        room_(rows * sizeof(std::int32_t)) {
    if (std::cmp_greater(rows, std::numeric_limits<std::int32_t>::max())) {
      throw Error(ErrorKind::limit, "a frame may have at most 2,147,483,647 rows");
    }
    column.rows.reserve(rows);
  }

  /// What a row with this value holds.
  std::int32_t index_of(const Value& value) {
    if (value.is_nil()) {
      return nil_row;
    }
    if (value.is_cell() && column.kind != Column::Kind::strings && column.kind != Column::Kind::others) {
      widen();
    }
    const auto next = static_cast<std::int32_t>(column.numbers.size() + column.values.size());
    if (column.kind == Column::Kind::strings) {
      const std::string_view text = value.as<strings::String>().text();
      if (const auto [entry, is_new] = strings_.try_emplace(text, next, value); !is_new) {
        return entry->second.first;
      }
      room_.add(text.size());
    }
    if (column.kind == Column::Kind::strings || column.kind == Column::Kind::others) {
      room_.add(sizeof(Plain));
      column.values.push_back(values_.plain(value, type_));
    } else {
      room_.add(sizeof(std::uint64_t));
      column.numbers.push_back(value.bits());
    }
    return next;
  }

  Column column;

private:
  /// A number that eight bytes cannot hold makes it a column of Python's own values.
  void widen() {
    const Column::Kind kind = std::exchange(column.kind, Column::Kind::others);
    const Tag tag = kind == Column::Kind::integers ? Tag::integer
                    : kind == Column::Kind::reals  ? Tag::real
                                                   : Tag::boolean;
    room_.add(column.numbers.size() * sizeof(Plain));
    for (const std::uint64_t bits : std::exchange(column.numbers, {})) {
      column.values.push_back(values_.plain(Value::handle(tag, bits), type_));
    }
  }

  Values& values_;
  Type type_;
  Allowance room_;
  /// Each string's index, and the value that keeps its key alive.
  std::unordered_map<std::string_view, std::pair<std::int32_t, Value>> strings_;
};

/// pandas sorts and groups a categorical column in the order of its categories.
void sort_strings(Column& column) {
  std::vector<std::size_t> order(column.values.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::sort(order, {},
                    [&](std::size_t i) -> const auto& { return *column.values[i].as<std::string>(); });
  std::vector<std::int32_t> moved_to(order.size() + 1, nil_row);
  Plain::List sorted;
  sorted.reserve(order.size());
  for (const std::size_t from : order) {
    moved_to[from + 1] = static_cast<std::int32_t>(sorted.size());
    sorted.push_back(std::move(column.values[from]));
  }
  column.values = std::move(sorted);
  for (std::int32_t& row : column.rows) {
    row = moved_to[static_cast<std::size_t>(row - nil_row)];
  }
}

/// The column of one path over a repetition.
class PathColumn {
public:
  PathColumn(Values& values, const Result& repetition, const std::string& path)
      : machine_(values.interpreter.machine()), objects_(repetition.value.as<textual_objects::Repetition>()),
        connection_(values.objects->connection_of(repetition.value)),
        steps_(steps_of(values, values.sequences->element_of(repetition.type), path)),
        maker_(values, path, steps_.back().type(), objects_.size()) {}

  Column make() && {
    const std::optional<persistence::AttributeId> attribute = steps_.front().deciding_attribute();
    const persistence::CodedColumn* coded = attribute ? connection_.column(*attribute) : nullptr;
    if (coded != nullptr) {
      by_code(*coded);
    } else {
      by_object();
    }
    if (maker_.column.kind == Column::Kind::strings) {
      sort_strings(maker_.column);
    }
    return std::move(maker_.column);
  }

private:
  static std::vector<Field> steps_of(Values& values, Type owner, const std::string& path) {
    std::vector<Field> steps;
    std::istringstream labels(path + ".");
    for (std::string label; std::getline(labels, label, '.');) {
      owner = steps.emplace_back(values, owner, label).type();
    }
    return steps;
  }

  /// Follows the rest of the path from what its first step gave.
  std::int32_t index_after(Value value) {
    for (auto step = steps_.begin() + 1; step != steps_.end() && !value.is_nil(); ++step) {
      value = step->of(value);
    }
    return maker_.index_of(value);
  }

  /// Neighbours often have one parent, which is then asked once.
  void by_object() {
    Value last;
    std::int32_t index = nil_row;
    objects_.each([&](const Value& object) {
      if (const Value first = steps_.front().of(object); !first.identical(last)) {
        index = index_after(first);
        last = first;
      }
      maker_.column.rows.push_back(index);
      return true;
    });
  }

  /// Asks only the first object of each code.
  void by_code(const persistence::CodedColumn& coded) {
    constexpr std::int32_t unasked = nil_row - 1;
    std::vector<std::int32_t> indices;
    std::vector<std::int32_t>& rows = maker_.column.rows;
    std::mutex turn;
    persistence::ColumnReader reader(turn);
    std::optional<persistence::SegmentId> opened;
    for (const persistence::Run& run : objects_.objects().runs()) {
      if (std::exchange(opened, run.segment) != run.segment) {
        reader.open(coded.codes(run.segment));
      }
      for (persistence::Serial serial = run.begin; serial < run.end;) {
        machine_.poll();
        const persistence::Serial count = std::min(run.end - serial, persistence::ColumnReader::longest_read);
        for (const persistence::Code code : reader.read(serial, serial + count)) {
          if (code >= indices.size() || indices[code] == unasked) [[unlikely]] {
            // A code that a damaged file has made up fails here, before it can size the table.
            const std::int32_t index = index_after(
                steps_.front().of(connection_.value({objects_.objects().family(), run.segment, serial})));
            indices.resize(std::max<std::size_t>(indices.size(), std::size_t{code} + 1), unasked);
            indices[code] = index;
          }
          rows.push_back(indices[code]);
          ++serial;
        }
      }
    }
  }

  const Machine& machine_;
  const textual_objects::Repetition& objects_;
  textual_objects::Connection& connection_;
  std::vector<Field> steps_;
  ColumnMaker maker_;
};

std::vector<std::string> usual_paths(Values& values, Type element) {
  const textual_objects::TextualType type = values.objects->textual_type(element).value();
  std::vector<std::string> paths{"text"};
  for (const auto& [label, member] : element.constructor().members(element)) {
    if (label != "text" && type.connection->schema().find_attribute(type.id, label) &&
        kind_of(values, member) != Column::Kind::others) {
      paths.push_back(label);
    }
  }
  return paths;
}

} // namespace

std::vector<Column> columns_of_objects(Values& values, const Result& repetition,
                                       std::vector<std::string> paths) {
  if (paths.empty()) {
    paths = usual_paths(values, values.sequences->element_of(repetition.type));
  }
  std::vector<Column> columns;
  columns.reserve(paths.size());
  for (const std::string& path : paths) {
    columns.push_back(PathColumn(values, repetition, path).make());
  }
  return columns;
}

std::vector<Column> columns_of_result(Values& values, const Result& result) {
  const Type element = values.sequences != nullptr ? values.sequences->element_of(result.type) : Type();
  const Type row_type = element ? element : result.type;
  const Type record = values.records != nullptr ? row_type.as(values.records->constructor()) : Type();
  const std::size_t rows = element ? result.value.as<sequences::Sequence>().size() : 1;

  std::deque<ColumnMaker> makers;
  for (const auto& [label, type] : record ? record.parts() : TypeParts{{"value", row_type}}) {
    makers.emplace_back(values, label, type, rows);
  }
  const auto add = [&](const Value& row) {
    values.interpreter.machine().poll();
    for (ColumnMaker& maker : makers) {
      const bool has_fields = record && !row.is_nil();
      maker.column.rows.push_back(
          maker.index_of(has_fields ? row.as<records::Record>()[maker.column.name] : row));
    }
    return true;
  };
  if (element) {
    result.value.as<sequences::Sequence>().each(add);
  } else {
    add(result.value);
  }
  std::vector<Column> columns;
  columns.reserve(makers.size());
  for (ColumnMaker& maker : makers) {
    columns.push_back(std::move(maker.column));
  }
  return columns;
}

} // namespace manuzio::python
