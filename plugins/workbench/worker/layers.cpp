// The operations that list, compare and merge layers.

#include "blinding.hpp"
#include "forms.hpp"
#include "operations.hpp"
#include "places.hpp"

#include <manuzio/persistence/description.hpp>
#include <manuzio/persistence/undo.hpp>

namespace manuzio::workbench {
namespace {

/// The `total` of the differences, and their `rows` from the request's `offset` on.
Json differences_as_json(const JobContext& context, const std::vector<persistence::Difference>& differences) {
  constexpr std::size_t most_rows = 100;
  constexpr std::size_t units_shown = 12;
  const auto side = [&](const std::optional<persistence::Annotation>& entry) {
    return entry ? entry_as_json(context, *entry) : Json();
  };
  const Labels labels(context);
  const std::size_t offset = context.request.number("offset", 0);
  Json rows = Json::array();
  for (std::size_t index = offset; index < std::min(differences.size(), offset + most_rows); ++index) {
    const persistence::Difference& difference = differences[index];
    const Repetition objects = objects_of(difference.either().target);
    const std::optional<Spot> spot = spot_of(context.repository(), objects);
    rows.push_back({{"attribute", persistence::describe(context.schema(), difference.either().attribute)},
                    {"text", spot ? excerpt(context.repository(), objects, units_shown) : ""},
                    {"at", spot_as_json(spot)},
                    {"place", spot ? labels.citation(*spot) : ""},
                    {"first", side(difference.first)},
                    {"second", side(difference.second)}});
  }
  return {{"total", differences.size()}, {"rows", rows}};
}

persistence::Preference requested_preference(const Request& request) {
  if (!request.has("prefer")) {
    return persistence::Preference::neither;
  }
  const std::string side = request.text("prefer");
  if (side != "from" && side != "into") {
    throw Refusal(Status::bad_request, "`prefer` must be `from` or `into`");
  }
  return side == "from" ? persistence::Preference::from : persistence::Preference::into;
}

} // namespace

Reply describe_layers(JobContext& context) {
  return context.reading([&]() -> Json {
    Json layers = Json::array();
    for (const persistence::LayerSummary& layer : persistence::list_layers(context.repository())) {
      layers.push_back({{"name", layer.name},
                        {"entries", layer.entries},
                        {"standing", layer.in_force},
                        {"users", layer.users},
                        {"changed", layer.last_change}});
    }
    return {{"layers", layers}, {"blind", is_blinded(context.repository())}};
  });
}

Reply compare(JobContext& context) {
  return context.reading([&]() -> Json {
    const persistence::Comparison comparison = persistence::compare_layers(
        context.repository(), context.request.text("first"), context.request.text("second"));
    Json agreements = Json::array();
    for (const persistence::Agreement& agreement : comparison.agreements) {
      agreements.push_back({{"attribute", persistence::describe(context.schema(), agreement.attribute)},
                            {"shared", agreement.shared},
                            {"agreed", agreement.agreed},
                            {"kappa", agreement.kappa ? Json(*agreement.kappa) : Json()}});
    }
    return {{"agreements", agreements},
            {"differences", differences_as_json(context, comparison.differences)}};
  });
}

Reply merge(JobContext& context) {
  // The bundle knows what a layer may be called.
  context.annotations().act_as({context.person.name, context.request.text("into")});
  return context.writing([&]() -> Json {
    std::vector<persistence::Difference> conflicts;
    const persistence::Merge merged = context.annotations().merge(
        context.connection, context.request.text("from"), requested_preference(context.request),
        [&](const persistence::Difference& conflict) { conflicts.push_back(conflict); });
    return {{"done", merged.done},
            {"copied", merged.copied},
            {"change", merged.copied == 0 ? Json() : Json(next_change(context.repository()))},
            {"conflicts", differences_as_json(context, conflicts)}};
  });
}

} // namespace manuzio::workbench
