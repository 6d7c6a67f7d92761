// How a pull reads the annotations of the other copy.
#pragma once

#include "object_linking.hpp"
#include "work_matching.hpp"

#include <manuzio/persistence/annotation.hpp>

namespace manuzio::persistence {

/// Puts what a copy of a repository says in terms of the repository's own attributes and objects. A marked
/// object that only the copy has is added, in no layer, so it needs a transaction that writes.
class Translation {
public:
  Translation(Repository& repository, const Repository& copy);

  /// Nothing if the repository lacks its attribute, or the text of one of its objects. `schema` is the one
  /// under which the copy wrote it.
  std::optional<Annotation> of(Annotation annotation, const Schema& schema);

  std::optional<ObjectId> of(ObjectId object);

private:
  struct Counterpart {
    const Work* work = nullptr;
    ObjectLinks links;
  };

  Counterpart& counterpart(SegmentId segment);
  std::optional<TypeId> type(TypeId id) const { return id < types_.size() ? types_[id] : std::nullopt; }
  std::optional<ObjectId> of_mark(const ObjectTable& table, Serial mark, Counterpart& to);
  std::optional<Repetition> of(const Repetition& objects);
  bool translate(Datum& value);

  Repository& repository_;
  const Repository& copy_;
  WorkMatching works_;
  std::vector<std::optional<TypeId>> types_;
  std::map<SegmentId, Counterpart> counterparts_;
};

} // namespace manuzio::persistence
