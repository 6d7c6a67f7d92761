// Finds the old revisions that nothing needs, and empties them.

#include <manuzio/persistence/compaction.hpp>

#include "change_history.hpp"
#include "change_summary.hpp"
#include "indexing.hpp"
#include "lost_objects.hpp"
#include "row_objects.hpp"

namespace manuzio::persistence {
namespace {

/// The revisions outside the collection that still have their text.
std::vector<SegmentId> old_revisions(const Store& store) {
  std::vector<SegmentId> old;
  for (SegmentId segment = 1; segment <= store.catalogue().segments; ++segment) {
    if (const Work& work = store.revision(segment); !work.entry().live && !work.is_emptied()) {
      old.push_back(segment);
    }
  }
  return old;
}

// An annotation that has followed its text needs only the maps between the revisions, which always stay.
std::vector<SegmentId> unneeded(const Repository& repository, std::vector<SegmentId> revisions) {
  if (revisions.empty()) {
    return revisions;
  }
  Store& store = repository.store();
  std::set<SegmentId> named;
  annotation_log(repository).read_after(0, [&](const AnnotationLog::Row& row) {
    store.database().poll();
    each_run_of(row, [&](TypeId, Run run) { named.insert(run.segment); });
  });
  std::erase_if(revisions, [&](SegmentId segment) {
    return named.contains(segment) || (!store.changes().is_undone_segment(segment) &&
                                       !lost_marks(repository, store.revision(segment)).empty());
  });
  return revisions;
}

void empty_revisions(Store& store, const std::vector<SegmentId>& revisions) {
  store.cache().evict_all();
  for (const SegmentId segment : revisions) {
    store.edit_revision(segment).empty();
  }
  store.reload();
  // The old revisions that stay are indexed too, since an undo may bring them back.
  std::vector<SegmentId> indexed;
  for (const Work* work : store.live_works()) {
    indexed.push_back(work->segment());
  }
  std::ranges::copy(old_revisions(store), std::back_inserter(indexed));
  index_afresh(store, indexed);
}

} // namespace

Compaction compact(Repository& repository) {
  Store& store = repository.store();
  SoleTransaction transaction(repository);
  const std::vector<SegmentId> old = old_revisions(store);
  const std::vector<SegmentId> spare = unneeded(repository, old);
  Compaction compaction{spare.size(), old.size() - spare.size()};
  if (!spare.empty()) {
    const ChangeHistory history(repository);
    compaction.made_final = changes(repository);
    std::erase_if(compaction.made_final, [&](const Change& change) {
      return history[change.number].kind == ChangeRecord::Kind::undo ||
             history.is_final(history[change.number]);
    });
    empty_revisions(store, spare);
    std::erase_if(compaction.made_final,
                  [&](const Change& change) { return !history.is_final(history[change.number]); });
    store.open_change().kind = ChangeRecord::Kind::permanent;
    store.open_change().summary = "deleted " + quantity(spare.size(), "old revision");
  }
  transaction.commit();
  store.database().run_script("VACUUM");
  return compaction;
}

} // namespace manuzio::persistence
