// Reverses a change, unless later ones depend on it.

#include <manuzio/persistence/undo.hpp>

#include "added_declarations.hpp"
#include "change_history.hpp"
#include "change_summary.hpp"
#include "layer_columns.hpp"
#include "mark_states.hpp"
#include "row_objects.hpp"
#include "schema_tables.hpp"
#include "schema_union.hpp"
#include "tags.hpp"

#include <manuzio/persistence/description.hpp>

#include <algorithm>
#include <utility>

namespace manuzio::persistence {
namespace {

using Kind = ChangeRecord::Kind;
using Row = AnnotationLog::Row;

bool is_marking(const Row& row) {
  return is_mark(row.attribute) && !decode(row.value).is_nil();
}

bool lists(const std::vector<SegmentId>& segments, SegmentId segment) {
  return std::ranges::binary_search(segments, segment);
}

/// Takes back a change that stands, or brings back one that is undone. It goes ahead and then looks at what
/// it has left stranded, for a refusal undoes the transaction.
class Reversal {
public:
  Reversal(Repository& repository, const ChangeHistory& history, const ChangeRecord& change)
      : repository_(repository), store_(repository.store()), log_(annotation_log(repository)),
        history_(history), change_(change), restores_(store_.changes().is_undone(change.number)),
        entering_(restores_ ? change.added : change.retired),
        leaving_(restores_ ? change.retired : change.added) {}

  bool restores() const { return restores_; }

  /// Gives the declarations that had to stay.
  std::vector<std::string> run() {
    if (history_.is_final(change_)) {
      fail(change_.kind == Kind::permanent ? "it is permanent"
                                           : "`compact` has deleted a text that it needs");
    }
    const std::set<ObjectId> marks = restores_ ? std::set<ObjectId>() : marks_made();
    find_changes_to_its_works();
    refuse_if_needed();

    store_.changes().set_undone(change_, !restores_);
    exchange_works();
    exchange_collection_attributes();
    store_.reload();
    if (restores_) {
      restore_declarations();
      find_what_its_rows_lack();
    }
    find_stranded_rows(marks);
    std::vector<std::string> kept = restores_ ? std::vector<std::string>() : take_back_declarations();
    refuse_if_needed();
    store_.reload();
    revise_columns();
    return kept;
  }

private:
  std::string complaint() const {
    return "change " + std::to_string(change_.number) + " cannot be " +
           (restores_ ? "brought back" : "undone");
  }

  [[noreturn]] void fail(const std::string& reason) const { throw Error(complaint() + ": " + reason); }

  void refuse_if_needed() {
    if (obstacles_.contains(0)) {
      store_.database().fail_damaged("its changes do not add up to what it holds");
    }
    if (obstacles_.empty()) {
      return;
    }
    constexpr std::size_t most_named = 20;
    std::vector<std::string> numbers;
    numbers.reserve(obstacles_.size());
    for (const ChangeNumber number : obstacles_) {
      numbers.push_back(std::to_string(number));
    }
    const bool is_one = numbers.size() == 1;
    const std::string others = (is_one ? "change " : "changes ") + enumerate(numbers, most_named);
    throw DependedOn(complaint() + (restores_ ? " after " + others
                                              : ": " + others + (is_one ? " depends" : " depend") + " on it"),
                     {obstacles_.begin(), obstacles_.end()});
  }

  void blame_last(const std::function<bool(const ChangeRecord&)>& holds) {
    obstacles_.insert(history_.last(holds));
  }

  const std::string& present(const Edit& edit) const { return restores_ ? edit.before : edit.after; }
  const std::string& wanted(const Edit& edit) const { return restores_ ? edit.after : edit.before; }

  std::set<ObjectId> marks_made() {
    std::set<ObjectId> marks;
    log_.read_as_written(change_.rows, store_.schema(), [&](const Row& row) {
      if (is_marking(row)) {
        marks.insert(std::get<ObjectId>(row.target));
      }
    });
    return marks;
  }

  /// What is to leave must be there, and what is to enter must not be there already, in another revision.
  void find_changes_to_its_works() {
    std::set<std::uint32_t> works;
    std::set<std::string> paths;
    for (const SegmentId segment : entering_) {
      works.insert(store_.revision(segment).entry().work);
      paths.insert(store_.revision(segment).path());
    }
    paths.erase("");
    for (const Work* work : store_.live_works()) {
      const bool is_later = work->segment() >= change_.segments.end;
      if (!lists(leaving_, work->segment()) &&
          (works.contains(work->entry().work) || (is_later && paths.contains(work->path())))) {
        blame_last([&](const ChangeRecord& other) { return lists(other.added, work->segment()); });
      }
    }
    for (const SegmentId segment : leaving_) {
      if (!store_.revision(segment).entry().live) {
        blame_last([&](const ChangeRecord& other) { return lists(other.retired, segment); });
      }
    }
    for (const auto& moved : change_.paths) {
      if (store_.revision(moved.first).path() != present(moved.second)) {
        blame_last([&](const ChangeRecord& other) { return other.paths.contains(moved.first); });
      }
    }
  }

  void exchange_works() {
    for (const SegmentId segment : leaving_) {
      store_.edit_revision(segment).set_live(false);
    }
    for (const SegmentId segment : entering_) {
      store_.edit_revision(segment).set_live(true);
    }
    for (const auto& [segment, path] : change_.paths) {
      store_.edit_revision(segment).set_path(wanted(path));
    }
  }

  void revise_columns() {
    auto& columns = store_.part<AnnotationColumns>();
    columns.revise(change_.rows);
    for (const std::vector<SegmentId>* segments : {&leaving_, &entering_}) {
      for (const SegmentId segment : *segments) {
        columns.revise(segment);
      }
    }
  }

  void exchange_collection_attributes() {
    std::map<AttributeId, std::string>& stored = store_.edit_catalogue().collection_attributes;
    for (const auto& [attribute, value] : change_.collection_attributes) {
      if (stored[attribute] == present(value)) {
        stored[attribute] = wanted(value);
      }
    }
    std::erase_if(stored, [](const auto& entry) { return entry.second.empty(); });
  }

  /// Later annotations that name an object which has gone, and later marks that a replacement would not
  /// carry.
  void find_stranded_rows(const std::set<ObjectId>& marks) {
    if (marks.empty() && change_.segments.size() == 0) {
      return;
    }
    const std::set<ObjectId> gone = in_no_layer(marks);
    log_.read_after(change_.rows.last, [&](const Row& row) {
      store_.database().poll();
      each_run_of(row, [&](TypeId family, Run run) {
        const auto mark = gone.lower_bound({family, run.segment, run.begin});
        const bool names_a_mark = mark != gone.end() && *mark < ObjectId{family, run.segment, run.end};
        if (store_.changes().is_undone_segment(run.segment) || (names_a_mark && !is_mark(row.attribute)) ||
            (restores_ && lists(leaving_, run.segment) && is_marking(row))) {
          obstacles_.insert(history_.writer_of(row.id));
        }
      });
    });
  }

  std::set<ObjectId> in_no_layer(std::set<ObjectId> marks) {
    std::map<const ObjectTable*, MarkStates> states;
    std::erase_if(marks, [&](ObjectId mark) {
      const ObjectTable& table = store_.revision(mark.segment).table(mark.family);
      return states.try_emplace(&table, store_, table).first->second.is_in_any_layer(mark.serial);
    });
    return marks;
  }

  void find_what_its_rows_lack() {
    const Schema then = history_.schema_after(change_);
    const Schema& now = store_.schema();
    std::set<SegmentId> segments;
    std::set<AttributeId> attributes;
    bool lacks_a_tag = false;
    log_.read_as_written(change_.rows, then, [&](const Row& row) {
      if (attributes.insert(row.attribute).second && namesake(now, then, row.attribute) != row.attribute) {
        fail("the declaration of " + describe(then, row.attribute) + " has been undone");
      }
      const Attribute& declared = now.attribute(row.attribute);
      lacks_a_tag =
          lacks_a_tag || (!declared.tags.empty() && stray_tag(declared, decode(row.value)) != nullptr);
      each_run_of(row, [&](TypeId, Run run) { segments.insert(run.segment); });
    });
    if (lacks_a_tag) {
      fail("the declaration of a tag that it uses has been undone");
    }
    segments.erase(0);
    for (const SegmentId segment : segments) {
      if (store_.revision(segment).is_emptied()) {
        fail("`compact` has deleted a text that it needs");
      }
      if (store_.changes().is_undone_segment(segment)) {
        blame_last([&](const ChangeRecord& other) { return lists(other.retired, segment); });
      }
    }
  }

  /// Declarations come back in the order in which they were made, so that they have their old ids.
  void restore_declarations() {
    if (!change_.schema) {
      return;
    }
    const Schema& now = store_.schema();
    const Schema before = decode_schema(change_.schema->before);
    const Schema after = decode_schema(change_.schema->after);
    const auto lacking = [&](const Schema& schema) { return new_declarations(now, united(now, schema)); };
    if (now == before) {
      store_.replace_schema(after);
    } else if (lacking(before).empty()) {
      store_.replace_schema(united(now, after));
    } else if (lacking(after) != lacking(before)) {
      blame_last([&](const ChangeRecord& other) {
        return other.kind == Kind::undo && other.schema && other.subject < change_.number &&
               store_.changes().is_undone(other.subject);
      });
      refuse_if_needed();
    }
  }

  /// A change that only declares is refused while others use its declarations. One that did more leaves them.
  std::vector<std::string> take_back_declarations() {
    if (!change_.schema) {
      return {};
    }
    const AddedDeclarations added(repository_, *change_.schema);
    std::set<ChangeNumber> users;
    bool are_stored = added.are_catalogued();
    log_.read_after(change_.rows.last, [&](const Row& row) {
      if (added.are_used_by(row)) {
        users.insert(history_.writer_of(row.id));
      }
    });
    for (SegmentId segment = 1; segment <= store_.catalogue().segments; ++segment) {
      are_stored = are_stored || added.are_used_by(store_.revision(segment));
    }
    const std::optional<Schema> without = added.schema_without();
    for (const ChangeRecord& later : std::span(history_.all()).subspan(change_.number)) {
      if (!without && only_declares(later) && !store_.changes().is_undone(later.number)) {
        users.insert(later.number);
      }
    }
    if (only_declares(change_)) {
      obstacles_.insert(users.begin(), users.end());
    }
    store_.replace_schema(without && users.empty() && !are_stored ? *without
                                                                  : added.schema_without_constraints());
    return added.names_in(store_.schema());
  }

  static bool only_declares(const ChangeRecord& change) {
    return change.schema && change.kind != Kind::undo && change.rows.empty() && change.segments.size() == 0;
  }

  Repository& repository_;
  Store& store_;
  AnnotationLog& log_;
  const ChangeHistory& history_;
  const ChangeRecord& change_;
  bool restores_;
  const std::vector<SegmentId>& entering_;
  const std::vector<SegmentId>& leaving_;
  std::set<ChangeNumber> obstacles_;
};

/// The change, itself no undo, that undoing this one takes back or brings back.
const ChangeRecord& subject_of(const ChangeHistory& history, const ChangeRecord& change) {
  return change.kind == Kind::undo ? history[change.subject] : change;
}

ChangeNumber latest_standing(const Repository& repository, const ChangeHistory& history) {
  const ChangeNumber number = history.last([&](const ChangeRecord& change) {
    return change.kind != Kind::permanent &&
           !repository.store().changes().is_undone(subject_of(history, change).number);
  });
  if (number == 0) {
    repository.store().database().fail("has no change to undo");
  }
  return number;
}

void require_standing(const Repository& repository, ChangeNumber number) {
  const std::vector<Change> listed = changes(repository);
  if (number == 0 || number > listed.size()) {
    repository.store().database().fail("has no change " + std::to_string(number));
  }
  if (const ChangeNumber undo = listed[number - 1].undone_by) {
    throw Error("change " + std::to_string(number) + " has been undone already, by change " +
                std::to_string(undo));
  }
}

} // namespace

Undo undo(Repository& repository, std::optional<ChangeNumber> number, const ConstraintCheck& check) {
  SoleTransaction transaction(repository);
  const ChangeHistory history(repository);
  if (number) {
    require_standing(repository, *number);
  }
  const ChangeRecord& subject =
      subject_of(history, history[number ? *number : latest_standing(repository, history)]);
  Reversal reversal(repository, history, subject);
  Undo done{static_cast<ChangeNumber>(history.all().size() + 1),
            (reversal.restores() ? "brought back change " : "undid change ") +
                std::to_string(subject.number) + " (" + subject.summary + ")",
            reversal.run()};
  if (reversal.restores() || !subject.retired.empty()) {
    check_live_works(repository, check);
  }
  OpenChange& change = repository.store().open_change();
  change.kind = Kind::undo;
  change.subject = subject.number;
  change.summary = done.summary;
  transaction.commit();
  return done;
}

ChangeNumber next_change(const Repository& repository) {
  return repository.store().changes().count() + 1;
}

bool only_annotates(const Repository& repository, ChangeNumber number, const std::string& user,
                    const std::string& layer) {
  const ChangeHistory history(repository);
  if (number == 0 || number > history.all().size() || history[number].user != user) {
    return false;
  }
  ChangeRecord rest = subject_of(history, history[number]);
  const RowRange rows = std::exchange(rest.rows, {});
  AnnotationLog& log = annotation_log(repository);
  const std::int64_t own = log.find_layer(layer);
  bool is_own = rest.kind == Kind::ordinary && !rest.has_effects();
  log.read_as_written(rows, history.schema_after(rest),
                      [&](const Row& row) { is_own = is_own && row.layer == own; });
  return is_own;
}

} // namespace manuzio::persistence
