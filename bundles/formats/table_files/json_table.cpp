#include "json_table.hpp"

#include "headings.hpp"

#include <manuzio/value.hpp>
#include <nlohmann/json.hpp>

#include <algorithm>
#include <map>

namespace manuzio::table_files {
namespace {

using Json = nlohmann::ordered_json;
using persistence::Datum;

/// Flattening a row recurses.
constexpr int deepest_json = 100;

/// Reads a text for the parser, and counts the lines that it has passed.
struct LineCounter {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  reference operator*() const { return *at; }
  LineCounter& operator++() {
    *line += *at++ == '\n' ? 1 : 0;
    return *this;
  }
  bool operator==(const LineCounter& other) const { return at == other.at; }

  pointer at;
  std::size_t* line;
};

/// The type that has the values of both, if there is one.
std::optional<std::string> wider(const std::string& a, const std::string& b) {
  const auto is_below = [](const std::string& low, const std::string& high) {
    return low == high || low.empty() || (low == "Int" && high == "Real") ||
           (low == "[Int]" && high == "[Real]") || (low == "[]" && high.starts_with('['));
  };
  return is_below(a, b) ? std::optional(b) : is_below(b, a) ? std::optional(a) : std::nullopt;
}

/// Empty for null, and `[]` for an array that shows no type. An array of anything but one kind of plain value
/// is taken as its text.
std::string type_of(const Json& value) {
  if (value.is_array()) {
    std::optional<std::string> common = "";
    for (const Json& element : value) {
      common = common && element.is_primitive() ? wider(*common, type_of(element)) : std::nullopt;
    }
    return common ? "[" + *common + "]" : "String";
  }
  if (value.is_number()) {
    const bool is_huge = value.is_number_unsigned() && value.get<std::int64_t>() < 0;
    return value.is_number_float() || is_huge ? "Real" : "Int";
  }
  return value.is_null() ? "" : value.is_boolean() ? "Bool" : "String";
}

/// What a spreadsheet's empty cell becomes in JSON. Among strings it is a string.
bool is_blank_string(const Json& value) {
  return value == "" || value == "NA"; // NOLINT(readability-container-size-empty): no JSON string is `empty`.
}

std::string text_of(const Json& value) {
  return value.is_null() ? "" : value.is_string() ? value.get<std::string>() : value.dump();
}

Datum datum_of(const Json& value, std::string_view type) {
  if (value.is_null() || (type != "String" && is_blank_string(value))) {
    return {};
  }
  if (type.starts_with('[')) {
    Datum::Sequence elements;
    elements.reserve(value.size());
    for (const Json& element : value) {
      elements.push_back(datum_of(element, type.substr(1, type.size() - 2)));
    }
    return {std::move(elements)};
  }
  if (type == "String") {
    return {composed(text_of(value))};
  }
  return type == "Int"    ? Datum{value.get<std::int64_t>()}
         : type == "Real" ? Datum{value.get<double>()}
                          : Datum{value.get<bool>()};
}

class JsonRows {
public:
  explicit JsonRows(const encodings::Input& input) : input_(input) {}

  /// The rows are at `row_depth` in `text`, which starts in `line`.
  void parse(std::string_view text, std::size_t line, int row_depth) {
    using Event = Json::parse_event_t;
    std::size_t first_line = line;
    const auto take = [&](int depth, Event event, Json& parsed) {
      if (depth > deepest_json) {
        throw encodings::file_error(input_, line,
                                    "a row may nest at most " + std::to_string(deepest_json) + " deep", "",
                                    ErrorKind::limit);
      }
      if (depth != row_depth) {
        return true;
      }
      if (event == Event::object_start) {
        first_line = line;
        return true;
      }
      if (event != Event::object_end) {
        throw encodings::file_error(input_, line, "a row must be an object, such as `{\"word\": \"love\"}`");
      }
      lines_.push_back(first_line);
      add_members(parsed, "");
      return false;
    };
    try {
      std::ignore =
          Json::parse(LineCounter{text.data(), &line}, LineCounter{text.data() + text.size(), &line}, take);
    } catch (const Json::exception& error) {
      // Its message starts with a code, and with a place in `text` alone.
      const std::string_view report = error.what();
      const std::size_t cause = report.find(report.find(" - ") == report.npos ? "] " : "- ") + 2;
      throw encodings::file_error(input_, line,
                                  "this is no JSON: " +
                                      std::string(report.substr(cause, report.find("; last read") - cause)),
                                  "a table is an array of objects, or has a whole object on each line");
    }
  }

  Table finish() {
    // A member that is an object where it is not null has given its own members in its place.
    std::erase_if(columns_, [&](const Cells& column) {
      const auto inner = indices_.lower_bound(column.heading + ".");
      return column.by_row.empty() && inner != indices_.end() &&
             inner->first.starts_with(column.heading + ".");
    });
    std::vector<std::string> headings;
    std::ranges::transform(columns_, std::back_inserter(headings), &Cells::heading);
    Table table{.header_line = 1, .lines = lines_};
    for (const Column& column : columns_under(headings, input_)) {
      const Cells& cells = columns_[table.columns.size()];
      allowance_.add(lines_.size() * (sizeof(Datum) + sizeof(std::string)));
      TypedColumn typed{column, common_type(cells)};
      typed.values.resize(lines_.size());
      typed.texts.resize(lines_.size());
      for (const auto& [row, value] : cells.by_row) {
        typed.values[row] = datum_of(value, typed.type);
        typed.texts[row] = typed.values[row].is_nil() ? "" : tidied(text_of(value));
      }
      table.columns.push_back(std::move(typed));
    }
    return table;
  }

private:
  struct Cells {
    std::string heading;
    /// The values that are not null.
    std::vector<std::pair<std::size_t, Json>> by_row;
  };

  void add_members(const Json& object, const std::string& prefix) {
    for (const auto& [key, value] : object.items()) {
      const std::string heading = prefix + key;
      if (value.is_object()) {
        add_members(value, heading + ".");
        continue;
      }
      const auto [entry, is_new] = indices_.try_emplace(heading, columns_.size());
      if (is_new) {
        check_width(columns_.size() + 1, input_, lines_.back());
        columns_.push_back({heading});
      }
      if (!value.is_null()) {
        columns_[entry->second].by_row.emplace_back(lines_.size() - 1, value);
      }
    }
  }

  std::string common_type(const Cells& cells) const {
    std::string common;
    std::size_t decided = 0;
    for (const auto& [row, value] : cells.by_row) {
      const std::string own = is_blank_string(value) ? "" : type_of(value);
      const std::optional<std::string> both = wider(common, own);
      if (!both) {
        throw encodings::file_error(input_, lines_[row],
                                    code(cells.heading) + " is " + code(own) + " here, but " + code(common) +
                                        " in line " + std::to_string(decided),
                                    "a column holds values of one kind, and `null` where there is none");
      }
      decided = std::exchange(common, *both) == *both ? decided : lines_[row];
    }
    return common.empty() ? "String" : common == "[]" ? "[String]" : common;
  }

  const encodings::Input& input_;
  std::vector<Cells> columns_;
  std::map<std::string, std::size_t> indices_;
  std::vector<std::size_t> lines_;
  Allowance allowance_;
};

} // namespace

Table read_json_table(encodings::TextFile& file, const encodings::Input& input) {
  std::string whole;
  for (std::string_view pages; !(pages = file.read()).empty();) {
    whole += pages;
  }
  constexpr std::string_view blanks = " \t\n";
  JsonRows rows(input);
  const std::size_t start = whole.find_first_not_of(blanks);
  if (start == whole.npos) {
    throw encodings::file_error(input, 0, "this table is empty: it has no row that could give it columns");
  }
  if (whole[start] == '[') {
    rows.parse(whole, 1, 1);
    return rows.finish();
  }
  std::size_t line = 1;
  for (std::string_view rest = whole; !rest.empty(); ++line) {
    const std::string_view text = rest.substr(0, rest.find('\n'));
    if (text.find_first_not_of(blanks) != text.npos) {
      rows.parse(text, line, 0);
    }
    rest.remove_prefix(std::min(text.size() + 1, rest.size()));
  }
  return rows.finish();
}

} // namespace manuzio::table_files
