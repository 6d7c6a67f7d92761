// From the spans of stand-off TEI to annotations.
#pragma once

#include "pointed_objects.hpp"
#include "value_reader.hpp"

#include <manuzio/persistence/annotation.hpp>

namespace manuzio::importers {

inline std::string value_or_empty(const xml::Tag& tag, std::string_view attribute) {
  return tag.attribute(attribute) == nullptr ? "" : *tag.attribute(attribute);
}

/// What an `interp` says of an attribute.
struct DeclaredAttribute {
  std::string owner;
  persistence::Attribute attribute;
};

/// Stores the `span`s of a TEI file as annotations, and adds the attributes that the schema lacks.
class SpanStore {
public:
  SpanStore(persistence::Repository& repository, PointedObjects& objects)
      : repository_(repository), objects_(objects) {}

  void declare(const std::string& id, DeclaredAttribute attribute) {
    declared_["#" + id] = std::move(attribute);
  }

  /// Throws `UnfitAnnotation`.
  void add(const xml::Tag& span, const std::string& layer, std::string_view text);

private:
  DeclaredAttribute declaration_of(const xml::Tag& span) const;
  persistence::AttributeId attribute_for(const DeclaredAttribute& declared, const ValueType& type,
                                         persistence::TypeId target);
  void require_known(const ValueType& type);
  persistence::Datum objects_of_type(const std::string& name, std::string_view pointers);
  bool is_stored(const persistence::Annotation& annotation) const;

  persistence::Repository& repository_;
  PointedObjects& objects_;
  std::map<std::string, DeclaredAttribute> declared_;
};

} // namespace manuzio::importers
