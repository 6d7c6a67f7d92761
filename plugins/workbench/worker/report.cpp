#include "report.hpp"

#include "results.hpp"

#include <counts.hpp>
#include <xml/writer.hpp>

#include <algorithm>
#include <fstream>
#include <set>

namespace manuzio::workbench {
namespace {

/// A browser takes seconds to lay out more.
constexpr std::size_t most_rows_in_report = 10'000;

std::ifstream open_in_site(const std::string& name) {
  std::ifstream file(site_folder() / name);
  if (!file) {
    throw Error(ErrorKind::config,
                "the workbench's " + code(name) + " is not in " + code(site_folder().string()));
  }
  return file;
}

/// Writes a module after those that it imports, as parts of one script: a page in one file has no others to
/// import. So each import must stand on one line, and no two modules may have a name in common.
void write_module(const std::filesystem::path& module, std::set<std::string>& written, std::ostream& out) {
  if (!written.insert(module).second) {
    return;
  }
  std::ifstream file = open_in_site(module);
  for (std::string line; std::getline(file, line);) {
    if (line.starts_with("import ")) {
      const std::size_t start = line.find('\'') + 1;
      const std::string relative = line.substr(start, line.rfind('\'') - start);
      write_module((module.parent_path() / relative).lexically_normal(), written, out);
    } else {
      out << line << '\n';
    }
  }
}

/// What a concordance needs to know of its repository.
Json corpus_of(const Interfaces& interfaces, const std::optional<Hits>& hits) {
  if (!hits) {
    return {{"works", Json::array()}};
  }
  textual_objects::Connection& connection = *hits->type().connection;
  Json types = Json::array();
  for (const persistence::ObjectType& type : connection.schema().types()) {
    types.push_back({{"name", type.name}, {"plural", type.plural}});
  }
  return {{"unit", connection.schema().type(connection.schema().unit()).name},
          {"types", types},
          {"works", Labels(connection, interfaces.strings).works_as_json()}};
}

/// Without a `<`, nothing in it can end its element.
void write_as_script(const Json& data, std::ostream& out) {
  std::string text;
  for (const char byte : data.dump(-1, ' ', false, Json::error_handler_t::replace)) {
    text += byte == '<' ? std::string_view("\\u003c") : std::string_view(&byte, 1);
  }
  out << R"(<script type="application/json" id="report">)" << text << "</script>\n";
}

/// For where scripts do not run, as in the preview of a mail.
void write_plain_table(const Json& result, std::ostream& out) {
  const auto write_row = [&](std::string_view tag, const Json& cells) {
    std::string markup = "<tr>";
    for (const Json& cell : cells) {
      const Json& shown = cell.is_object() ? cell.at("text") : cell;
      markup.append("<").append(tag).append(">");
      xml::append_escaped(markup,
                          shown.is_string() ? shown.get<std::string>()
                          : shown.is_null() ? "nil"
                                            : shown.dump(),
                          false);
      markup.append("</").append(tag).append(">");
    }
    out << markup << "</tr>\n";
  };
  out << "<noscript><table class=\"data\">\n";
  Json headings = Json::array();
  for (const Json& column : result.value("columns", Json::array())) {
    headings.push_back(column.at("name"));
  }
  write_row("th", headings);
  for (const Json& row : result.at("rows")) {
    write_row("td",
              row.is_array() ? row : Json{row.at("place"), row.at("left"), row.at("hit"), row.at("right")});
  }
  out << "</table></noscript>\n";
}

bool may_be_charted(const Json& result) {
  const auto is_numeric = [](const Json& column) {
    return column.at("type") == "Int" || column.at("type") == "Real";
  };
  return result.contains("distribution") ||
         (result.at("shape") == "table" && std::ranges::any_of(result.at("columns"), is_numeric));
}

} // namespace

void write_report(Interpreter& interpreter, const Result& result, std::ostream& out) {
  const Interfaces interfaces(interpreter);
  const std::optional<Hits> hits = Hits::in(interfaces, result, "");
  const Json shown = result_as_json(interfaces, result, hits, {.limit = most_rows_in_report});
  if (const std::size_t total = shown.at("total"); total > most_rows_in_report) {
    interpreter.warn({"the page has the first " + with_commas(most_rows_in_report) + " of " +
                      counted(total, "row") + "; `csv` holds them all"});
  }

  out << R"(<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'">
<title>Manuzio</title>
<style>
)" << open_in_site("base.css").rdbuf()
      << open_in_site("results/results.css").rdbuf()
      << "</style>\n</head>\n<body class=\"report\">\n<main>\n";
  write_plain_table(shown, out);
  out << "</main>\n";
  write_as_script({{"result", shown}, {"corpus", corpus_of(interfaces, hits)}}, out);
  if (may_be_charted(shown)) {
    out << "<script>\n" << open_in_site("vendor/chart.min.js").rdbuf() << "</script>\n";
  }
  out << "<script type=\"module\">\n";
  std::set<std::string> written;
  write_module("results/report.js", written, out);
  out << "</script>\n</body>\n</html>\n";
}

} // namespace manuzio::workbench
