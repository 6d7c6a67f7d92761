// The operations on the colours and keys of tags. The tags themselves are in the schema.

#include "operations.hpp"
#include "server/side_file.hpp"

#include <manuzio/persistence/description.hpp>

#include <set>

namespace manuzio::workbench {
namespace {

SideFile styles_file(const Repository& repository) {
  return {repository.path(), "tags", {"colour", "key"}};
}

/// `WORDS.trope=irony`.
std::string style_name(const persistence::Schema& schema, AttributeId attribute, const std::string& tag) {
  return persistence::describe(schema, attribute) + "=" + tag;
}

Json requested_style(const JobContext& context, const Request& tag) {
  constexpr std::size_t colour_size = std::string_view("#rrggbb").size();
  const std::string colour = tag.text("colour");
  if (colour.size() != colour_size || !colour.starts_with('#') ||
      colour.find_first_not_of("0123456789abcdefABCDEF", 1) != std::string::npos) {
    throw Refusal(Status::bad_request, "a colour is written as `#96291c`, and this is " + code(colour));
  }
  const std::string key = context.strings.lower(tag.text("key", ""));
  const auto begins_character = [](unsigned char byte) { return (byte & 0xC0U) != 0x80U; };
  if (std::ranges::count_if(key, begins_character) > 1 ||
      (!key.empty() && static_cast<unsigned char>(key[0]) <= ' ')) {
    throw Refusal(Status::bad_request, "a key is one letter, digit or sign, and this is " + code(key));
  }
  return {{"colour", colour}, {"key", key}};
}

} // namespace

Reply describe_tag_sets(JobContext& context) {
  return context.reading([&]() -> Json {
    const persistence::Schema& schema = context.schema();
    const Json styles = styles_file(context.repository()).read();
    Json sets = Json::array();
    for (TypeId type = 0; type < type_count(schema); ++type) {
      for (const AttributeId id : attributes_of(schema, type)) {
        const persistence::Attribute& attribute = schema.attribute(id);
        if (attribute.tags.empty() || context.connection.attribute_type(id) != context.strings.type) {
          continue;
        }
        Json tags = Json::array();
        for (const std::string& tag : attribute.tags) {
          tags.push_back(styles.value(style_name(schema, id, tag), Json::object()));
          tags.back()["name"] = tag;
        }
        sets.push_back({{"type", schema.type(type).name},
                        {"attribute", attribute.name},
                        {"plural", attribute.plural},
                        {"tags", tags}});
      }
    }
    return {{"sets", sets}};
  });
}

Reply style_tags(JobContext& context) {
  const persistence::Schema& schema = context.schema();
  const AttributeId attribute =
      context.requested_attribute(context.requested_type(), context.request.flag("plural"));
  const std::vector<std::string>& known = schema.attribute(attribute).tags;
  const Json& tags = context.request.field("tags");
  if (!tags.is_array()) {
    throw Refusal(Status::bad_request, "`tags` must be a list of `{name, colour, key}`");
  }
  styles_file(context.repository()).change([&](Json& styles) {
    for (const Json& given : tags) {
      const Request tag(given.dump());
      const std::string name(context.strings.normalise(tag.text("name")).as<strings::String>().text());
      if (std::ranges::find(known, name) == known.end()) {
        throw Refusal(Status::not_found,
                      code(schema.attribute(attribute).name) + " has no tag " + code(name));
      }
      styles[style_name(schema, attribute, name)] = requested_style(context, tag);
    }
    std::set<std::string> taken;
    for (const std::string& name : known) {
      const std::string key =
          styles.value(style_name(schema, attribute, name), Json::object()).value("key", "");
      if (!key.empty() && !taken.insert(key).second) {
        throw Refusal(Status::bad_request, "two tags have the key " + code(key));
      }
    }
  });
  return answer(Json::object());
}

} // namespace manuzio::workbench
