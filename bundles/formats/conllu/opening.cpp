#include "opening.hpp"

#include <encodings/fields.hpp>
#include <importers/schema_from_data.hpp>

#include <algorithm>

namespace manuzio::conllu {
namespace {

/// What `# global.columns` says, among the comments with which the file begins; else nothing.
std::string_view columns_named_in(std::string_view opening) {
  for (opening = encodings::without_blanks(opening); opening.starts_with('#');) {
    const std::string_view line = opening.substr(0, opening.find('\n'));
    if (const Comment comment(line); comment.key == columns_setting) {
      return comment.value.value_or("");
    }
    opening = encodings::without_blanks(opening.substr(line.size()));
  }
  return {};
}

/// The `tr` of `tr_pud-ud-test.conllu`, as Universal Dependencies names its files; else nothing.
std::string language_in(const std::string& name) {
  const std::size_t end = name.find_first_not_of("abcdefghijklmnopqrstuvwxyz");
  const bool is_theirs = (end == 2 || end == 3) && name[end] == '_' && name.find("-ud-") != std::string::npos;
  return is_theirs ? name.substr(0, end) : "";
}

} // namespace

Columns columns_of(const importers::SourceFile& file) {
  const std::string_view names = columns_named_in(file.opening);
  if (encodings::items_of(names).size() > importers::SchemaFromData::most_names) {
    throw encodings::file_error(file.input, 1, "a file cannot have more than 1,000 columns", {},
                                ErrorKind::limit);
  }
  Columns columns(names);
  if (!columns.cell_of("FORM")) {
    throw encodings::file_error(file.input, 1, "`global.columns` names no column FORM, which has the words");
  }
  for (const std::string& name : columns.names()) {
    if (std::ranges::count(columns.names(), name) > 1) {
      throw encodings::file_error(file.input, 1, "`global.columns` names " + code(name) + " twice");
    }
  }
  return columns;
}

bool looks_like_conllu(const importers::SourceFile& file) {
  const std::filesystem::path extension = file.input.path.extension();
  if (extension == ".conllu" || extension == ".conllup" || extension == ".cupt" ||
      !columns_named_in(file.opening).empty()) {
    return true;
  }
  for (const std::string_view line : encodings::fields_of(file.opening, '\n')) {
    if (line.starts_with("# sent_id")) {
      return true;
    }
    if (!encodings::without_blanks(line).empty() && !line.starts_with('#')) {
      return (line.starts_with('0') || line.starts_with('1')) &&
             encodings::fields_of(encodings::without_blanks(line), '\t').size() == standard_columns;
    }
  }
  return false;
}

std::shared_ptr<const persistence::Schema> with_columns(std::shared_ptr<const persistence::Schema> schema,
                                                        const Columns& columns) {
  if (columns.row_size() == standard_columns) {
    return schema;
  }
  std::vector<persistence::ObjectType> types = schema->types();
  for (std::size_t cell = standard_columns; cell < columns.row_size(); ++cell) {
    types[schema->unit()].attributes.push_back({columns.attribute(cell), "String"});
  }
  return std::make_shared<const persistence::Schema>(schema->name(), std::move(types));
}

persistence::Settings settings_of(const importers::SourceFile& file, importers::Destination& destination) {
  persistence::Settings settings;
  if (const std::string_view names = columns_named_in(file.opening); !names.empty()) {
    settings[std::string(columns_setting)] = names;
  }
  if (const std::string language = language_in(file.input.path.filename().string());
      file.language.empty() && !language.empty()) {
    settings["language"] = language;
    destination.count({importers::Tally::Kind::guessed, "work",
                       "taken to be in " + code(language) + ", as the file's name says",
                       "`--language CODE` names the language"});
  }
  return settings;
}

} // namespace manuzio::conllu
