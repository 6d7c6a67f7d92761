// Links a new revision to the old ones, and marks in it what was marked in them.

#include <manuzio/persistence/replacement.hpp>

#include "annotation_log.hpp"
#include "layer_columns.hpp"
#include "lost_objects.hpp"
#include "mark_states.hpp"
#include "object_linking.hpp"

#include <manuzio/persistence/marks.hpp>

#include <algorithm>

namespace manuzio::persistence {
namespace {

/// Marks in the new revision an object that was marked in an old one, and links the two.
void mark_again(Repository& repository, const std::vector<ObjectLink>& unit_links, const ObjectTable& table,
                Serial mark, const Work& after, std::vector<ObjectLink>& links) {
  if (const std::optional<Repetition> units = follow_units(unit_links, table, mark, {repository, after})) {
    add_link(links,
             {mark, restore_mark(repository, table.type(mark), *units, is_logged(table, mark)).serial});
  }
}

ObjectLinks link_all(Repository& repository, const Work& before, const Work& after) {
  ObjectLinks links = link_objects({repository, before}, {repository, after});
  const std::vector<ObjectLink>& unit_links = links[repository.schema().unit()];
  for (auto& [family, linked] : links) {
    const ObjectTable& table = before.table(family);
    for (Serial mark = table.imported(); mark < table.size(); ++mark) {
      mark_again(repository, unit_links, table, mark, after, linked);
    }
  }
  return links;
}

/// Links only these objects, since the rest have found their way through the revisions between.
ObjectLinks link_lost(Repository& repository, const Work& before,
                      const std::map<TypeId, std::set<Serial>>& lost, const Work& after) {
  ObjectLinks all = link_objects({repository, before}, {repository, after});
  ObjectLinks links;
  for (const auto& [family, serials] : lost) {
    const ObjectTable& table = before.table(family);
    for (const Serial serial : serials) {
      if (serial >= table.imported()) {
        mark_again(repository, all[repository.schema().unit()], table, serial, after, links[family]);
      } else if (const ObjectLink* link = find_link(all[family], serial)) {
        add_link(links[family], {serial, link->after + (serial - link->before), 1, link->respelt});
      }
    }
  }
  const auto is_respelt = [](const auto& family) {
    return std::ranges::all_of(family.second, &ObjectLink::respelt);
  };
  std::erase_if(links, is_respelt);
  return links;
}

} // namespace

void follow_text(Repository& repository, SegmentId old_revision, SegmentId new_revision) {
  Store& store = repository.store();
  store.require_writing();
  const Work& before = repository.revision(old_revision);
  const Work& after = repository.work(new_revision);
  if (before.entry().live || new_revision <= old_revision) {
    throw Error("annotations can only follow their text from a replaced work to a later one");
  }
  AnnotationLog& log = annotation_log(repository);
  RevisionMaps& maps = log.revision_maps();
  LostObjects lost;
  if (maps.lineage(old_revision).size() > 1) {
    lost = lost_objects(repository, old_revision);
    lost.erase(old_revision);
  }
  maps.record(old_revision, new_revision, link_all(repository, before, after));
  for (const auto& [revision, objects] : lost) {
    store.database().poll();
    if (const ObjectLinks links = link_lost(repository, repository.revision(revision), objects, after);
        !links.empty()) {
      maps.record(revision, new_revision, links);
    }
  }
  store.edit_catalogue(); // Other processes must read the annotations afresh, as this one does.
  log.begin_era();
  store.part<AnnotationColumns>().revise(new_revision);
  review_marks(store, new_revision);
}

std::vector<const Work*> removed_works(const Repository& repository) {
  Store& store = repository.store();
  std::map<std::uint32_t, const Work*> last_revisions;
  std::set<std::uint32_t> with_text;
  for (SegmentId segment = 1; segment <= store.catalogue().segments; ++segment) {
    if (const Work& work = store.revision(segment); !store.changes().is_undone_segment(segment)) {
      last_revisions[work.entry().work] = &work;
      if (!work.is_emptied()) {
        with_text.insert(work.entry().work);
      }
    }
  }
  std::vector<const Work*> removed;
  for (const auto& [id, work] : last_revisions) {
    if (!work->entry().live && with_text.contains(id)) {
      removed.push_back(work);
    }
  }
  return removed;
}

} // namespace manuzio::persistence
