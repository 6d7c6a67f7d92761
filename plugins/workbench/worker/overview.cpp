// What the pages are made from: the schema and the works.

#include "forms.hpp"
#include "operations.hpp"
#include "places.hpp"

#include <manuzio/persistence/source_attributes.hpp>

namespace manuzio::workbench {
namespace {

/// How many distinct values were imported.
std::size_t variety_of(const Repository& repository, AttributeId attribute) {
  const persistence::CodedColumn* column = repository.coded(attribute);
  return column != nullptr && column->size() > 0 ? column->size() - 1 : 0;
}

Json attributes_as_json(const JobContext& context, TypeId type) {
  const persistence::Layer layer(context.repository(), context.layer);
  Json attributes = Json::array();
  for (const AttributeId id : attributes_of(context.schema(), type)) {
    Json form = form_for(context, context.connection.attribute_type(id));
    if (const std::vector<std::string>& tags = context.schema().attribute(id).tags; !tags.empty()) {
      Json& string_form = form.contains("parts") ? form["parts"][0]["form"] : form;
      string_form["tags"] = tags;
    }
    attributes.push_back({{"name", context.schema().attribute(id).name},
                          {"plural", context.schema().attribute(id).plural},
                          {"form", form},
                          {"values", variety_of(context.repository(), id)},
                          {"annotated", layer.annotated(id) != nullptr}});
  }
  return attributes;
}

Json type_as_json(const JobContext& context, TypeId id) {
  const persistence::ObjectType& type = context.schema().type(id);
  Json components = Json::array();
  for (const persistence::Component& component : type.components) {
    const std::string& singular = context.schema().type(*context.schema().find_type(component.type)).name;
    components.push_back(
        {{"name", component.name}, {"type", singular}, {"many", singular != component.type}});
  }
  Json methods = Json::array();
  for (const persistence::Method& method : type.methods) {
    methods.push_back({{"name", method.name}, {"type", method.signature}, {"plural", method.plural}});
  }
  return {{"name", type.name},
          {"plural", type.plural},
          {"base", type.base},
          {"count", persistence::count(context.repository(), id)},
          {"components", components},
          {"attributes", attributes_as_json(context, id)},
          {"methods", methods},
          {"source_attributes", type.base.empty() ? persistence::source_attribute_names(context.schema(), id)
                                                  : std::vector<std::string>()}};
}

/// Each string that the attribute has, imported or annotated, and how often.
std::map<std::string, std::uint64_t> tally(const JobContext& context, AttributeId attribute) {
  std::map<std::string, std::uint64_t> counts;
  const persistence::Layer layer(context.repository(), context.layer);
  if (const persistence::CodedColumn* column = layer.column(attribute)) {
    const std::vector<std::uint64_t>& frequencies = column->counts();
    for (persistence::Code code = 1; code < frequencies.size(); ++code) {
      if (const auto text = column->text(code); text && frequencies[code] > 0) {
        counts[std::string(*text)] = frequencies[code];
      }
    }
  } else if (const persistence::AnnotatedColumn* annotated = layer.annotated(attribute)) {
    for (persistence::Code code = 1; code < annotated->size(); ++code) {
      if (const auto* text = annotated->value(code).as<std::string>()) {
        ++counts[*text];
      }
    }
  }
  return counts;
}

} // namespace

Reply describe_corpus(JobContext& context) {
  return context.reading([&]() -> Json {
    const persistence::Schema& schema = context.schema();
    const Repository& repository = context.repository();
    Json types = Json::array();
    for (std::size_t id = 0; id < schema.types().size(); ++id) {
      types.push_back(type_as_json(context, static_cast<TypeId>(id)));
    }
    return {{"name", repository.path().stem().string()},
            {"schema", schema.name()},
            {"unit", schema.type(schema.unit()).name},
            {"writable", !repository.is_read_only()},
            {"types", types},
            {"works", Labels(context).works_as_json()}};
  });
}

Reply list_values(JobContext& context) {
  return context.reading([&]() -> Json {
    constexpr std::size_t most_values = 2000;
    std::multimap<std::uint64_t, std::string, std::greater<>> by_frequency;
    for (const auto& [text, count] :
         tally(context, context.requested_attribute(context.requested_type(), false))) {
      by_frequency.emplace(count, text);
    }
    Json values = Json::array();
    for (auto entry = by_frequency.begin(); entry != by_frequency.end() && values.size() < most_values;
         ++entry) {
      values.push_back(entry->second);
    }
    return {{"values", values}};
  });
}

} // namespace manuzio::workbench
