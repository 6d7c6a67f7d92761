// Which layers have a marked object.
#pragma once

#include "annotation_log.hpp"

namespace manuzio::persistence {

/// What each layer has last said of the marked objects of one table. Layers go by their ids in the log.
class MarkStates {
public:
  /// It reads the log for the whole table, or for the one object.
  MarkStates(Store& store, const ObjectTable& table, std::optional<Serial> only = std::nullopt);

  /// An imported object is in every layer.
  bool is_in(std::int64_t layer, Serial serial) const;
  bool is_in_any_layer(Serial serial) const;

private:
  const ObjectTable& table_;
  std::int64_t main_;
  std::map<std::pair<Serial, std::int64_t>, bool> said_; ///< By object and layer.
};

/// Brings what the repository shows up to date, after an entry about this marked object.
void review_mark(Store& store, ObjectId mark);

/// The same for all the marks of a work, after entries have come to it from another revision.
void review_marks(Store& store, SegmentId segment);

} // namespace manuzio::persistence
