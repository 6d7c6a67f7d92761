// What undoing, pulling and compacting share.
#pragma once

#include "annotation_log.hpp"

#include <manuzio/persistence/undo.hpp>

namespace manuzio::persistence {

/// A repository's changes as they were when it was made, and what can be asked of them together.
class ChangeHistory {
public:
  explicit ChangeHistory(const Repository& repository);

  const std::vector<ChangeRecord>& all() const { return changes_; }
  const ChangeRecord& operator[](ChangeNumber number) const { return changes_.at(number - 1); }

  /// The change that wrote a row of annotations, or 0.
  ChangeNumber writer_of(std::int64_t row) const;

  /// The last change of which `holds` is true, or 0.
  ChangeNumber last(const std::function<bool(const ChangeRecord&)>& holds) const;

  /// Whether it can neither be undone nor brought back, as when revisions that it needs have been emptied.
  bool is_final(const ChangeRecord& change) const;

  /// The schema as the change left it.
  Schema schema_after(const ChangeRecord& change) const;

private:
  const Repository& repository_;
  std::vector<ChangeRecord> changes_;
  std::vector<ChangeNumber> alterations_; // The changes that altered the schema.
};

/// Begins the transaction of a change that must not be mixed with another.
class SoleTransaction : public Transaction {
public:
  explicit SoleTransaction(Repository& repository);
};

/// Has the constraints checked in every live work.
void check_live_works(const Repository& repository, const ConstraintCheck& check);

} // namespace manuzio::persistence
