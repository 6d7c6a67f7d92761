// What a replacement must look for, in case its text has come back.
#pragma once

#include <manuzio/persistence/repository.hpp>

#include <map>
#include <set>

// The objects of old revisions that somebody has annotated or marked, and that no later revision has.
namespace manuzio::persistence {

/// By revision and then by family.
using LostObjects = std::map<SegmentId, std::map<TypeId, std::set<Serial>>>;

/// Those of the revisions that led to this one, and its own. It reads no other work's annotations.
LostObjects lost_objects(const Repository& repository, SegmentId revision);

/// The marked objects of a revision that is not live, which some layer has and no later revision.
std::vector<ObjectId> lost_marks(const Repository& repository, const Work& work);

} // namespace manuzio::persistence
