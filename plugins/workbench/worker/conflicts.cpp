// The operations by which an editor goes through what layers disagree on, and decides each case.
//
// A decision is an ordinary annotation, in the job's layer. So it has a history, and it can be undone.

#include "forms.hpp"
#include "literals.hpp"
#include "operations.hpp"
#include "selections.hpp"

#include <manuzio/persistence/in_force.hpp>
#include <manuzio/persistence/undo.hpp>
#include <schemas/schemas.hpp>

#include <array>

namespace manuzio::workbench {
namespace {

/// What each layer last said of one attribute of one target.
using Said = std::span<const persistence::Annotation>;

const persistence::Annotation* saying_of(const std::string& layer, Said said) {
  const auto found = std::ranges::find(said, layer, &persistence::Annotation::layer);
  return found != said.end() ? &*found : nullptr;
}

/// Names an attribute of a target, for `settle` to find again.
Json subject_as_json(const JobContext& context, const persistence::Annotation& entry) {
  Json subject = attribute_fields(context.schema(), entry.attribute);
  subject["runs"] = runs_as_json(objects_of(entry.target));
  return subject;
}

std::vector<std::string> requested_layers(const JobContext& context) {
  const Json& names = context.request.field("layers");
  if (!names.is_array() || !std::all_of(names.begin(), names.end(), std::mem_fn(&Json::is_string))) {
    throw Refusal(Status::bad_request, "`layers` must be a list of names");
  }
  const std::vector<std::string> known = layer_names(context.repository());
  std::vector<std::string> layers;
  for (const std::string& name : names.get<std::vector<std::string>>()) {
    if (std::ranges::find(known, name) == known.end()) {
      throw Refusal(Status::not_found, "there is no layer " + code(name));
    }
    if (std::ranges::find(layers, name) == layers.end()) {
      layers.push_back(name);
    }
  }
  return layers;
}

class Disagreements {
public:
  /// In a *gap* the layers that speak agree, but some are silent.
  enum class Kind { conflict, gap, settled, agreed };
  static constexpr std::array kind_names{"conflicts", "gaps", "settled", "agreed"};

  explicit Disagreements(const JobContext& context)
      : context_(context), repository_(context.repository()), layers_(requested_layers(context)),
        is_party_(std::ranges::count(layers_, context.layer) != 0) {}

  std::optional<Kind> kind_of(Said said) const {
    std::vector<const Datum*> values;
    for (const std::string& layer : layers_) {
      if (const persistence::Annotation* entry = saying_of(layer, said)) {
        values.push_back(&entry->value);
      }
    }
    if (std::ranges::all_of(values, &Datum::is_nil)) {
      return std::nullopt;
    }
    const bool differ = std::ranges::any_of(values, [&](const Datum* value) { return *value != *values[0]; });
    if (!differ && values.size() == layers_.size()) {
      return Kind::agreed;
    }
    // What the deciding layer's own work lacks is for a merge to bring.
    if (!differ && is_party_) {
      return std::nullopt;
    }
    if (is_settled(said)) {
      return Kind::settled;
    }
    return differ ? Kind::conflict : Kind::gap;
  }

  Json case_as_json(persistence::SegmentId segment, Said said) const {
    const persistence::Annotation& any = said.front();
    const std::optional<Spot> spot = spot_of(repository_, objects_of(any.target));
    Json sides = Json::array();
    for (const std::string& layer : layers_) {
      const persistence::Annotation* entry = saying_of(layer, said);
      sides.push_back({{"layer", layer},
                       {"entry", entry != nullptr ? entry_as_json(context_, *entry) : Json()},
                       {"near", Json::array()}});
    }
    if (spot) {
      add_near(segment, any, *spot, sides);
    }
    const persistence::Annotation* decision = is_settled(said) ? saying_of(context_.layer, said) : nullptr;
    return {{"subject", subject_as_json(context_, any)},
            {"at", spot_as_json(spot)},
            {"place", spot ? Labels(context_).citation(*spot) : ""},
            {"context", spot ? text_around(*spot) : Json()},
            {"sides", sides},
            {"standing", standing(any)},
            {"decision", decision != nullptr ? entry_as_json(context_, *decision) : Json()}};
  }

private:
  /// The value that the deciding layer reads now, which may be an imported one.
  Json standing(const persistence::Annotation& subject) const {
    const persistence::Layer layer(repository_, context_.layer);
    const auto read = [&](const auto& target) { return layer.attribute(target, subject.attribute); };
    const Datum value = is_mark(subject.attribute) ? Datum() : std::visit(read, subject.target);
    return value.is_nil() ? Json() : Json(shown(context_, value, subject.attribute));
  }

  /// Whether the deciding layer has had the last word. If it is itself a party, its first word is only its
  /// side.
  bool is_settled(Said said) const {
    if (saying_of(context_.layer, said) == nullptr) {
      return false;
    }
    std::size_t words = 0;
    bool is_last = false;
    for (const persistence::Annotation& entry : history(repository_, said[0].target, said[0].attribute)) {
      if (entry.layer == context_.layer) {
        ++words;
        is_last = true;
      } else if (std::ranges::count(layers_, entry.layer) != 0) {
        is_last = false;
      }
    }
    return is_last && words > (is_party_ ? 1U : 0U);
  }

  /// Annotators seldom choose the very same words, so each side shows what it has said of those that overlap.
  void add_near(persistence::SegmentId segment, const persistence::Annotation& subject, const Spot& spot,
                Json& sides) const {
    constexpr std::size_t most_near = 3;
    constexpr std::size_t units_shown = 12;
    const persistence::AnnotationsInForce in_force(repository_, {subject.attribute});
    in_force.each(segment, [&](const persistence::Annotation& entry) {
      const auto side = static_cast<std::size_t>(std::ranges::find(layers_, entry.layer) - layers_.begin());
      const Repetition objects = objects_of(entry.target);
      const std::optional<Spot> other = spot_of(repository_, objects);
      if (side < layers_.size() && sides[side]["near"].size() < most_near && entry.target != subject.target &&
          !entry.value.is_nil() && other && other->units.begin < spot.units.end &&
          spot.units.begin < other->units.end) {
        sides[side]["near"].push_back({{"text", excerpt(repository_, objects, units_shown)},
                                       {"value", shown(context_, entry.value, entry.attribute)}});
      }
    });
  }

  Json text_around(const Spot& spot) const {
    constexpr std::uint32_t units_around = 40;
    constexpr std::size_t longest_hit = 4000;
    const Work& work = repository_.work(spot.work);
    const persistence::ObjectTable& table = work.table(context_.schema().unit());
    const Range hit{table.text_span(spot.units.begin).begin, table.text_span(spot.units.end - 1).end};
    const std::uint32_t first = spot.units.begin - std::min(spot.units.begin, units_around);
    const std::uint32_t end = spot.units.end + units_around;
    return {{"left", first == 0 ? work.text({0, hit.begin})
                                : "… " + work.text({table.text_span(first).begin, hit.begin})},
            {"hit", abridged(work.text(hit), longest_hit)},
            {"right", end >= table.size() ? work.text({hit.end, work.text_size()})
                                          : work.text({hit.end, table.text_span(end).end}) + " …"}};
  }

  const JobContext& context_;
  const Repository& repository_;
  std::vector<std::string> layers_;
  bool is_party_;
};

/// What the layers say of the request's `subject`.
std::vector<persistence::Annotation> requested_subject(const JobContext& context) {
  const Json& subject = context.request.field("subject");
  std::vector<persistence::Annotation> found;
  for (const AttributeId attribute : attributes_with_marks(context.schema())) {
    Json candidate = attribute_fields(context.schema(), attribute);
    candidate["runs"] = subject.contains("runs") ? subject["runs"] : Json();
    if (candidate != subject) {
      continue;
    }
    const persistence::AnnotationsInForce in_force(context.repository(), {attribute});
    for (const persistence::SegmentId segment : annotatable_segments(context.repository())) {
      const Json::json_pointer first_work("/runs/0/0");
      if (subject.contains(first_work) && subject[first_work] == segment) {
        in_force.each_subject(segment, [&](Said said) {
          if (runs_as_json(objects_of(said[0].target)) == subject["runs"]) {
            found.assign(said.begin(), said.end());
          }
        });
      }
    }
  }
  if (found.empty()) {
    throw Refusal(Status::not_found, "no layer says anything of that now");
  }
  return found;
}

std::string deciding_program(const JobContext& context, const persistence::Annotation& decision) {
  if (!is_mark(decision.attribute)) {
    return annotating_sentence(context, literal_of(context, decision.target, decision.attribute.owner),
                               decision.attribute, decision.value);
  }
  const ObjectId object = std::get<ObjectId>(decision.target);
  if (decision.value.is_nil()) {
    return "unmark " + literal_of(context, object, object.family);
  }
  return "mark " + literal_of(context, units(context.repository(), object), context.schema().unit()) +
         " as " + context.schema().type(type_of(context.repository(), object)).name;
}

} // namespace

Reply list_conflicts(JobContext& context) {
  return context.reading([&]() -> Json {
    const auto& names = Disagreements::kind_names;
    const auto wanted = static_cast<std::size_t>(
        std::ranges::find(names, context.request.text("kind", names[0])) - names.begin());
    if (wanted == names.size()) {
      throw Refusal(Status::bad_request, "`kind` must be `conflicts`, `gaps`, `settled` or `agreed`");
    }
    const std::size_t offset = context.request.number("offset", 0);
    const Disagreements disagreements(context);
    std::array<std::size_t, Disagreements::kind_names.size()> counts{};
    std::vector<persistence::Annotation> chosen;
    persistence::SegmentId chosen_segment = 0;
    const persistence::AnnotationsInForce in_force(context.repository(),
                                                   attributes_with_marks(context.schema()));
    for (const persistence::SegmentId segment : annotatable_segments(context.repository())) {
      in_force.each_subject(segment, [&](Said said) {
        const std::optional<Disagreements::Kind> kind = disagreements.kind_of(said);
        // An offset past the end gives the last, which is what is wanted after the last has been settled.
        if (kind && counts.at(static_cast<std::size_t>(*kind))++ <= offset &&
            static_cast<std::size_t>(*kind) == wanted) {
          chosen.assign(said.begin(), said.end());
          chosen_segment = segment;
        }
      });
    }
    Json listed{{"case", chosen.empty() ? Json() : disagreements.case_as_json(chosen_segment, chosen)},
                {"offset", chosen.empty() ? 0 : std::min(offset, counts.at(wanted) - 1)}};
    for (std::size_t kind = 0; kind < names.size(); ++kind) {
      listed["counts"][names.at(kind)] = counts.at(kind);
    }
    return listed;
  });
}

Reply settle(JobContext& context) {
  const annotations::Annotator editor = context.annotations().annotator();
  return context.writing([&]() -> Json {
    Repository& repository = context.repository();
    const std::vector<persistence::Annotation> said = requested_subject(context);
    persistence::Annotation decision{said[0].attribute, said[0].target, {},
                                     editor.layer,      editor.user,    persistence::time_now()};
    if (context.request.has("as_in")) {
      const persistence::Annotation* chosen = saying_of(context.request.text("as_in"), said);
      if (chosen == nullptr) {
        throw Refusal(Status::not_found,
                      "the layer " + code(context.request.text("as_in")) + " says nothing of that");
      }
      decision.value = chosen->value;
    } else if (const Json& given = context.request.field("value"); !given.is_null()) {
      if (is_mark(decision.attribute)) {
        throw Refusal(Status::bad_request, "a mark takes no value");
      }
      decision.value =
          datum_from_form(context, given, context.connection.attribute_type(decision.attribute), "value");
    }
    const std::string program = deciding_program(context, decision);
    append(repository, decision);
    if (auto* schemas =
            is_mark(decision.attribute) ? context.interpreter.find<schemas::Schemas>() : nullptr) {
      schemas->check_constraints(repository, std::array{std::get<ObjectId>(decision.target).segment});
    }
    return {{"change", next_change(repository)},
            {"value", entry_as_json(context, decision)["value"]},
            {"program", program}};
  });
}

} // namespace manuzio::workbench
