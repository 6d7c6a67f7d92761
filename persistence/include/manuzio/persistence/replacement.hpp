// Annotations that follow their text, and the orphans that cannot.
#pragma once

#include <manuzio/persistence/annotation.hpp>

#include <optional>

// What becomes of annotations and marked objects when a work gives way to a corrected one.
namespace manuzio::persistence {

/// Aligns the two texts, marks in the new revision what was marked in the old, and records which object
/// takes the place of which. Orphans of earlier revisions whose text has come back are attached again. Call
/// it after `Import::end_work`, in the same transaction. A work that is retired without a successor needs no
/// call.
void follow_text(Repository& repository, SegmentId old_revision, SegmentId new_revision);

/// The last revision of each work that has left the collection. If one is imported again as the work that it
/// `replaces`, `follow_text` brings back its annotations.
std::vector<const Work*> removed_works(const Repository& repository);

/// An annotation in force, or a marked object, whose text is gone. It stays in the file.
struct Orphan {
  /// The last revision that had the text.
  SegmentId revision = 0;
  /// The object of that revision whose text is gone, or the first of a repetition.
  ObjectId object;
  /// Nothing for a marked object.
  std::optional<Annotation> annotation;
  /// One line for a report: the file, the lost text and what was said of it.
  std::string description;
};

std::vector<Orphan> orphans(const Repository& repository);

/// Those whose text was last in this revision, at a cost that does not depend on other works. Call it in a
/// transaction that writes.
std::vector<Orphan> orphans(const Repository& repository, SegmentId revision);

} // namespace manuzio::persistence
