// How a bundle teaches `manuzio export` a new kind of file.
//
// List `exporters` under `requires` or `optional` in the manifest: the command loads every such bundle.
#pragma once

#include <manuzio/persistence/layer.hpp>
#include <manuzio/persistence/navigation.hpp>

#include <iosfwd>

namespace manuzio::exporters {

struct ExportFormat {
  /// What `--as` calls it.
  std::string name;
  /// Writes the whole repository, in one transaction. `layer` is that of `--layer`. Writing to `out` throws
  /// if the output fails or the command has to stop.
  std::function<void(const persistence::Repository&, const persistence::Layer& layer, std::ostream& out)>
      write;
};

/// A stand-in must call a format's `write` as `ExportFormat` describes.
class Exporters {
public:
  static constexpr std::string_view bundle = "exporters";
  virtual ~Exporters() = default;

  /// Two formats of one name are a ConfigError.
  virtual void add(ExportFormat format) = 0;
};

/// The attributes that each object of `type` has, its own and those that it inherits, but not the
/// source attributes.
inline std::vector<persistence::AttributeId> attributes_of(const persistence::Schema& schema,
                                                           persistence::TypeId type) {
  std::vector<persistence::AttributeId> attributes;
  for (std::optional owner = type; owner; owner = schema.base(*owner)) {
    for (const persistence::Attribute& declared : schema.type(*owner).attributes) {
      if (const auto id = schema.find_attribute(type, declared.name);
          declared.is_declared() && !declared.plural && id && id->owner == *owner) {
        attributes.push_back(*id);
      }
    }
  }
  return attributes;
}

/// The value of an attribute if it is a string, and nothing if it is not or the type has no such attribute.
inline std::optional<std::string> string_attribute(const persistence::Repository& repository,
                                                   const persistence::Layer& layer,
                                                   persistence::ObjectId object, std::string_view name) {
  const auto attribute = repository.schema().find_attribute(type_of(repository, object), name);
  const persistence::Datum value = attribute ? layer.attribute(object, *attribute) : persistence::Datum();
  const auto* text = value.as<std::string>();
  return text == nullptr ? std::nullopt : std::optional(*text);
}

} // namespace manuzio::exporters
