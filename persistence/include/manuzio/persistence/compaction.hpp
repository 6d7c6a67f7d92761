// Gives back the room of old revisions.
#pragma once

#include <manuzio/persistence/change.hpp>

namespace manuzio::persistence {

struct Compaction {
  std::size_t emptied = 0; ///< Old revisions whose text and objects were deleted.
  std::size_t kept = 0;    ///< Old revisions that stay, since they hold the text of orphans.
  /// The changes that could be undone, or brought back, until now.
  std::vector<Change> made_final;
};

/// Deletes the revisions outside the collection that no annotation or mark needs, and makes the file as small
/// as it can be. It cannot be part of a transaction.
Compaction compact(Repository& repository);

} // namespace manuzio::persistence
