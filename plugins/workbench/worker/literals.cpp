#include "literals.hpp"

#include "places.hpp"

namespace manuzio::workbench {
namespace {

std::string joined_by(std::string_view separator, const std::vector<std::string>& parts) {
  std::string whole;
  for (const std::string& part : parts) {
    whole += (whole.empty() ? "" : std::string(separator)) + part;
  }
  return whole;
}

std::string all_of_type(const JobContext& context, TypeId type) {
  return "(getall " + context.schema().type(type).name + " of collection)";
}

std::string object_literal(const JobContext& context, ObjectId object, TypeId type) {
  const Repository& repository = context.repository();
  if (object == repository.collection()) {
    return "collection";
  }
  // A marked object that this layer lacks has no position, but to mark its words gives that very object.
  if (!is_shown(repository, object)) {
    return "(mark " + literal_of(context, units(repository, object), context.schema().unit()) + " as " +
           context.schema().type(type_of(repository, object)).name + ")";
  }
  return all_of_type(context, type) + "[" + std::to_string(rank(repository, type, object) + 1) + "]";
}

std::string repetition_literal(const JobContext& context, const Repetition& objects, TypeId type) {
  std::vector<std::pair<std::uint64_t, std::uint64_t>> ranges;
  std::vector<std::string> parts;
  for (const ObjectId object : objects) {
    if (!is_shown(context.repository(), object)) {
      parts.push_back("[" + object_literal(context, object, type) + "]");
      continue;
    }
    const std::uint64_t position = rank(context.repository(), type, object) + 1;
    if (ranges.empty() || ranges.back().second + 1 != position) {
      ranges.emplace_back(position, position);
    }
    ranges.back().second = position;
  }
  for (const auto& [first, last] : ranges) {
    parts.push_back(all_of_type(context, type) + "[" + std::to_string(first) + ".." + std::to_string(last) +
                    "]");
  }
  if (parts.size() == 1) {
    return parts[0];
  }
  return parts.empty() ? all_of_type(context, type) + "[1..0]" : "(" + joined_by(" union ", parts) + ")";
}

} // namespace

std::string literal_of(const JobContext& context, const persistence::Target& target, TypeId type) {
  const auto* object = std::get_if<ObjectId>(&target);
  return object != nullptr ? object_literal(context, *object, type)
                           : repetition_literal(context, std::get<Repetition>(target), type);
}

std::string literal_of(const JobContext& context, const Datum& datum, Type type) {
  if (datum.is_nil()) {
    return "nil";
  }
  if (const std::optional<textual_objects::TextualType> textual = context.objects.textual_type(type)) {
    return datum.as<ObjectId>() != nullptr
               ? object_literal(context, *datum.as<ObjectId>(), textual->id)
               : repetition_literal(context, *datum.as<Repetition>(), textual->id);
  }
  std::vector<std::string> parts;
  if (&type.constructor() == &context.records.constructor()) {
    for (const Datum::Field& field : *datum.as<Datum::Record>()) {
      if (const Type part = type.find(field.label)) {
        parts.push_back(field.label + " = " + literal_of(context, field.value, part));
      }
    }
    return "{" + joined_by(", ", parts) + "}";
  }
  if (const auto* sequence = datum.as<Datum::Sequence>();
      sequence != nullptr && &type.constructor() == &context.sequences.constructor()) {
    for (const Datum& element : *sequence) {
      parts.push_back(literal_of(context, element, type.part(0)));
    }
    return "[" + joined_by(", ", parts) + "]";
  }
  return printed(context.interpreter.machine(), context.connection.value(datum, type));
}

std::string annotating_sentence(const JobContext& context, const std::string& target, AttributeId attribute,
                                const Datum& value) {
  return "annotate " + target + " set " + context.schema().attribute(attribute).name + " to " +
         literal_of(context, value, context.connection.attribute_type(attribute));
}

} // namespace manuzio::workbench
