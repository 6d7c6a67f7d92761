#include "added_declarations.hpp"

#include "change_summary.hpp"
#include "datum_encoding.hpp"
#include "schema_tables.hpp"
#include "schema_union.hpp"

#include <algorithm>

namespace manuzio::persistence {
namespace {

template <typename Item>
bool has(const std::vector<Item>& items, const Item& item) {
  return std::ranges::find(items, item) != items.end();
}

template <typename Item>
void erase_added(std::vector<Item>& items, const std::vector<Item>& before, const std::vector<Item>& after) {
  std::erase_if(items, [&](const Item& item) { return has(after, item) && !has(before, item); });
}

/// The source text of what `type` declares and `earlier` did not.
std::string later_source(const ObjectType& type, const ObjectType& earlier) {
  std::string source = type.base == earlier.base ? "" : type.base;
  for (const Component& component : type.components) {
    source += has(earlier.components, component) ? "" : " " + component.type;
  }
  for (const Attribute& attribute : type.attributes) {
    source += has(earlier.attributes, attribute) ? "" : " " + attribute.type;
  }
  for (const Method& method : type.methods) {
    source += has(earlier.methods, method) ? "" : " " + method.signature + " " + method.body;
  }
  for (const Constraint& constraint : type.constraints) {
    source += has(earlier.constraints, constraint) ? "" : " " + constraint.condition;
  }
  return source;
}

} // namespace

AddedDeclarations::AddedDeclarations(const Repository& repository, const Edit& schema)
    : repository_(repository), before_(decode_schema(schema.before)), after_(decode_schema(schema.after)) {
  for (TypeId then = 0; then < type_count(after_); ++then) {
    if (const std::optional<TypeId> now = repository.schema().find_type(after_.type(then).name)) {
      note_members(then, *now);
    }
  }
}

void AddedDeclarations::note_members(TypeId then, TypeId now) {
  const bool is_new = then >= type_count(before_);
  if (is_new) {
    types_.insert(now);
    attributes_.insert(mark_attribute(now));
  }
  for (std::size_t index = 0; index < after_.type(then).attributes.size(); ++index) {
    const AttributeId declared{then, static_cast<std::uint16_t>(index)};
    const std::optional<AttributeId> attribute = namesake(repository_.schema(), after_, declared);
    if (!attribute) {
      continue;
    }
    if (is_new || index >= before_.type(then).attributes.size()) {
      attributes_.insert(*attribute);
      continue;
    }
    for (const std::string& tag : after_.attribute(declared).tags) {
      if (!has(before_.attribute(declared).tags, tag)) {
        tags_.emplace(*attribute, tag);
      }
    }
  }
}

bool AddedDeclarations::are_used_by(const AnnotationLog::Row& row) const {
  if (attributes_.contains(row.attribute)) {
    return true;
  }
  if (is_mark(row.attribute)) {
    const ObjectId mark = std::get<ObjectId>(row.target);
    return types_.contains(repository_.revision(mark.segment).table(mark.family).type(mark.serial));
  }
  const std::optional<std::string_view> text = tags_.empty() ? std::nullopt : decode_string(row.value);
  return text && tags_.contains({row.attribute, std::string(*text)});
}

bool AddedDeclarations::are_used_by(const Work& work) const {
  const Schema& schema = repository_.schema();
  const auto has_objects = [&](TypeId type) {
    const TypeId family = schema.family(type);
    for (Serial serial = 0; serial < work.count(family); ++serial) {
      if (schema.is_a(work.table(family).type(serial), type)) {
        return true;
      }
    }
    return false;
  };
  const auto has_values = [&](AttributeId attribute) {
    const TypeId family = schema.family(attribute.owner);
    return work.count(family) != 0 && work.table(family).values(attribute).size() != 0;
  };
  return std::ranges::any_of(types_, has_objects) || std::ranges::any_of(attributes_, has_values);
}

bool AddedDeclarations::are_catalogued() const {
  const Catalogue& catalogue = repository_.store().catalogue();
  const auto is_listed = [&](AttributeId attribute) {
    return catalogue.coded_columns.contains(attribute) || catalogue.collection_attributes.contains(attribute);
  };
  const auto is_imported = [&](const auto& tag) {
    const CodedColumn* column = repository_.coded(tag.first);
    return column != nullptr && column->find({tag.second});
  };
  return std::ranges::any_of(attributes_, is_listed) || std::ranges::any_of(tags_, is_imported);
}

std::optional<Schema> AddedDeclarations::schema_without() const {
  const Schema& present = repository_.schema();
  if (present == after_) {
    return before_;
  }
  std::vector<ObjectType> types = schema_without_constraints().types();
  for (const auto& [attribute, tag] : tags_) {
    std::erase(types[attribute.owner].attributes[attribute.index].tags, tag);
  }
  for (TypeId id = 0; id < type_count(before_); ++id) {
    if (const std::optional<TypeId> now = present.find_type(before_.type(id).name)) {
      erase_added(types[*now].components, before_.type(id).components, after_.type(id).components);
      erase_added(types[*now].methods, before_.type(id).methods, after_.type(id).methods);
    }
  }
  // Ids are places in lists, so only the last of a list can go.
  for (auto attribute = attributes_.rbegin(); attribute != attributes_.rend(); ++attribute) {
    std::vector<Attribute>& attributes = types[attribute->owner].attributes;
    if (!types_.contains(attribute->owner)) {
      if (attribute->index + 1U != attributes.size()) {
        return std::nullopt;
      }
      attributes.pop_back();
    }
  }
  for (auto type = types_.rbegin(); type != types_.rend(); ++type) {
    if (*type + 1U != types.size() || !has(after_.types(), types.back())) {
      return std::nullopt;
    }
    types.pop_back();
  }
  if (is_named_by_later_declarations(types)) {
    return std::nullopt;
  }
  return Schema(present.name(), std::move(types), present.source());
}

// This library cannot parse a method, so any text that holds a name may be a use of it.
bool AddedDeclarations::is_named_by_later_declarations(const std::vector<ObjectType>& types) const {
  std::string source;
  for (const ObjectType& type : types) {
    const std::optional<TypeId> then = after_.find_type(type.name);
    source += " " + later_source(type, then ? after_.type(*then) : ObjectType());
  }
  const auto is_named = [&](const std::string& name) {
    return !name.empty() && source.find(name.substr(name.find('.') + 1)) != std::string::npos;
  };
  return std::ranges::any_of(new_declarations(before_, after_), is_named) ||
         std::ranges::any_of(types_,
                             [&](TypeId type) { return is_named(repository_.schema().type(type).plural); }) ||
         std::ranges::any_of(tags_, [&](const auto& tag) { return is_named(tag.second); });
}

Schema AddedDeclarations::schema_without_constraints() const {
  const Schema& present = repository_.schema();
  std::vector<ObjectType> types = present.types();
  for (TypeId id = 0; id < type_count(before_); ++id) {
    if (const std::optional<TypeId> now = present.find_type(before_.type(id).name)) {
      erase_added(types[*now].constraints, before_.type(id).constraints, after_.type(id).constraints);
    }
  }
  return {present.name(), std::move(types), present.source()};
}

std::vector<std::string> AddedDeclarations::names_in(const Schema& schema) const {
  std::vector<std::string> names = new_declarations(before_, after_);
  const std::vector<std::string> kept = new_declarations(before_, schema);
  std::erase_if(names, [&](const std::string& name) { return !has(kept, name); });
  return names;
}

} // namespace manuzio::persistence
