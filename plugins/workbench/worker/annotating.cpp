#include "forms.hpp"
#include "hits.hpp"
#include "operations.hpp"

namespace manuzio::workbench {
namespace {

/// An attribute's value for one target as the layer sees it, and all that has been said of it.
Json state_of(const Desk& desk, const persistence::Target& target, AttributeId attribute) {
  const persistence::Layer layer(desk.repository(), desk.layer);
  const Datum datum =
      std::visit([&](const auto& owner) { return layer.attribute(owner, attribute); }, target);
  const Type type = desk.connection.attribute_type(attribute);
  Json history = Json::array();
  for (const persistence::Annotation& entry : persistence::history(desk.repository(), target, attribute)) {
    history.push_back(entry_as_json(desk, entry));
  }
  return {{"name", desk.schema().attribute(attribute).name},
          {"plural", desk.schema().attribute(attribute).plural},
          {"value", form_value(desk, desk.connection.value(datum, type), type)},
          {"text", datum.is_nil() ? Json() : Json(shown(desk, datum, attribute))},
          {"history", history}};
}

Json states_of(const Desk& desk, TypeId type, const Repetition& objects) {
  const persistence::Schema& schema = desk.schema();
  Json states = Json::array();
  for (std::optional<TypeId> owner = type; owner; owner = schema.base(*owner)) {
    for (const AttributeId attribute : attributes_of(schema, *owner)) {
      if (schema.attribute(attribute).plural) {
        states.push_back(state_of(desk, objects, attribute));
      } else if (objects.size() == 1) {
        states.push_back(state_of(desk, objects[0], attribute));
      }
    }
  }
  return states;
}

Json choice_as_json(const Desk& desk, const Repetition& objects) {
  constexpr std::size_t units_shown = 16;
  const Repository& repository = desk.repository();
  const TypeId type = objects.size() == 1 ? persistence::type_of(repository, objects[0]) : objects.family();
  Json runs = Json::array();
  for (const persistence::Run& run : objects.runs()) {
    runs.push_back({run.segment, run.begin, run.end});
  }
  return {{"type", desk.schema().type(type).name},
          {"runs", runs},
          {"count", objects.size()},
          {"position", persistence::rank(repository, type, objects[0]) + 1},
          {"at", spot_as_json(spot_of(repository, objects))},
          {"text", excerpt(repository, objects, units_shown)},
          {"attributes", states_of(desk, type, objects)}};
}

/// The objects that the request's `runs` name, which must all exist and be of `type`.
Repetition requested_objects(const Desk& desk, TypeId type) {
  const Repository& repository = desk.repository();
  const TypeId family = desk.schema().family(type);
  const Json& runs = desk.request.field("runs");
  const auto is_triple = [](const Json& run) { return run.is_array() && run.size() == 3; };
  if (!runs.is_array() || !std::all_of(runs.begin(), runs.end(), is_triple)) {
    throw Refusal(Status::bad_request, "`runs` must be a list of `[work, begin, end]`");
  }
  std::vector<ObjectId> objects;
  for (const Json& run : runs) {
    const Work& work = repository.work(whole_number(run[0], "work"));
    const std::uint32_t end = whole_number(run[2], "end");
    for (std::uint32_t serial = whole_number(run[1], "begin"); serial < end; ++serial) {
      desk.interpreter.machine().poll();
      objects.push_back({family, work.segment(), serial});
      if (serial >= work.count(family) ||
          !desk.schema().is_a(persistence::type_of(repository, objects.back()), type)) {
        throw Refusal(Status::not_found, "the work has no " + desk.schema().type(type).name +
                                             " with the serial " + std::to_string(serial));
      }
    }
  }
  return persistence::repetition_of(repository, family, objects);
}

/// Sets of objects of one type. A plural attribute goes to each set, and any other to each object.
struct Targets {
  TypeId type = 0;
  std::vector<Repetition> sets;
};

Targets requested_targets(const Desk& desk) {
  if (!desk.request.has("source")) {
    const TypeId type = desk.requested_type();
    return {type, {requested_objects(desk, type)}};
  }
  const std::optional<Hits> hits = Hits::in(desk, desk.run(desk.request.text("source")));
  if (!hits) {
    throw Refusal(Status::bad_request, "the result of the program is no sequence of textual objects");
  }
  Targets targets{hits->type().id, {}};
  for (std::size_t index = 0; index < hits->size(); ++index) {
    targets.sets.push_back((*hits)[index]);
  }
  return targets;
}

} // namespace

Reply describe_selection(Desk& desk) {
  return desk.reading([&]() -> Json {
    const Repository& repository = desk.repository();
    const Work& work = desk.requested_work();
    const Spot spot{work.segment(), {desk.request.number("begin"), desk.request.number("end")}};
    if (spot.units.begin >= spot.units.end || spot.units.end > work.count(desk.schema().unit())) {
      throw Refusal(Status::bad_request, "`begin` and `end` must enclose some of the work's units");
    }
    const Repetition units = units_at(repository, spot);
    std::multimap<std::uint32_t, Repetition> by_size;
    for (const TypeId family : families_of(desk.schema())) {
      const Repetition objects =
          family == units.family() ? units : persistence::overlapping(repository, family, units);
      const auto add = [&](const Repetition& choice) {
        by_size.emplace(family == units.family() ? 0 : spot_of(repository, choice)->units.size(), choice);
      };
      // Objects that each hold the whole selection nest, and one of them is meant.
      const auto holds_all = [&](ObjectId object) {
        const Range span = work.table(family).span(object.serial);
        return span.begin <= spot.units.begin && span.end >= spot.units.end;
      };
      Repetition partial(family);
      for (const ObjectId object : objects) {
        holds_all(object) ? add(Repetition(object)) : partial.append(object);
      }
      if (!partial.empty()) {
        add(partial);
      }
    }
    Json choices = Json::array();
    for (const auto& [size, objects] : by_size) {
      choices.push_back(choice_as_json(desk, objects));
    }
    return {{"place", Labels(desk).citation(spot)}, {"choices", choices}};
  });
}

Reply annotate(Desk& desk) {
  annotations::Annotations& annotations = desk.annotations();
  const bool plural = desk.request.flag("plural");
  Targets targets;
  AttributeId attribute;
  Value value;
  // The programs run first, so that a slow one keeps no other writer waiting.
  desk.interpreter.as_sentence(Effects::reads_storage, [&] {
    targets = requested_targets(desk);
    attribute = desk.requested_attribute(targets.type, plural);
    const Type type = desk.connection.attribute_type(attribute);
    value = desk.connection.value(datum_from_form(desk, desk.request.field("value"), type, "value"), type);
  });

  return desk.writing([&]() -> Json {
    std::size_t count = 0;
    const auto set = [&](const persistence::Target& target) {
      desk.interpreter.machine().poll();
      annotations.annotate(desk.connection, target, attribute, value);
      ++count;
    };
    for (const Repetition& objects : targets.sets) {
      if (!plural) {
        for (const ObjectId object : objects) {
          set(object);
        }
      } else if (!objects.empty()) {
        set(objects);
      }
    }
    return {{"annotated", count}, {"layer", desk.layer}};
  });
}

} // namespace manuzio::workbench
