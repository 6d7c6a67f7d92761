// Where things stand in a work, and what a reader calls those places.
#pragma once

#include "job_context.hpp"

namespace manuzio::workbench {

/// A stretch of one work's units, which the reading view can show.
struct Spot {
  persistence::SegmentId work = 0;
  Range units;
};

/// From the first unit to the last that is in the same work. The collection and an empty set have none.
std::optional<Spot> spot_of(const Repository& repository, const Repetition& objects);
Json spot_as_json(const std::optional<Spot>& spot);
Repetition units_at(const Repository& repository, const Spot& spot);

/// A single object as a set of one.
Repetition objects_of(const persistence::Target& target);
Repetition objects_of(const Value& object_or_repetition);

/// The text of the first `most_units`, with an ellipsis for each gap and for the rest.
std::string excerpt(const Repository& repository, const Repetition& objects, std::size_t most_units);

/// Names works and their parts, in any schema, by the attributes `title`, `speaker`, `kind`, `unit` and `n`
/// and the types `LINE` and `SENTENCE`. It lasts for one transaction.
class Labels {
public:
  explicit Labels(const JobContext& context) : Labels(context.connection, context.strings) {}
  Labels(textual_objects::Connection& connection, const strings::Strings& strings);

  /// The type of the one object that stands for all of `work`, if there is one.
  std::optional<TypeId> whole_of(const Work& work) const;
  /// The types that belong in a work's table of contents, the outer first.
  std::vector<TypeId> divisions_of(const Work& work) const;

  std::string title(const Work& work) const;
  /// The `id`, `title`, `type` and number of `units` of every work.
  Json works_as_json() const;
  /// What a reader calls the object; empty if it has nothing to go by.
  std::string label(ObjectId object) const;
  /// The divisions, speaker and line of the spot's first unit: `ACT I, SCENE II, BASILIO, line 2`.
  std::string citation(const Spot& spot) const;

private:
  bool has(TypeId type, std::string_view attribute) const;
  std::string text_of(ObjectId object, std::string_view attribute) const;

  /// The objects of `type` that have `unit`, the outer first.
  Repetition holders(TypeId type, ObjectId unit) const;
  std::string line_number(ObjectId line) const;
  /// The object's number, from 1, among its type in the innermost division where it begins.
  std::uint32_t number_in_division(ObjectId object) const;

  textual_objects::Connection& connection_;
  const strings::Strings& strings_;
  const Repository& repository_;
  std::optional<TypeId> line_;
  std::optional<TypeId> sentence_;
  std::vector<TypeId> collected_;
  std::vector<TypeId> titled_;
  std::vector<TypeId> spoken_;
  /// Hits come in runs that share their divisions and speaker.
  mutable std::map<ObjectId, std::string> short_labels_;
};

} // namespace manuzio::workbench
