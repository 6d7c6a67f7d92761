// What an undo must take off the schema, and whether it may.
#pragma once

#include "annotation_log.hpp"

#include <set>

namespace manuzio::persistence {

/// What one change added to a schema, as far as the present schema has it, and what needs it.
class AddedDeclarations {
public:
  AddedDeclarations(const Repository& repository, const Edit& schema);

  bool are_used_by(const AnnotationLog::Row& row) const;

  /// Whether a revision has objects or imported values of them, be they hidden or not.
  bool are_used_by(const Work& work) const;

  /// Whether the catalogue has a dictionary, or a value for the collection, of one of them.
  bool are_catalogued() const;

  /// The present schema without them. Nothing if a later declaration names one, or would get another id.
  std::optional<Schema> schema_without() const;

  /// The present schema without the constraints among them that bind older types. Nothing can need those.
  Schema schema_without_constraints() const;

  /// For a report, the names of those that `schema` has.
  std::vector<std::string> names_in(const Schema& schema) const;

private:
  void note_members(TypeId then, TypeId now);
  bool is_named_by_later_declarations(const std::vector<ObjectType>& types) const;

  const Repository& repository_;
  Schema before_;
  Schema after_;
  // These go by their present ids.
  std::set<TypeId> types_;
  std::set<AttributeId> attributes_;
  std::set<std::pair<AttributeId, std::string>> tags_;
};

} // namespace manuzio::persistence
