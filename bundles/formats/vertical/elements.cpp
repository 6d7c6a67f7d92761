#include "elements.hpp"

#include "markup.hpp"

#include <encodings/fields.hpp>
#include <importers/schema_from_data.hpp>
#include <manuzio/persistence/source_attributes.hpp>

namespace manuzio::vertical {
namespace {

using persistence::ObjectId;
using persistence::TypeId;

/// What the import kept of an object's tag.
struct Kept {
  explicit Kept(const std::string& extra)
      : precedence(encodings::number_in<std::size_t>(std::string_view(extra).substr(0, extra.find(' ')))),
        line(precedence ? extra.substr(extra.find(' ') + 1) : "") {}

  std::optional<std::size_t> precedence;
  std::string line;
};

/// The part of `objects` that lies in `work`.
persistence::Repetition within(const persistence::Repository& repository,
                               const persistence::Repetition& objects, const persistence::Work& work) {
  const std::span<const persistence::Run> runs = objects.runs();
  persistence::Repetition found(objects.family());
  const auto rank_of = [&](const persistence::Run& run) { return repository.work(run.segment).rank(); };
  for (auto run = std::ranges::lower_bound(runs, work.rank(), {}, rank_of);
       run != runs.end() && rank_of(*run) == work.rank(); ++run) {
    found.append(*run);
  }
  return found;
}

} // namespace

std::optional<std::string> Field::value(const persistence::Layer& layer, ObjectId object) const {
  for (const persistence::AttributeId attribute : attributes) {
    const persistence::Datum value = layer.attribute(object, attribute);
    if (const auto* text = value.as<std::string>()) {
      return *text;
    }
    if (const auto* number = value.as<std::int64_t>()) {
      return std::to_string(*number);
    }
    if (const auto* truth = value.as<bool>()) {
      return *truth ? "true" : "false";
    }
  }
  return std::nullopt;
}

std::vector<Field> fields_of(const persistence::Repository& repository, const persistence::Layer& layer,
                             TypeId type) {
  const persistence::Schema& schema = repository.schema();
  std::vector<Field> fields;
  for (const persistence::AttributeId attribute : exporters::attributes_of(schema, type)) {
    const persistence::Attribute& declared = schema.attribute(attribute);
    const bool fits = declared.type == "String" || declared.type == "Int" || declared.type == "Bool";
    const persistence::CodedColumn* column = repository.coded(attribute);
    if (fits && column != nullptr && (column->size() > 1 || layer.annotated(attribute) != nullptr)) {
      fields.push_back({declared.name, {attribute}});
    }
  }
  for (const std::string& name : source_attribute_names(schema, type)) {
    Field field{.name = importers::as_word(name)};
    const auto [coded, uncoded] = find_source_attribute(schema, type, name);
    for (const auto attribute : {uncoded, coded}) {
      if (attribute) {
        field.attributes.push_back(*attribute);
      }
    }
    const auto is_its = [&](const Field& other) {
      return other.name == field.name || other.name == field.name + "_";
    };
    if (std::ranges::none_of(fields, is_its)) {
      fields.push_back(std::move(field));
    }
  }
  return fields;
}

Elements::Elements(const persistence::Repository& repository, const persistence::Layer& layer)
    : repository_(repository), schema_(repository.schema()), layer_(layer) {
  for (TypeId type = 0; type < type_count(schema_); ++type) {
    const bool has_tags = schema_.family(type) != schema_.unit() && type != schema_.collection();
    fields_.push_back(has_tags ? fields_of(repository, layer, type) : std::vector<Field>());
    objects_.push_back(has_tags && !schema_.base(type) ? all(repository, type)
                                                       : persistence::Repetition(type));
    depths_.push_back(0);
    for (TypeId whole = 0; whole < type_count(schema_) && !objects_.back().empty(); ++whole) {
      depths_.back() += schema_.is_part_of(type, whole) ? 1U : 0U;
    }
  }
}

std::vector<Element> Elements::of(const persistence::Work& work, bool is_vertical) const {
  const persistence::ObjectTable& units = work.table(schema_.unit());
  std::vector<Element> elements;
  for (const persistence::Repetition& objects : objects_) {
    if (is_vertical && schema_.type(objects.family()).name == "WORK") {
      continue;
    }
    for (const ObjectId object : within(repository_, objects, work)) {
      const persistence::ObjectTable& table = work.table(object.family);
      const persistence::Range span = table.span(object.serial);
      const persistence::Range text = table.text_span(object.serial);
      const std::size_t precedence = is_vertical
                                         ? Kept(table.extra(object.serial)).precedence.value_or(SIZE_MAX)
                                         : depths_[object.family];
      for (const persistence::Range piece : table.extent(object.serial).units) {
        elements.push_back({object,
                            piece,
                            {piece.begin == span.begin ? text.begin : units.text_span(piece.begin).begin,
                             piece.end == span.end ? text.end : units.text_span(piece.end - 1).end},
                            precedence});
      }
    }
  }
  std::ranges::stable_sort(elements, {}, [&](const Element& element) {
    // The longer is the outer, unless the file said otherwise.
    const std::int64_t end = is_vertical ? 0 : element.text.end;
    return std::tuple(element.units.begin, element.text.begin, -end, element.precedence);
  });
  return elements;
}

std::string Elements::name_for(TypeId type) const {
  const std::string& name = schema_.type(type).name;
  const auto unless_taken = [&](const std::string& tag) {
    return schema_.find_type(encodings::in_capitals(tag)) ? encodings::in_lower_case(name) : tag;
  };
  return name == "SENTENCE"    ? unless_taken("s")
         : name == "PARAGRAPH" ? unless_taken("p")
         : name == "WORK"      ? unless_taken("text")
         : name == "G"         ? "g_"
                               : encodings::in_lower_case(name);
}

Tags Elements::tags_for(ObjectId object, bool is_vertical) const {
  const TypeId type = type_of(repository_, object);
  const Kept kept(is_vertical ? repository_.table(object).extra(object.serial) : "");
  const std::vector<Tag> written = tags_in(kept.line);
  const std::string name = written.empty() ? name_for(type) : std::string(written[0].name);
  const bool is_empty = !written.empty() && written[0].kind == Tag::Kind::empty;

  Tags tags{"<" + name, is_empty ? "" : "</" + name + ">"};
  bool is_as_written = !written.empty();
  for (const Field& field : fields_[type]) {
    is_as_written = is_as_written && layer_.attribute(object, field.attributes[0]) ==
                                         repository_.attribute(object, field.attributes[0]);
    if (const auto value = field.value(layer_, object)) {
      tags.start += " " + field.name + "=\"" + escaped(*value, true) + "\"";
    }
  }
  tags.start = is_as_written ? kept.line : tags.start + (is_empty ? "/>" : ">");
  return tags;
}

} // namespace manuzio::vertical
