#include "grammar_listing.hpp"

#include <manuzio/spelling.hpp>
#include <manuzio/utf8.hpp>
#include <manuzio/vocabulary.hpp>

#include <algorithm>
#include <array>
#include <ostream>

namespace manuzio::host {
namespace {

using Row = std::array<std::string, 3>;
using Rows = std::vector<Row>;

/// At least two spaces part the columns, and no cell has as many.
void write_section(std::ostream& out, std::string_view heading, const Rows& rows) {
  std::array<std::size_t, 2> widths{};
  for (const Row& row : rows) {
    widths = {std::max(widths[0], count_characters(row[0])), std::max(widths[1], count_characters(row[1]))};
  }
  out << heading << "\n";
  for (const Row& row : rows) {
    std::string line = "  ";
    for (std::size_t column = 0; column < widths.size(); ++column) {
      line += row.at(column) + std::string(widths.at(column) + 2 - count_characters(row.at(column)), ' ');
    }
    line += row[2];
    out << line.substr(0, line.find_last_not_of(' ') + 1) << "\n";
  }
}

/// The order of loading must not show.
Rows in_order(Rows rows) {
  std::ranges::sort(rows);
  rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
  return rows;
}

Rows forms(const Interpreter& interpreter, bool of_types) {
  Rows rows;
  for (const Syntax& syntax : interpreter.extensions().syntax) {
    if (syntax.for_types == of_types) {
      rows.push_back({syntax.form, syntax.bundle, syntax.usage});
    }
  }
  return in_order(std::move(rows));
}

/// Only a form with an operand at one end has a precedence.
Rows precedence(const Interpreter& interpreter) {
  std::map<std::pair<Level, std::string>, std::set<std::string>> bundles;
  for (const Syntax& syntax : interpreter.extensions().syntax) {
    if (syntax.form.starts_with("_ ") || syntax.form.ends_with(" _")) {
      bundles[{syntax.level, syntax.form + (syntax.groups_right ? " (to the right)" : "")}].insert(
          syntax.bundle);
    }
  }
  Rows rows;
  for (const auto& [key, names] : bundles) {
    Row& row = rows.emplace_back(Row{std::to_string(key.first), key.second});
    for (const std::string& name : names) {
      row[2] += (row[2].empty() ? "" : ", ") + name;
    }
  }
  return rows;
}

Rows overloads(const Interpreter& interpreter) {
  Rows rows;
  for (vocabulary::Overloading& overload : vocabulary::overloads(interpreter)) {
    std::erase(overload.operands, '`');
    rows.push_back({overload.form, overload.bundle, overload.operands});
  }
  return in_order(std::move(rows));
}

Rows keywords(const Interpreter& interpreter) {
  const std::deque<Syntax>& forms = interpreter.extensions().syntax;
  Rows rows;
  for (const std::string& word : vocabulary::keywords(interpreter)) {
    const bool is_reserved = std::ranges::any_of(forms, [&](const Syntax& syntax) {
      return syntax.reserved && (syntax.form + " ").starts_with(word + " ");
    });
    const std::string standard(spelling_of(interpreter).keyword_for(word).value_or(word));
    rows.push_back({word, is_reserved ? "reserved" : "", standard == word ? "" : "for " + standard});
  }
  return rows;
}

} // namespace

int list_grammar(Interpreter& interpreter) {
  interpreter.load_all();
  std::ostream& out = interpreter.output();
  write_section(out, "Expressions", forms(interpreter, false));
  write_section(out, "\nTypes", forms(interpreter, true));
  write_section(out, "\nPrecedence, loosest first", precedence(interpreter));
  write_section(out, "\nOverloads", overloads(interpreter));
  write_section(out, "\nKeywords", keywords(interpreter));
  return 0;
}

} // namespace manuzio::host
