#include "metadata.hpp"

#include "import_plan.hpp"
#include "row_matching.hpp"
#include "text/unicode.hpp"

#include <counts.hpp>
#include <encodings/fields.hpp>
#include <manuzio/persistence/layer.hpp>

#include <algorithm>
#include <cmath>

namespace manuzio::importers {
namespace {

using persistence::Attribute;
using persistence::AttributeId;
using persistence::Datum;
using persistence::TypeId;
using table_files::TypedColumn;

/// The component of the collection of which the most works have exactly one, such as `WORK` or `PLAY`.
std::optional<TypeId> type_of_works(const persistence::Repository& repository) {
  const persistence::Schema& schema = repository.schema();
  std::pair<std::ptrdiff_t, TypeId> best;
  for (const persistence::Component& component : schema.type(schema.collection()).components) {
    const TypeId type = schema.family(schema.find_type(component.type).value());
    const auto has_one = [&](const persistence::Work* work) { return work->count(type) == 1; };
    best = std::max(best, {std::ranges::count_if(repository.works(), has_one), type});
  }
  return best.first == 0 ? std::nullopt : std::optional(best.second);
}

Datum list_in(std::string_view text) {
  const char separator = text.find(';') != std::string_view::npos   ? ';'
                         : text.find('|') != std::string_view::npos ? '|'
                                                                    : ',';
  Datum::Sequence items;
  encodings::each_field(text, separator, [&](std::string_view field) {
    if (const std::string_view item = trimmed(field); !item.empty()) {
      items.push_back({std::string(item)});
    }
  });
  return {std::move(items)};
}

std::optional<Datum> whole_number_in(const Datum& value, const std::string& text) {
  constexpr double exact_below = 1e15;
  if (const auto* real = value.as<double>()) {
    return *real == std::trunc(*real) && std::abs(*real) < exact_below
               ? std::optional(Datum{static_cast<std::int64_t>(*real)})
               : std::nullopt;
  }
  const auto number = encodings::number_in<std::int64_t>(text);
  return number ? std::optional(Datum{*number}) : std::nullopt;
}

/// A cell as a value of an attribute that may have had its type before. Nothing if it is none.
std::optional<Datum> cell_as(const Attribute& attribute, const TypedColumn& column, std::size_t row) {
  const Datum& value = column.values[row];
  const std::string& text = column.texts[row];
  if (value.is_nil()) {
    return value;
  }
  if (attribute.type == "String") {
    return attribute.admits(text) ? std::optional(Datum{text}) : std::nullopt;
  }
  if (attribute.type == column.type) {
    return value;
  }
  if (attribute.type == "Real" && column.type == "Int") {
    return Datum{static_cast<double>(*value.as<std::int64_t>())};
  }
  if (attribute.type == "Int") {
    return whole_number_in(value, text);
  }
  return attribute.type == "[String]" ? std::optional(list_in(text)) : std::nullopt;
}

class MetadataImport {
public:
  MetadataImport(const Metadata& metadata, persistence::Repository& repository, TypeId type,
                 Warnings& warnings)
      : metadata_(metadata), repository_(repository), warnings_(warnings), type_(type),
        types_(repository.schema().types()) {
    for (const persistence::Work* work : repository.works()) {
      if (work->count(type) == 1) {
        works_.emplace_back(repository, *work);
      }
    }
    matching_ = match_rows(metadata, works_);
  }

  std::string apply(schemas::Schemas& schemas) {
    for (const TypedColumn& column : metadata_.table.columns) {
      // A short name in the key's column must not take the place of a work's `file` or `id`.
      if (&column != matching_.key || (column.name != "file" && column.name != "id") ||
          !is_taken(column.name)) {
        place(column);
      }
    }
    if (types_ != repository_.schema().types()) {
      alter_schema(repository_, types_, schemas);
    }
    for (const auto& [column, index] : targets_) {
      annotate(*column, {type_, index});
    }
    std::vector<persistence::SegmentId> segments;
    std::ranges::transform(works_, std::back_inserter(segments), &WorkIdentity::segment);
    schemas.check_constraints(repository_, segments);
    return report();
  }

private:
  bool is_taken(const std::string& name) const {
    const auto is_it = [&](const auto& field) { return field.name == name && !field.plural; };
    for (std::size_t id = 0; id < types_.size(); ++id) {
      const persistence::ObjectType& type = types_[id];
      if (repository_.schema().is_a(static_cast<TypeId>(id), type_) &&
          (std::ranges::any_of(type.attributes, is_it) || std::ranges::any_of(type.methods, is_it) ||
           std::ranges::count(type.components, name, &persistence::Component::name) > 0)) {
        return true;
      }
    }
    return name == "size" || name == "text" || name == "underlying_text";
  }

  /// Finds or declares the column's attribute. One that cannot hold every cell gets those that it can, and
  /// the whole column gets another, so that nothing is lost.
  void place(const TypedColumn& column) {
    std::vector<Attribute>& attributes = types_[type_].attributes;
    for (std::string name = column.name;; name.insert(0, "metadata_")) {
      const auto found = std::ranges::find_if(
          attributes, [&](const Attribute& any) { return any.name == name && !any.plural; });
      const auto index = static_cast<std::uint16_t>(found - attributes.begin());
      if (!is_taken(name)) {
        attributes.push_back({name, column.type});
        targets_.emplace_back(&column, index);
        return;
      }
      if (found == attributes.end()) {
        warn(metadata_.table.header_line,
             "the name " + code(name) + " is taken, so this column is " + code("metadata_" + name));
        continue;
      }
      targets_.emplace_back(&column, index);
      const auto misfit = std::ranges::find_if(
          matching_.rows, [&](const auto& row) { return row && !cell_as(*found, column, *row); });
      if (misfit == matching_.rows.end()) {
        return;
      }
      warn(metadata_.table.lines[**misfit], code(column.texts[**misfit]) + " is no value of " +
                                                code(name + " : " + found->type) +
                                                ", so the whole column is " + code("metadata_" + name));
    }
  }

  /// An empty cell says nothing, and a value that a table has given already is not given again.
  void annotate(const TypedColumn& column, AttributeId attribute) {
    std::vector<std::pair<persistence::ObjectId, Datum>> values;
    const persistence::Layer layer(repository_);
    const persistence::AnnotatedColumn* annotated = layer.annotated(attribute);
    for (std::size_t index = 0; index < works_.size(); ++index) {
      const std::optional<std::size_t> row = matching_.rows[index];
      const Datum value =
          row ? cell_as(repository_.schema().attribute(attribute), column, *row).value_or(Datum()) : Datum();
      const persistence::ObjectId work{type_, works_[index].segment, 0};
      const persistence::Code given = annotated == nullptr ? 0 : annotated->code(work);
      if (!value.is_nil() && (given == 0 || annotated->value(given) != value)) {
        values.emplace_back(work, value);
      }
    }
    for (auto& [work, value] : values) {
      append(repository_, {attribute, work, std::move(value), std::string(persistence::main_layer),
                           metadata_.user, time_});
    }
  }

  void warn(std::size_t line, const std::string& message) {
    warnings_.add(metadata_.input.path, line, message);
  }

  std::string report() {
    std::vector<bool> has_work(metadata_.table.lines.size());
    std::vector<std::string> lone_works;
    for (std::size_t index = 0; index < works_.size(); ++index) {
      if (const std::optional<std::size_t> row = matching_.rows[index]) {
        has_work[*row] = true;
      } else {
        lone_works.push_back(works_[index].origin());
      }
    }
    std::vector<std::string> lone_rows;
    for (std::size_t row = 0; row < has_work.size(); ++row) {
      if (!has_work[row]) {
        lone_rows.push_back(code(matching_.key->texts[row]) + " in line " +
                            std::to_string(metadata_.table.lines[row]));
      }
    }
    std::string text = "Gave " + counted(works_.size() - lone_works.size(), "work") + " the columns of " +
                       metadata_.input.path.string() + ", matched by " + code(matching_.key->heading) + ":\n";
    for (const auto& target : targets_) {
      const Attribute& attribute = types_[type_].attributes[target.second];
      text += "  " + attribute.name + " : " + attribute.type + '\n';
    }
    constexpr std::size_t most_named = 10;
    if (!lone_rows.empty()) {
      text +=
          counted(lone_rows.size(), "row") + " without a work: " + first_few(lone_rows, most_named) + '\n';
    }
    if (!lone_works.empty()) {
      text +=
          counted(lone_works.size(), "work") + " without a row: " + first_few(lone_works, most_named) + '\n';
    }
    return text;
  }

  const Metadata& metadata_;
  persistence::Repository& repository_;
  Warnings& warnings_;
  TypeId type_;
  std::vector<persistence::ObjectType> types_;
  std::string time_ = persistence::time_now();
  std::vector<WorkIdentity> works_;
  RowMatching matching_;
  /// Each column, with the index of an attribute that takes its cells.
  std::vector<std::pair<const TypedColumn*, std::uint16_t>> targets_;
};

} // namespace

std::string apply_metadata(const Metadata& metadata, persistence::Repository& repository,
                           schemas::Schemas& schemas, Warnings& warnings) {
  const std::optional<TypeId> type = type_of_works(repository);
  if (!type) {
    throw encodings::file_error(metadata.input, 0,
                                repository.path().string() +
                                    " has no object that stands for a whole work, to take these columns");
  }
  return MetadataImport(metadata, repository, *type, warnings).apply(schemas);
}

} // namespace manuzio::importers
