#include "forms.hpp"

#include "selections.hpp"

#include <booleans/booleans.hpp>
#include <integers/integers.hpp>
#include <manuzio/persistence/description.hpp>
#include <reals/reals.hpp>

#include <array>

namespace manuzio::workbench {
namespace {

/// A value that no field suits, such as one of a plugin's type, is written as an expression.
enum class Field { string, integer, real, boolean, record, sequence, object, expression };

constexpr std::array field_names{"string", "integer",  "real",   "boolean",
                                 "record", "sequence", "object", "expression"};

Field field_for(const JobContext& context, Type type) {
  const auto* reals = context.interpreter.find<reals::Reals>();
  const std::optional<textual_objects::TextualType> textual = context.objects.textual_type(type);
  const std::initializer_list<std::pair<bool, Field>> fields{
      {type == context.strings.type, Field::string},
      {type == context.interpreter.find<integers::Integers>()->type, Field::integer},
      {reals != nullptr && type == reals->type, Field::real},
      {type == context.interpreter.find<booleans::Booleans>()->type, Field::boolean},
      {&type.constructor() == &context.records.constructor(), Field::record},
      {&type.constructor() == &context.sequences.constructor(), Field::sequence},
      {textual && !textual->plural, Field::object},
  };
  for (const auto& [fits, field] : fields) {
    if (fits) {
      return field;
    }
  }
  return Field::expression;
}

void require(bool fits, const std::string& name, const std::string& wanted) {
  if (!fits) {
    throw Refusal(Status::bad_request, code(name) + " must be " + wanted);
  }
}

Datum record_from_form(const JobContext& context, const Json& given, Type type, const std::string& name) {
  require(given.is_object(), name, "a record of the type " + code(type.text()));
  for (const auto& entry : given.items()) {
    require(static_cast<bool>(type.find(entry.key())), name, "without the field " + code(entry.key()));
  }
  Datum::Record record;
  for (const auto& [label, part] : type.parts()) {
    record.push_back({label, datum_from_form(context, given.value(label, Json()), part, label)});
  }
  return {std::move(record)};
}

Datum sequence_from_form(const JobContext& context, const Json& given, Type type, const std::string& name) {
  require(given.is_array(), name, "a list of the type " + code(type.text()));
  Datum::Sequence sequence;
  for (const Json& element : given) {
    sequence.push_back(datum_from_form(context, element, type.part(0), name));
  }
  return {std::move(sequence)};
}

Datum object_from_form(const JobContext& context, const Json& given, Type type, const std::string& name) {
  const TypeId id = context.objects.textual_type(type)->id;
  const std::uint64_t count = persistence::count(context.repository(), id);
  const std::uint64_t position = given.is_number_unsigned() ? given.get<std::uint64_t>() : 0;
  require(position >= 1 && position <= count, name,
          "the position of a " + type.text() + ", from 1 to " + std::to_string(count));
  return {persistence::ranked(context.repository(), id, position - 1, position)[0]};
}

Datum expression_from_form(const JobContext& context, const Json& given, Type type, const std::string& name) {
  const std::string wanted = "an expression of the type " + code(type.text());
  require(given.is_string(), name, wanted);
  const Result result = context.run(given, JobContext::Author::user);
  require(result.type && result.type.is_subtype_of(type), name, wanted);
  return context.connection.datum(result.value, type);
}

Datum pointed_at(const JobContext& context, const Json& given, const textual_objects::TextualType& type,
                 const std::string& name) {
  const Repetition objects = objects_at(context, spot_from(context, Request(given.dump())), type.id);
  if (type.plural) {
    return {objects};
  }
  require(objects.size() == 1, name,
          "a single " + context.strings.lower(context.schema().type(type.id).name));
  return {objects[0]};
}

std::string in_words(const JobContext& context, const Datum& datum) {
  constexpr std::size_t units_shown = 24;
  const Repository& repository = context.repository();
  if (const auto* string = datum.as<std::string>()) {
    return *string;
  }
  if (const auto* truth = datum.as<bool>()) {
    return *truth ? "yes" : "no";
  }
  if (const Repetition objects = linked_objects(repository, datum); spot_of(repository, objects)) {
    return "“" + excerpt(repository, objects, units_shown) + "”";
  }
  std::string parts;
  if (const auto* record = datum.as<Datum::Record>()) {
    for (const Datum::Field& field : *record) {
      if (!field.value.is_nil()) {
        parts += (parts.empty() ? "" : ", ") + field.label + ": " + in_words(context, field.value);
      }
    }
  } else if (const auto* sequence = datum.as<Datum::Sequence>()) {
    for (const Datum& element : *sequence) {
      parts += (parts.empty() ? "" : "; ") + in_words(context, element);
    }
  }
  return parts.empty() ? persistence::describe(repository, datum) : parts;
}

} // namespace

Json form_for(const JobContext& context, Type type) {
  const Field field = field_for(context, type);
  Json form{{"kind", field_names.at(static_cast<std::size_t>(field))}, {"type", type.text()}};
  if (const std::optional<textual_objects::TextualType> textual = context.objects.textual_type(type)) {
    form["points_at"] = context.schema().type(textual->id).name;
  }
  if (field == Field::record || field == Field::sequence) {
    form["parts"] = Json::array();
    for (const auto& [label, part] : type.parts()) {
      form["parts"].push_back({{"label", label}, {"form", form_for(context, part)}});
    }
  }
  return form;
}

Json form_value(const JobContext& context, const Value& value, Type type) {
  if (value.is_nil()) {
    return nullptr;
  }
  Json parts;
  switch (field_for(context, type)) {
  case Field::string:
    return value.as<strings::String>().text();
  case Field::integer:
    return value.as_integer();
  case Field::real:
    return value.as_real();
  case Field::boolean:
    return value.as_boolean();
  case Field::record:
    for (const auto& [label, part] : type.parts()) {
      parts[label] = form_value(context, value.as<records::Record>()[label], part);
    }
    return parts;
  case Field::sequence:
    parts = Json::array();
    value.as<sequences::Sequence>().each([&](const Value& element) {
      parts.push_back(form_value(context, element, type.part(0)));
      return true;
    });
    return parts;
  case Field::object:
    if (!is_shown(context.repository(), textual_objects::id_of(value))) {
      return nullptr;
    }
    return 1 + persistence::rank(context.repository(), context.objects.textual_type(type)->id,
                                 textual_objects::id_of(value));
  case Field::expression:
    break;
  }
  return printed(context.interpreter.machine(), value);
}

Datum datum_from_form(const JobContext& context, const Json& given, Type type, const std::string& name) {
  if (given.is_null()) {
    return {};
  }
  if (const auto textual = context.objects.textual_type(type); textual && given.is_object()) {
    return pointed_at(context, given, *textual, name);
  }
  switch (field_for(context, type)) {
  case Field::string:
    require(given.is_string(), name, "a string");
    return {given.get<std::string>()};
  case Field::integer:
    require(given.is_number_integer() && (!given.is_number_unsigned() || given.get<std::int64_t>() >= 0),
            name, "a whole number of 64 bits");
    return {given.get<std::int64_t>()};
  case Field::real:
    require(given.is_number(), name, "a number");
    return {given.get<double>()};
  case Field::boolean:
    require(given.is_boolean(), name, "true or false");
    return {given.get<bool>()};
  case Field::record:
    return record_from_form(context, given, type, name);
  case Field::sequence:
    return sequence_from_form(context, given, type, name);
  case Field::object:
    return object_from_form(context, given, type, name);
  case Field::expression:
    break;
  }
  return expression_from_form(context, given, type, name);
}

Repetition linked_objects(const Repository& repository, const Datum& value) {
  const auto* object = value.as<ObjectId>();
  const auto* objects = value.as<Repetition>();
  if ((object == nullptr && objects == nullptr) ||
      !persistence::is_attached(repository, {{}, repository.collection(), value, {}, {}, {}})) {
    return Repetition();
  }
  return object != nullptr ? Repetition(*object) : *objects;
}

Json attribute_fields(const persistence::Schema& schema, AttributeId attribute) {
  return {{"type", schema.type(attribute.owner).name},
          {"attribute", schema.attribute(attribute).name},
          {"plural", schema.attribute(attribute).plural}};
}

std::string shown(const JobContext& context, const Datum& datum, AttributeId attribute) {
  if (is_mark(attribute)) {
    return "marked";
  }
  if (datum.as<Datum::Custom>() != nullptr) {
    const Type type = context.connection.attribute_type(attribute);
    return printed(context.interpreter.machine(), context.connection.value(datum, type));
  }
  const bool is_in_words = context.request.flag("in_words") || datum.as<std::string>() != nullptr;
  return is_in_words ? in_words(context, datum) : persistence::describe(context.repository(), datum);
}

Json entry_as_json(const JobContext& context, const persistence::Annotation& entry) {
  return {{"value", entry.value.is_nil() ? Json() : Json(shown(context, entry.value, entry.attribute))},
          {"user", entry.user},
          {"layer", entry.layer},
          {"time", entry.time}};
}

} // namespace manuzio::workbench
