// Who annotates, and the layer that is read over the imported attributes.

#include "parts.hpp"

#include <counts.hpp>
#include <manuzio/persistence/change.hpp>
#include <manuzio/persistence/marks.hpp>
#include <schemas/schemas.hpp>
#include <textual_objects/layer_overlay.hpp>
#include <textual_objects/tags.hpp>

#include <algorithm>

namespace manuzio::annotations {
namespace {

using persistence::AttributeId;
using persistence::Datum;
using textual_objects::Connection;

class StandardAnnotations final : public Annotations, public textual_objects::LayerOverlay {
public:
  explicit StandardAnnotations(Registry& registry)
      : interpreter_(registry.interpreter()), strings_(registry.use<strings::Strings>()) {}

  // A host may set the options after this bundle has loaded, so they are read when first needed.
  const Annotator& annotator() override {
    if (!annotator_) {
      const std::optional<std::string> user = interpreter_.option("user");
      act_as({user ? *user : persistence::login_name(),
              interpreter_.option("layer").value_or(Annotator().layer)});
    }
    return *annotator_;
  }

  void act_as(Annotator annotator) override {
    annotator = {checked_name(strings_, "user", annotator.user),
                 checked_name(strings_, "layer", annotator.layer)};
    if (annotator_ && annotator_->layer != annotator.layer) {
      layers_.clear();
    }
    annotator_ = std::move(annotator);
  }

  void annotate(Connection& connection, const persistence::Target& target, AttributeId attribute,
                const Value& value) override {
    const Annotator& by = annotator();
    textual_objects::with_database_errors([&] {
      const Datum datum = connection.datum(value, connection.attribute_type(attribute));
      const persistence::Attribute& declared = connection.repository().schema().attribute(attribute);
      if (const auto* text = datum.as<std::string>(); text != nullptr && !declared.admits(*text)) {
        throw textual_objects::unknown_tag(ErrorKind::database, declared, *text);
      }
      append(connection.repository(), {attribute, target, datum, by.layer, by.user, persistence::time_now()});
    });
  }

  persistence::Merge merge(Connection& connection, const std::string& from,
                           persistence::Preference preference,
                           const persistence::DifferenceVisitor& visit) override {
    persistence::Repository& repository = connection.repository();
    const std::string& into = annotator().layer;
    persistence::Merge merged = merge_layers(repository, from, into, preference, visit);
    if (merged.copied != 0) {
      summarise_change(repository,
                       "merged " + counted(merged.copied, "annotation") + " of " + from + " into " + into);
    }
    // Each layer's marks keep the constraints, but those of two together need not.
    if (auto* schemas = merged.marks != 0 ? interpreter_.find<schemas::Schemas>() : nullptr) {
      std::vector<persistence::SegmentId> works;
      std::ranges::transform(repository.works(), std::back_inserter(works), &persistence::Work::segment);
      schemas->check_constraints(repository, works);
    }
    return merged;
  }

  const persistence::Layer& layer(Connection& connection) override {
    const persistence::Repository& repository = connection.repository();
    const auto known = layers_.find(&connection);
    return known != layers_.end()
               ? known->second
               : layers_.try_emplace(&connection, repository, annotator().layer).first->second;
  }

  void prepare(persistence::Repository& repository) override {
    set_user(repository, annotator().user);
    show_marks_of(repository, annotator().layer);
  }

  bool covers(Connection& connection, AttributeId attribute) override {
    return layer(connection).annotated(attribute) != nullptr;
  }

  std::optional<Datum> find(Connection& connection, persistence::ObjectId object,
                            AttributeId attribute) override {
    const persistence::AnnotatedColumn* column = layer(connection).annotated(attribute);
    const persistence::Code code = column != nullptr ? column->code(object) : 0;
    return code != 0 ? std::optional(column->value(code)) : std::nullopt;
  }

  std::optional<Datum> find(Connection& connection, const persistence::Repetition& objects,
                            AttributeId attribute) override {
    return layer(connection).attribute(objects, attribute);
  }

private:
  Interpreter& interpreter_;
  const strings::Strings& strings_;
  std::optional<Annotator> annotator_;
  std::map<const Connection*, persistence::Layer> layers_;
};

} // namespace

std::string checked_name(const strings::Strings& strings, const std::string& role, const std::string& name) {
  if (name.empty() || std::ranges::any_of(name, [](unsigned char byte) { return byte < ' '; })) {
    throw Error(ErrorKind::config, "the name of a " + role + " must be printable, and not empty");
  }
  return std::string(strings.normalise(name).as<strings::String>().text());
}

} // namespace manuzio::annotations

void manuzio::register_bundle(Registry& registry) {
  auto& annotations = registry.keep<annotations::StandardAnnotations>(registry);
  registry.provide<annotations::Annotations>(annotations);
  registry.use<textual_objects::TextualObjects>().set_overlay(annotations);

  registry.add(
      Option{.name = "user", .help = "Annotates under this name, not your login name", .value = "NAME"});
  registry.add(
      Option{.name = "layer", .help = "Annotates in this layer, and reads it over `main`", .value = "NAME"});
  register_constructs(registry, annotations);
  register_layers_command(registry, annotations);
}
