#include "column_types.hpp"

#include <encodings/characters.hpp>
#include <encodings/fields.hpp>
#include <formula_guard.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace manuzio::table_files {
namespace {

using persistence::Datum;
using Values = std::vector<Datum>;

/// Among numbers these mean that there is none. Among words they may be words.
bool is_placeholder(std::string_view text) {
  constexpr std::array<std::string_view, 14> marks{"",     "N/A",  "n/a",  "#N/A", "NaN", "nan", "NULL",
                                                   "null", "None", "none", "-",    "–",   "—",   "?"};
  return std::ranges::count(marks, text) > 0;
}

bool take(std::string_view& text, std::string_view start) {
  const bool is_there = text.starts_with(start);
  text.remove_prefix(is_there ? start.size() : 0);
  return is_there;
}

std::string_view take_digits(std::string_view& text) {
  const std::string_view digits = text.substr(0, text.find_first_not_of("0123456789"));
  text.remove_prefix(digits.size());
  return digits;
}

bool take_group_mark(std::string_view& text, char decimal_mark) {
  const std::array<std::string_view, 6> marks{
      decimal_mark == '.' ? "," : ".", " ", "\u00A0", "\u202F", "'", "’"};
  return std::ranges::any_of(marks, [&](std::string_view mark) { return take(text, mark); });
}

template <class Number>
std::optional<Datum> parsed(std::string_view text) {
  const std::optional<Number> number = encodings::number_in<Number>(text);
  return number ? std::optional(Datum{*number}) : std::nullopt;
}

/// Digits after a leading zero are a code, such as `007`, and no number.
std::optional<Datum> number_in(std::string_view text, char decimal_mark) {
  const std::string sign = !take(text, "+") && (take(text, "-") || take(text, "−")) ? "-" : "";
  std::string whole(take_digits(text));
  const bool may_be_grouped = !whole.empty() && whole.size() <= 3;
  while (may_be_grouped && take_group_mark(text, decimal_mark)) {
    const std::string_view group = take_digits(text);
    if (group.size() != 3) {
      return std::nullopt;
    }
    whole += group;
  }
  if (whole.size() > 1 && whole.front() == '0') {
    return std::nullopt;
  }
  if (text.empty()) {
    return parsed<std::int64_t>(sign + whole);
  }
  // A stop with no digit after it makes an ordinal.
  const bool has_mark = take(text, {&decimal_mark, 1});
  const std::string fraction(take_digits(text));
  if (has_mark == fraction.empty() || (!text.empty() && text.front() != 'e' && text.front() != 'E')) {
    return std::nullopt;
  }
  return parsed<double>(sign + whole + "." + fraction + std::string(text));
}

std::optional<Datum> truth_in(std::string_view text) {
  const bool is_true = text == "true" || text == "True" || text == "TRUE";
  return is_true || text == "false" || text == "False" || text == "FALSE" ? std::optional(Datum{is_true})
                                                                          : std::nullopt;
}

/// Nothing unless `read` takes every cell, and there is one.
template <class Read>
std::optional<Values> read_all(const TypedColumn& column, Read read) {
  Values values;
  for (const std::string& text : column.texts) {
    const std::optional<Datum> value = is_placeholder(text) ? Datum() : read(text);
    if (!value) {
      return std::nullopt;
    }
    values.push_back(*value);
  }
  return std::ranges::all_of(values, &Datum::is_nil) ? std::nullopt : std::optional(std::move(values));
}

/// A column as numbers, by each of the two conventions.
struct Readings {
  explicit Readings(const TypedColumn& column)
      : by_point(read_all(column, [](std::string_view text) { return number_in(text, '.'); })),
        by_comma(read_all(column, [](std::string_view text) { return number_in(text, ','); })) {}

  std::optional<Values> by_point;
  std::optional<Values> by_comma;
};

void set_numbers(TypedColumn& column, Values values) {
  const bool is_real =
      std::ranges::any_of(values, [](const Datum& value) { return value.as<double>() != nullptr; });
  for (Datum& value : values) {
    if (const auto* whole = value.as<std::int64_t>(); whole != nullptr && is_real) {
      value = {static_cast<double>(*whole)};
    }
  }
  column.type = is_real ? "Real" : "Int";
  column.values = std::move(values);
}

void set_truths_or_strings(TypedColumn& column) {
  if (std::optional<Values> truths = read_all(column, truth_in)) {
    column.type = "Bool";
    column.values = std::move(*truths);
    return;
  }
  column.type = "String";
  for (const std::string& text : column.texts) {
    column.values.push_back(text.empty() ? Datum() : Datum{std::string(without_formula_guard(text))});
  }
}

/// One slip makes a column of numbers one of strings, which a user would find out only much later.
void warn_if_mostly_numbers(const TypedColumn& column, const Table& table, const encodings::Input& input) {
  const auto is_number = [](const std::string& text) { return number_in(text, '.') || number_in(text, ','); };
  const auto is_word = [&](const std::string& text) { return !is_placeholder(text) && !is_number(text); };
  const auto word = std::ranges::find_if(column.texts, is_word);
  if (input.warn && word != column.texts.end() &&
      std::ranges::count_if(column.texts, is_number) >= std::ranges::count_if(column.texts, is_word)) {
    const std::size_t line = table.lines[static_cast<std::size_t>(word - column.texts.begin())];
    input.warn(code(column.name) + " is a `String`, since " + code(*word) + " in line " +
               std::to_string(line) + " is no number");
  }
}

/// A spreadsheet's row of totals would silently double every sum. It is kept, since it may be data after all.
void warn_if_last_row_is_total(const Table& table, const encodings::Input& input) {
  constexpr std::array<std::string_view, 7> words{"total", "totals", "totale", "sum",
                                                  "summe", "gesamt", "somme"};
  const auto is_labelled = [&](const TypedColumn& column) {
    const std::string label = encodings::in_lower_case(column.texts.back());
    return std::ranges::count(words, label.substr(0, label.find(':'))) > 0;
  };
  const auto number = [](const Datum& cell) {
    const auto* whole = cell.as<std::int64_t>();
    return whole != nullptr               ? static_cast<double>(*whole)
           : cell.as<double>() != nullptr ? *cell.as<double>()
                                          : 0;
  };
  const auto adds_up = [&](const TypedColumn& column) {
    constexpr double rounding = 1e-3;
    const double last = number(column.values.back());
    const double above =
        std::transform_reduce(column.values.begin(), column.values.end() - 1, 0.0, std::plus(), number);
    return std::abs(above - last) < std::abs(last) * rounding;
  };
  if (input.warn && table.lines.size() > 1 && std::ranges::any_of(table.columns, is_labelled) &&
      std::ranges::any_of(table.columns, adds_up)) {
    input.warn("line " + std::to_string(table.lines.back()) +
               " seems to hold totals, and is read as one more row");
  }
}

/// The decimal mark that the table's unmistakable numbers have, if they agree.
std::optional<char> evident_mark(const std::vector<Readings>& readings) {
  const bool has_point =
      std::ranges::any_of(readings, [](const auto& read) { return read.by_point && !read.by_comma; });
  const bool has_comma =
      std::ranges::any_of(readings, [](const auto& read) { return read.by_comma && !read.by_point; });
  return has_point == has_comma ? std::nullopt : std::optional(has_point ? '.' : ',');
}

} // namespace

void type_columns(Table& table, char separator, const encodings::Input& input) {
  std::vector<Readings> readings(table.columns.begin(), table.columns.end());
  const std::optional<char> evident = evident_mark(readings);
  // Spreadsheets part cells with semicolons where the comma is the decimal mark.
  const char usual = separator == ';' ? ',' : '.';
  for (std::size_t index = 0; index < readings.size(); ++index) {
    TypedColumn& column = table.columns[index];
    auto& [by_point, by_comma] = readings[index];
    if (!by_point && !by_comma) {
      set_truths_or_strings(column);
      warn_if_mostly_numbers(column, table, input);
      continue;
    }
    if (by_point && by_comma && by_point != by_comma && !evident) {
      const auto row =
          static_cast<std::size_t>(std::ranges::mismatch(*by_point, *by_comma).in1 - by_point->begin());
      if (column.texts[row].find(usual) == std::string::npos) {
        throw encodings::file_error(
            input, table.lines[row],
            code(column.texts[row]) + " under " + code(column.heading) +
                " may be a fraction or a whole number",
            "save the numbers without marks between thousands, or add a 0 to a fraction");
      }
    }
    const bool takes_point = by_point && (!by_comma || evident.value_or(usual) == '.');
    set_numbers(column, std::move(takes_point ? *by_point : *by_comma));
  }
  warn_if_last_row_is_total(table, input);
}

} // namespace manuzio::table_files
