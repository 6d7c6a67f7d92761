// Two copies share no numbering of what they wrote apart, so an entry of the log is known by what it says.

#include <manuzio/persistence/pull.hpp>

#include "change_history.hpp"
#include "change_summary.hpp"
#include "format.hpp"
#include "references.hpp"
#include "schema_union.hpp"
#include "translation.hpp"
#include "utc.hpp"

#include <manuzio/persistence/marks.hpp>

#include <algorithm>
#include <deque>
#include <unordered_map>

namespace manuzio::persistence {
namespace {

using Row = AnnotationLog::Row;
using Hash = std::uint64_t;
using Counts = std::unordered_map<Hash, std::uint32_t>;

/// Of all that an entry says apart from its objects.
Hash hash_of_circumstances(const Annotation& entry) {
  return checksum(entry.time, checksum(entry.user, checksum(entry.layer)));
}

/// An entry of either log, in the terms of the repository that pulls.
struct Entry {
  Entry(const Annotation& entry, std::int64_t row)
      : subject(checksum(encode(datum_of(entry.target)),
                         checksum(entry.layer, Hash{entry.attribute.owner} << 16U | entry.attribute.index))),
        row(row), content(checksum(encode(entry.value), subject ^ hash_of_circumstances(entry))) {}

  Hash subject; ///< Its layer, attribute and target.
  std::int64_t row;
  Hash content; ///< All of it.

  friend auto operator<=>(const Entry&, const Entry&) = default;
};

/// Some entries that stand together.
struct Entries {
  std::deque<Entry>::const_iterator first;
  std::deque<Entry>::const_iterator last;

  auto begin() const { return first; }
  auto end() const { return last; }
  bool empty() const { return first == last; }
  const Entry& back() const { return last[-1]; }
};

/// What one side has said, by subject and then oldest first, and what it has said and undone.
struct Side {
  std::deque<Entry> entries;
  Counts undone;

  Entries about(Hash subject) const {
    return {std::ranges::lower_bound(entries, subject, {}, &Entry::subject),
            std::ranges::upper_bound(entries, subject, {}, &Entry::subject)};
  }

  /// Those of the other side's entries about one subject that this side has never had. One person may say the
  /// same twice in a second, so equal entries are counted.
  std::vector<std::int64_t> unknown_among(const Entries& others) const {
    std::map<Hash, std::uint32_t> known;
    for (const Entry& entry : about(others.back().subject)) {
      ++known[entry.content];
    }
    std::vector<std::int64_t> rows;
    std::map<Hash, std::uint32_t> met;
    for (const Entry& entry : others) {
      const auto as_undone = undone.find(entry.content);
      if (++met[entry.content] > known[entry.content] + (as_undone == undone.end() ? 0 : as_undone->second)) {
        rows.push_back(entry.row);
      }
    }
    return rows;
  }
};

/// Visits the entries that a repository has undone. Those of an undone pull are as if they had never come.
void each_undone_entry(const Repository& repository,
                       const std::function<void(Annotation, const Schema&)>& visit) {
  const ChangeHistory history(repository);
  AnnotationLog& log = annotation_log(repository);
  for (const ChangeRecord& change : history.all()) {
    if (!change.rows.empty() && change.kind != ChangeRecord::Kind::pull &&
        repository.store().changes().is_undone(change.number)) {
      const Schema schema = history.schema_after(change);
      log.read_as_written(change.rows, schema, [&](const Row& row) { visit(log.annotation(row), schema); });
    }
  }
}

std::vector<ObjectId> unlogged_marks(const Repository& repository) {
  std::vector<ObjectId> marks;
  for (const Work* work : repository.works()) {
    for (TypeId family = 0; family < type_count(repository.schema()); ++family) {
      if (!work->has_marks(family)) {
        continue;
      }
      const ObjectTable& table = work->table(family);
      for (Serial serial = table.imported(); serial < table.size(); ++serial) {
        if (!is_logged(table, serial)) {
          marks.push_back({family, work->segment(), serial});
        }
      }
    }
  }
  return marks;
}

class Puller {
public:
  Puller(Repository& repository, const Repository& copy, Pull& result)
      : repository_(repository), copy_(copy), translation_(repository, copy), result_(result) {
    read_own_side();
    read_their_side();
    add_unlogged_marks();
    std::ranges::sort(own_.entries);
    std::ranges::sort(theirs_.entries);
  }

  void compare(Preference preference, const ConflictVisitor& visit) {
    for (auto next = theirs_.entries.cbegin(); next != theirs_.entries.cend();) {
      repository_.store().database().poll();
      const Entries theirs = theirs_.about(next->subject);
      next = theirs.end();
      const std::vector<std::int64_t> news = own_.unknown_among(theirs);
      if (news.empty() || news.back() != theirs.back().row) {
        continue; // What stands in the copy is known here, and was kept or overruled.
      }
      taken_.insert(taken_.end(), news.begin(), news.end());
      if (const std::optional<Difference> conflict = conflict_with(theirs.back())) {
        ++result_.conflicts;
        if (visit) {
          visit(*conflict);
        }
        if (preference == Preference::into) {
          restated_.push_back(*conflict->second);
        }
      }
    }
    for (const Entry& entry : own_.entries) {
      result_.undone_in_copy += theirs_.undone.contains(entry.content) && is_undone_in_copy(entry) ? 1 : 0;
    }
  }

  /// A value that is overruled still comes in, so that the history has it and no later pull asks again.
  void take() {
    std::ranges::sort(taken_);
    for (const std::int64_t row : taken_) {
      repository_.store().database().poll();
      const Annotation entry = their_entry(row);
      append(repository_, entry);
      ++(is_mark(entry.attribute) ? result_.marks : result_.annotations);
    }
    for (const Annotation& entry : restated_) {
      append(repository_, entry);
    }
  }

private:
  void read_own_side() {
    AnnotationLog& log = annotation_log(repository_);
    log.read_after(0, [&](const Row& row) {
      if (const Annotation entry = log.annotation(row); first_lost(repository_, entry)) {
        ++own_orphans_[hash_of_circumstances(entry)];
      } else {
        own_.entries.emplace_back(entry, row.id);
      }
    });
    each_undone_entry(repository_, [&](Annotation entry, const Schema& schema) {
      if (const std::optional<AttributeId> attribute =
              namesake(repository_.schema(), schema, entry.attribute)) {
        entry.attribute = *attribute;
        ++own_.undone[Entry(entry, 0).content];
      }
    });
  }

  void read_their_side() {
    AnnotationLog& log = annotation_log(copy_);
    log.read_after(0, [&](const Row& row) {
      repository_.store().database().poll();
      const Annotation entry = log.annotation(row);
      if (const std::optional<Annotation> own = translation_.of(entry, copy_.schema())) {
        theirs_.entries.emplace_back(*own, row.id);
      } else if (std::uint32_t& orphans = own_orphans_[hash_of_circumstances(entry)]; orphans > 0) {
        --orphans; // Both have had it since before its text went.
      } else {
        count_without_text(entry.target);
      }
    });
    each_undone_entry(copy_, [&](Annotation entry, const Schema& schema) {
      if (const std::optional<Annotation> own = translation_.of(std::move(entry), schema)) {
        ++theirs_.undone[Entry(*own, 0).content];
      }
    });
  }

  void count_without_text(const Target& target) {
    SegmentId segment = 0;
    each_run(datum_of(target), [&](TypeId, Run run) { segment = run.segment; });
    ++result_.without_text[segment == 0 ? "" : copy_.revision(segment).path()];
  }

  /// Format version 1 kept no entry for a mark. One is made up, alike on both sides, with a row number below
  /// all.
  void add_unlogged_mark(Side& side, ObjectId mark) {
    made_up_.push_back(
        {mark_attribute(mark.family), mark, {true}, std::string(main_layer), "unknown", spell_utc(0)});
    side.entries.emplace_back(made_up_.back(), -static_cast<std::int64_t>(made_up_.size()));
  }

  void add_unlogged_marks() {
    for (const ObjectId mark : unlogged_marks(repository_)) {
      add_unlogged_mark(own_, mark);
    }
    for (const ObjectId mark : unlogged_marks(copy_)) {
      if (const std::optional<ObjectId> own = translation_.of(mark)) {
        add_unlogged_mark(theirs_, *own);
      } else {
        count_without_text(mark);
      }
    }
  }

  Annotation entry_at(const Repository& repository, std::int64_t id) const {
    if (id < 0) {
      return made_up_[static_cast<std::size_t>(-id) - 1];
    }
    AnnotationLog& log = annotation_log(repository);
    Annotation entry;
    log.read_row(id, [&](const Row& row) { entry = log.annotation(row); });
    return entry;
  }

  Annotation their_entry(std::int64_t row) {
    Annotation entry = entry_at(copy_, row);
    return row < 0 ? entry : translation_.of(std::move(entry), copy_.schema()).value();
  }

  std::optional<Difference> conflict_with(const Entry& theirs) {
    const Entries own = own_.about(theirs.subject);
    if (own.empty()) {
      return std::nullopt;
    }
    if (const std::vector<std::int64_t> news = theirs_.unknown_among(own);
        news.empty() || news.back() != own.back().row) {
      return std::nullopt;
    }
    Difference both{their_entry(theirs.row), entry_at(repository_, own.back().row)};
    return both.first->value == both.second->value ? std::nullopt : std::optional(std::move(both));
  }

  /// Whether an entry is the one in force here, and the copy has nothing in its place.
  bool is_undone_in_copy(const Entry& entry) const {
    const Entries theirs = theirs_.about(entry.subject);
    return own_.about(entry.subject).back() == entry &&
           std::ranges::count(theirs, entry.content, &Entry::content) == 0 &&
           (theirs.empty() || own_.unknown_among(theirs).empty());
  }

  Repository& repository_;
  const Repository& copy_;
  Translation translation_;
  Pull& result_;
  Side own_;
  Side theirs_;
  Counts own_orphans_; // By their circumstances.
  std::vector<Annotation> made_up_;
  std::vector<std::int64_t> taken_;
  std::vector<Annotation> restated_;
};

void require_same_origin(const Repository& repository, const Repository& copy) {
  if (identity_of(repository.store().database()) != identity_of(copy.store().database())) {
    copy.store().database().fail("is unrelated to `" + repository.path().string() +
                                 "`: neither began as a copy of the other");
  }
}

std::vector<std::string> take_declarations(Repository& repository, const Repository& copy) {
  const Schema before = repository.schema();
  try {
    if (const Schema both = united(before, copy.schema()); both != before) {
      repository.alter(both);
    }
  } catch (const Error& error) {
    copy.store().database().fail("does not fit `" + repository.path().string() + "`: " + error.what());
  }
  return new_declarations(before, repository.schema());
}

std::string summary_of(const Pull& pulled, const Repository& copy) {
  std::vector<std::string> things;
  for (const auto& [count, noun] :
       {std::pair(pulled.annotations, "annotation"), std::pair(pulled.marks, "mark"),
        std::pair(pulled.declarations.size(), "declaration")}) {
    if (count != 0) {
      things.push_back(quantity(count, noun));
    }
  }
  return "pulled " + enumerate(things) + " from " + copy.path().string();
}

} // namespace

Pull pull(Repository& repository, Repository& copy, Preference preference, const ConflictVisitor& visit,
          const ConstraintCheck& check) {
  SoleTransaction transaction(repository);
  const Transaction one_state(copy, Access::read);
  require_same_origin(repository, copy);
  Pull pulled{.declarations = take_declarations(repository, copy)};
  Puller puller(repository, copy, pulled);
  puller.compare(preference, visit);
  pulled.done = pulled.conflicts == 0 || preference != Preference::neither;
  if (!pulled.done) {
    return pulled;
  }
  puller.take();
  if (pulled.annotations + pulled.marks + pulled.declarations.size() != 0) {
    check_live_works(repository, check);
    repository.store().open_change().kind = ChangeRecord::Kind::pull;
    summarise_change(repository, summary_of(pulled, copy));
    transaction.commit();
  }
  return pulled;
}

} // namespace manuzio::persistence
