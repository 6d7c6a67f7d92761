// Exports any repository as one vertical file. Punctuation between its units becomes tokens.
#include "elements.hpp"
#include "markup.hpp"
#include "vertical.hpp"

#include <encodings/fields.hpp>
#include <exporters/punctuation.hpp>

#include <ostream>

namespace manuzio::vertical {
namespace {

using persistence::Range;
using persistence::Serial;

bool is_vertical(const persistence::Work& work) {
  return work.settings()["format"] == format_name;
}

/// The columns: those of the vertical files that were imported, in their order, and then any others. The text
/// of a token is its `word`, which comes first unless a file had it elsewhere.
class Columns {
public:
  Columns(const persistence::Repository& repository, const persistence::Layer& layer) {
    const persistence::Schema& schema = repository.schema();
    std::string first_names;
    for (const persistence::Work* work : repository.works()) {
      const std::string names = is_vertical(*work) ? work->settings()[std::string(attributes_setting)] : "";
      first_names = work->rank() == 0 ? names : first_names;
      for (const std::string_view name : encodings::items_of(names)) {
        if (const auto attribute = schema.find_attribute(schema.unit(), name)) {
          add({std::string(name), {*attribute}});
        }
      }
    }
    if (fields.empty()) {
      // A word of a multiword token has a `form` that is not its text.
      const auto form = schema.find_attribute(schema.unit(), "form");
      add({"word", form ? std::vector{*form} : std::vector<persistence::AttributeId>()});
    }
    for (Field& field : fields_of(repository, layer, schema.unit())) {
      add(std::move(field));
    }
    are_as_imported = fields.size() == encodings::items_of(first_names).size();
    const auto word = std::ranges::find(fields, "word", &Field::name);
    text_column = word == fields.end() ? 0 : static_cast<std::size_t>(word - fields.begin());
  }

  std::vector<Field> fields;
  std::size_t text_column = 0;
  bool are_as_imported = false;

private:
  void add(Field field) {
    const auto is_its = [&](const Field& other) {
      return other.name == field.name || other.attributes == field.attributes;
    };
    if (std::ranges::none_of(fields, is_its)) {
      fields.push_back(std::move(field));
    }
  }
};

class TokenWriter {
public:
  TokenWriter(const persistence::Work& work, persistence::TypeId unit, const persistence::Layer& layer,
              const Columns& columns, const Elements& elements, std::ostream& out)
      : work_(work), units_(work.table(unit)), layer_(layer), columns_(columns), elements_(elements),
        out_(out), is_vertical_(is_vertical(work)), waiting_(elements.of(work, is_vertical_)) {}

  void write() {
    for (Serial unit = 0; unit < units_.size(); ++unit) {
      const Range text = units_.text_span(unit);
      write_punctuation(unit, text.begin);
      write_tags(unit, std::nullopt, written_ != 0 && text.begin == written_);
      write_word({units_.family(), work_.segment(), unit}, text);
      written_ = text.end;
    }
    write_punctuation(units_.size(), work_.text_size());
    write_tags(units_.size(), std::nullopt, false);
  }

private:
  /// That which lies before `unit`, and ends at `end`.
  void write_punctuation(Serial unit, std::uint32_t end) {
    const std::uint32_t begin = std::min(written_, end);
    const std::string between = work_.text({begin, end});
    for (const std::string_view token : exporters::tokens_between(between)) {
      const std::uint32_t at = begin + static_cast<std::uint32_t>(token.data() - between.data());
      write_tags(unit, at, at != 0 && at == written_);
      out_ << std::string(columns_.text_column, '\t') << escaped(token) << '\n';
      written_ = at + static_cast<std::uint32_t>(token.size());
    }
  }

  /// Writes the tags that stand before `unit`, or before the punctuation at `offset` that precedes it.
  void write_tags(Serial unit, std::optional<std::uint32_t> offset, bool is_glued) {
    while (!ends_.empty() && std::get<0>(ends_.begin()->first) <= unit &&
           (!offset || std::get<1>(ends_.begin()->first) <= *offset)) {
      out_ << ends_.begin()->second << '\n';
      ends_.erase(ends_.begin());
    }
    out_ << (is_glued ? "<g/>\n" : "");
    for (; next_ < waiting_.size() && waiting_[next_].units.begin <= unit &&
           (!offset || waiting_[next_].text.begin <= *offset);
         ++next_) {
      const Element& element = waiting_[next_];
      Tags tags = elements_.tags_for(element.object, is_vertical_);
      out_ << tags.start << '\n';
      if (!tags.end.empty()) {
        ends_.emplace(std::tuple(element.units.end, element.text.end, waiting_.size() - next_),
                      std::move(tags.end));
      }
    }
  }

  void write_word(persistence::ObjectId word, Range text) {
    std::string line;
    for (std::size_t column = 0; column < columns_.fields.size(); ++column) {
      std::string cell = columns_.fields[column].value(layer_, word).value_or("");
      if (column == columns_.text_column) {
        cell = exporters::on_one_line(cell.empty() ? work_.text(text) : cell);
        cell = cell.empty() ? "_" : cell;
      }
      line += escaped(cell) + '\t';
    }
    out_ << line.substr(0, line.find_last_not_of('\t') + 1) << '\n';
  }

  const persistence::Work& work_;
  const persistence::ObjectTable& units_;
  const persistence::Layer& layer_;
  const Columns& columns_;
  const Elements& elements_;
  std::ostream& out_;
  bool is_vertical_;
  std::vector<Element> waiting_;
  std::size_t next_ = 0;
  /// The end tags that are due: by unit, by offset, and then with the last that was opened first.
  std::map<std::tuple<Serial, std::uint32_t, std::size_t>, std::string> ends_;
  /// Where the last token ended in the text.
  std::uint32_t written_ = 0;
};

void write_repository(const persistence::Repository& repository, const persistence::Layer& layer,
                      std::ostream& out) {
  const Columns columns(repository, layer);
  if (columns.are_as_imported) {
    out << repository.works().front()->extra();
  } else {
    out << columns_remark;
    for (const Field& column : columns.fields) {
      out << ' ' << column.name;
    }
    out << " -->\n";
  }
  const Elements elements(repository, layer);
  for (const persistence::Work* work : repository.works()) {
    TokenWriter(*work, repository.schema().unit(), layer, columns, elements, out).write();
  }
}

} // namespace

exporters::ExportFormat export_format() {
  return {std::string(format_name), write_repository};
}

} // namespace manuzio::vertical
