// All the annotations that stand, for an export.
#pragma once

#include <manuzio/persistence/annotation.hpp>

#include <memory>
#include <span>

namespace manuzio::persistence {

/// Streams the annotations in force, a work at a time and in text order. It holds 32 bytes for each entry of
/// the log about that work or about any repetition, and never their values. It lasts no longer than a
/// transaction.
///
/// A withdrawal comes with a nil value. Orphans do not come, nor does what is said of a marked object that
/// the layer lacks. Segment 0 is the collection's, and a repetition belongs to the work of its first element.
class AnnotationsInForce {
public:
  using Visitor = std::function<void(const Annotation&)>;

  /// The attributes that are declared.
  explicit AnnotationsInForce(const Repository& repository);
  /// These alone. With a `mark_attribute` among them marks come too, and one that is not logged has no time.
  AnnotationsInForce(const Repository& repository, std::vector<AttributeId> attributes);
  ~AnnotationsInForce();

  /// What each layer last said.
  void each(SegmentId segment, const Visitor& visit) const;

  /// The same, with all that is said of one attribute of one target at once.
  void each_subject(SegmentId segment, const std::function<void(std::span<const Annotation>)>& visit) const;

  /// What one layer sees: its own over those of `main`.
  void each_seen(SegmentId segment, const std::string& layer, const Visitor& visit) const;

private:
  class Index;
  std::unique_ptr<Index> index_;
};

/// The `mark_attribute` of each family that can have marks, and then every declared attribute.
std::vector<AttributeId> attributes_with_marks(const Schema& schema);

/// 0, and then the segments of the live works in text order.
std::vector<SegmentId> annotatable_segments(const Repository& repository);

} // namespace manuzio::persistence
