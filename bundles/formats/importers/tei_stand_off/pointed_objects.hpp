// From the pointers of stand-off TEI to textual objects.
#pragma once

#include <importers/importers.hpp>
#include <xml/tree.hpp>

#include <set>
#include <unordered_map>

namespace manuzio::importers {

/// Finds the objects that a TEI file's pointers stand for, among the works that were made of it.
///
/// What did not nest was exported as a `milestone` for each of its stretches. It is found again as an object
/// of its own type with the same words, which is marked if there is none.
class PointedObjects {
public:
  PointedObjects(Destination& destination, std::span<const persistence::SegmentId> works);

  void note_milestone(const xml::Tag& tag);

  /// `pointers` are parted by spaces. None stands for the collection.
  persistence::ObjectId object(std::string_view pointers);
  persistence::Repetition repetition(std::string_view pointers, persistence::TypeId family_if_empty);

  /// The type of this name, which is added to the schema if milestones stand for such objects.
  std::optional<persistence::TypeId> type_named(const std::string& name);

private:
  struct Stretches {
    std::string type;
    bool is_marked = false;
    std::vector<std::string> later_parts;
    std::optional<persistence::ObjectId> object;
  };

  persistence::ObjectId with_id(const std::string& id) const;
  persistence::ObjectId object_over(const std::string& id, const Stretches& stretches);

  persistence::Repository& repository_;
  std::unordered_map<std::string, persistence::ObjectId> by_id_;
  std::map<std::string, Stretches> milestones_;
  std::set<std::string> milestone_types_;
};

/// Whether a program could write this as the name of a type, an attribute or a field.
bool is_identifier(std::string_view name);

} // namespace manuzio::importers
