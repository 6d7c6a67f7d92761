// The operation that tells what lies under a selection of text, and what has been said of it.

#include "forms.hpp"
#include "operations.hpp"
#include "selections.hpp"

namespace manuzio::workbench {
namespace {

/// An attribute's value for one target as the layer sees it, and all that has been said of it.
Json state_of(const JobContext& context, const persistence::Target& target, AttributeId attribute) {
  const persistence::Layer layer(context.repository(), context.layer);
  const Datum datum =
      std::visit([&](const auto& owner) { return layer.attribute(owner, attribute); }, target);
  const Type type = context.connection.attribute_type(attribute);
  Json history = Json::array();
  for (const persistence::Annotation& entry : persistence::history(context.repository(), target, attribute)) {
    history.push_back(entry_as_json(context, entry));
  }
  return {{"name", context.schema().attribute(attribute).name},
          {"plural", context.schema().attribute(attribute).plural},
          {"value", form_value(context, context.connection.value(datum, type), type)},
          {"text", datum.is_nil() ? Json() : Json(shown(context, datum, attribute))},
          {"history", history}};
}

Json states_of(const JobContext& context, TypeId type, const Repetition& objects) {
  const persistence::Schema& schema = context.schema();
  Json states = Json::array();
  for (std::optional<TypeId> owner = type; owner; owner = schema.base(*owner)) {
    for (const AttributeId attribute : attributes_of(schema, *owner)) {
      if (schema.attribute(attribute).plural) {
        states.push_back(state_of(context, objects, attribute));
      } else if (objects.size() == 1) {
        states.push_back(state_of(context, objects[0], attribute));
      }
    }
  }
  return states;
}

Json choice_as_json(const JobContext& context, const Repetition& objects) {
  constexpr std::size_t units_shown = 16;
  const Repository& repository = context.repository();
  const TypeId type = objects.size() == 1 ? persistence::type_of(repository, objects[0]) : objects.family();
  return {{"type", context.schema().type(type).name},
          {"runs", runs_as_json(objects)},
          {"count", objects.size()},
          {"position", persistence::rank(repository, type, objects[0]) + 1},
          {"at", spot_as_json(spot_of(repository, objects))},
          {"text", excerpt(repository, objects, units_shown)},
          {"attributes", states_of(context, type, objects)}};
}

} // namespace

Reply describe_selection(JobContext& context) {
  return context.reading([&]() -> Json {
    const Repository& repository = context.repository();
    const Spot spot = spot_from(context, context.request);
    std::multimap<std::uint32_t, Repetition> by_size;
    for (const TypeId family : families_of(context.schema())) {
      for (const Repetition& objects : choices_at(repository, spot, family)) {
        by_size.emplace(family == context.schema().unit() ? 0 : spot_of(repository, objects)->units.size(),
                        objects);
      }
    }
    Json choices = Json::array();
    for (const auto& [size, objects] : by_size) {
      choices.push_back(choice_as_json(context, objects));
    }
    return {{"place", Labels(context).citation(spot)}, {"choices", choices}};
  });
}

} // namespace manuzio::workbench
