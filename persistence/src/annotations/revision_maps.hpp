// The links by which an object is followed from one revision of its work to a later one.
#pragma once

#include "database.hpp"

#include <manuzio/persistence/datum.hpp>

#include <optional>

namespace manuzio::persistence {

class Store;

/// Consecutive objects of an old revision, and the objects of the next that take their places.
struct ObjectLink {
  Serial before = 0;
  Serial after = 0;
  Serial size = 1;
  /// Whether these are units whose spelling differs. A phrase passes over such a link, but a unit alone does
  /// not.
  bool respelt = false;
};

/// For each family, its links in order of `before`.
using ObjectLinks = std::map<TypeId, std::vector<ObjectLink>>;

/// Adds a link that comes after all of `links`.
void add_link(std::vector<ObjectLink>& links, ObjectLink link);

/// The link that covers the object `before`, or null.
const ObjectLink* find_link(const std::vector<ObjectLink>& links, Serial before);

/// The serial that takes the place of an object alone. Nothing if it has no link, or was respelt.
std::optional<Serial> follow_link(const std::vector<ObjectLink>& links, Serial serial);

/// The serials that take the places of all of `serials`. Nothing if one has no link, or if at least half
/// were respelt.
std::optional<std::vector<Serial>> follow_links(const std::vector<ObjectLink>& links,
                                                std::span<const Serial> serials);

/// The maps from the objects of replaced works to those of later revisions. A revision has one to the next,
/// and another to each later one in which some of its lost text came back.
class RevisionMaps {
public:
  explicit RevisionMaps(Store& store);

  void record(SegmentId revision, SegmentId successor, const ObjectLinks& links);

  bool is_empty() const { return successors_.empty(); }

  /// The revisions that led to this one, oldest first, and itself.
  std::vector<SegmentId> lineage(SegmentId revision) const;

  /// The revisions that have a map to this one.
  std::span<const SegmentId> predecessors(SegmentId revision) const;

  /// Whether an object takes its place in some later revision.
  bool has_successor(ObjectId object) { return follow(object) != object; }

  // These go to the latest revision that they can reach.
  ObjectId follow(ObjectId object);
  Repetition follow(const Repetition& objects);
  void follow(Datum& value);

  /// Reads every map, those of undone revisions too.
  void verify();

private:
  ObjectLinks& links_between(SegmentId revision, SegmentId successor);

  /// Takes `place` through every map that leads on from `segment`, and gives the latest revision reached.
  /// `step(links, place)` gives the place in the next revision, or nothing.
  template <typename Place, typename Step>
  std::pair<SegmentId, Place> furthest(SegmentId segment, TypeId family, Place place, const Step& step);

  /// Takes from the front of `runs` those of one segment.
  std::vector<Serial> take_serials(TypeId family, std::span<const Run>& runs) const;
  void append_in_order(SegmentId segment, std::vector<Serial> serials, Repetition& out) const;

  Store& store_;
  std::map<SegmentId, std::vector<SegmentId>> successors_;
  std::map<SegmentId, std::vector<SegmentId>> predecessors_;
  std::map<std::pair<SegmentId, SegmentId>, ObjectLinks> links_; // Those that have been read.
};

} // namespace manuzio::persistence
