// Takes a table of annotations back from a spreadsheet, and stores what was changed in it.

#include "annotating.hpp"
#include "cells.hpp"
#include "table_rows.hpp"
#include "value_cells.hpp"

#include <counts.hpp>
#include <manuzio/persistence/marks.hpp>
#include <schemas/schemas.hpp>

#include <set>
#include <unordered_map>

namespace manuzio::annotation_files {
namespace {

using persistence::Annotation;

/// A spreadsheet may have written a time with other marks between its numbers.
std::string digits_of(std::string time) {
  std::erase_if(time, [](char byte) { return byte < '0' || byte > '9'; });
  return time;
}

class TableAnnotator {
public:
  TableAnnotator(const Job& job, const TableRows& rows)
      : job_(job), rows_(rows), repository_(job.repository), schema_(repository_.schema()),
        addresses_(repository_, *job.interpreter.find<strings::Strings>()),
        values_(job.interpreter, repository_, addresses_), has_user_(job.interpreter.option("user")),
        has_layer_(job.interpreter.option("layer")) {}

  void take(const Cells& row, std::size_t line) {
    line_ = line;
    Location location;
    const AttributeId attribute = rows_.attribute_of(row, addresses_, location);
    addresses_.read_pieces(row.address, location);
    const std::string own_layer = row.layer.empty() ? job_.annotator.layer : row.layer;
    std::optional<Target> target = target_at(repository_, location);
    const std::vector<Annotation> past =
        target ? past_of(*target, attribute, own_layer) : std::vector<Annotation>();
    if (!past.empty() && says(row, past.back())) {
      ++unchanged_;
      return;
    }
    Annotation entry{
        attribute,          {},  value_of(row, attribute), has_layer_ ? job_.annotator.layer : own_layer,
        user_of(row, past), now_};
    if (!target && !entry.value.is_nil()) {
      target = new_mark(location, attribute);
    }
    entry.target = target.value_or(Target());
    if (target && is_as_exported(row, past, written_.contains(key_of(entry)))) {
      first_outdated_ = outdated_++ == 0 ? line : first_outdated_;
    } else if (!target || !store(entry)) {
      ++unchanged_;
    }
  }

  std::string finish() {
    for (const auto& [layer, works] : marked_) {
      show_marks_of(repository_, layer);
      job_.interpreter.find<schemas::Schemas>()->check_constraints(repository_,
                                                                   std::vector(works.begin(), works.end()));
    }
    if (outdated_ != 0) {
      job_.warn(first_outdated_,
                "left out " + counted(outdated_, "row") +
                    ", such as this, that nobody edited and whose annotation has changed since the "
                    "export; empty a row's `time` to store it all the same");
    }
    std::string report = counted(added_, "annotation") + " added";
    for (const auto& [count, what] : {std::pair{changed_, "changed"}, {withdrawn_, "withdrawn"}}) {
      report += count == 0 ? "" : ", " + with_commas(count) + " " + what;
    }
    return report + (marks_ == 0 ? "" : ", " + counted(marks_, "object") + " marked or unmarked") + "; " +
           counted(unchanged_ + outdated_, "row") + " unchanged";
  }

private:
  Datum value_of(const Cells& row, AttributeId attribute) {
    Datum value = values_.read(row.value, attribute);
    return is_mark(attribute) && value == Datum{false} ? Datum() : value;
  }

  /// Whether the row still has the value of `entry`. The quick test needs no bundle that knows the value's
  /// type.
  bool says(const Cells& row, const Annotation& entry) {
    return values_.is_left_of(row.value, entry.value) || value_of(row, entry.attribute) == entry.value;
  }

  /// What one layer has said, oldest first.
  std::vector<Annotation> past_of(const Target& target, AttributeId attribute,
                                  const std::string& layer) const {
    std::vector<Annotation> past = history(repository_, target, attribute);
    std::erase_if(past, [&](const Annotation& entry) { return entry.layer != layer; });
    if (is_mark(attribute) && layer == persistence::main_layer) {
      if (const ObjectId mark = std::get<ObjectId>(target);
          !is_logged(repository_.table(mark), mark.serial)) {
        past.insert(past.begin(), {attribute, target, {true}, layer, "unknown", ""});
      }
    }
    return past;
  }

  /// Whether the row is an older entry, untouched. To store it would undo what was done since the export.
  bool is_as_exported(const Cells& row, std::span<const Annotation> past, bool is_last_from_this_table) {
    const std::string time = digits_of(row.time);
    if (time.empty() || past.empty()) {
      return false;
    }
    past = past.first(past.size() - (is_last_from_this_table ? 1 : 0));
    for (auto entry = past.rbegin(); entry != past.rend(); ++entry) {
      if (digits_of(entry->time) == time) {
        return says(row, *entry);
      }
    }
    // A spreadsheet may have reordered the time's numbers, or dropped its seconds.
    return std::ranges::any_of(past, [&](const Annotation& entry) {
      return !entry.value.is_nil() && (row.user.empty() || entry.user == row.user) && says(row, entry);
    });
  }

  /// An edited row still bears the name of whoever wrote the old value.
  std::string user_of(const Cells& row, std::span<const Annotation> past) const {
    const bool is_left_over = !row.time.empty() && std::ranges::count(past, row.user, &Annotation::user) != 0;
    return has_user_ || row.user.empty() || is_left_over ? job_.annotator.user : row.user;
  }

  /// A row may make its object if it says `mark`, or if every object of the type comes from marking.
  ObjectId new_mark(const Location& location, AttributeId attribute) {
    const TypeId family = schema_.family(location.type);
    const std::optional<Repetition> units = units_at(repository_, location.pieces);
    const auto has_imported = [&](const Work* work) {
      return work->count(family) != 0 && (!work->has_marks(family) || work->table(family).imported() != 0);
    };
    if (location.plural || family == schema_.unit() || !units || units->empty() ||
        location.pieces.front().work != location.pieces.back().work ||
        (!is_mark(attribute) && std::ranges::any_of(repository_.works(), has_imported))) {
      throw addresses_.nothing_at(location);
    }
    return restore_mark(repository_, location.type, *units, true);
  }

  static std::size_t key_of(const Annotation& entry) {
    const std::size_t subject = std::hash<std::string>()(entry.layer + '\0' + encode(datum_of(entry.target)));
    return mix_hash(mix_hash(subject, entry.attribute.owner), entry.attribute.index);
  }

  /// What the entry's layer sees of its subject: its own last word, or else that of `main`.
  Datum seen(const Annotation& entry) const {
    for (const std::string& layer : {entry.layer, std::string(persistence::main_layer)}) {
      if (const std::vector<Annotation> past = past_of(entry.target, entry.attribute, layer); !past.empty()) {
        return past.back().value;
      }
    }
    return {};
  }

  /// False if it would change nothing.
  bool store(const Annotation& entry) {
    const auto* object = std::get_if<ObjectId>(&entry.target);
    const bool is_marked =
        object != nullptr && object->segment != 0 && object->serial >= repository_.table(*object).imported();
    if (is_mark(entry.attribute) && !is_marked) {
      if (entry.value.is_nil()) {
        throw fault("this " + schema_.type(entry.attribute.owner).name +
                    " was imported, so it cannot be unmarked");
      }
      return false;
    }
    const std::vector<Annotation> past = past_of(entry.target, entry.attribute, entry.layer);
    const bool had_value = !past.empty() && !past.back().value.is_nil();
    if (entry.value.is_nil() ? seen(entry).is_nil() : had_value && past.back().value == entry.value) {
      return false;
    }
    if (const auto [earlier, is_first] = written_.emplace(key_of(entry), line_); !is_first) {
      throw fault("line " + std::to_string(earlier->second) + " gives " +
                  code(schema_.attribute(entry.attribute).name) +
                  " of this text another value, in the same layer");
    }
    if (is_mark(entry.attribute)) {
      record_mark(entry);
      return true;
    }
    if (is_marked && !entry.value.is_nil()) {
      mark_unless_known(entry);
    }
    append(repository_, entry);
    ++(entry.value.is_nil() ? withdrawn_ : had_value ? changed_ : added_);
    return true;
  }

  /// A layer that annotates a marked object must have it, unless it has unmarked it.
  void mark_unless_known(Annotation entry) {
    entry.attribute = persistence::mark_attribute(std::get<ObjectId>(entry.target).family);
    entry.value = {true};
    if (seen(entry).is_nil() && !written_.contains(key_of(entry))) {
      record_mark(entry);
    }
  }

  void record_mark(const Annotation& entry) {
    append(repository_, entry);
    marked_[entry.layer].insert(std::get<ObjectId>(entry.target).segment);
    ++marks_;
  }

  const Job& job_;
  const TableRows& rows_;
  Repository& repository_;
  const persistence::Schema& schema_;
  const std::string now_ = persistence::time_now();
  Addresses addresses_;
  ValueReader values_;
  bool has_user_;
  bool has_layer_;
  std::size_t line_ = 0;
  /// The line that wrote each subject, by its hash.
  std::unordered_map<std::size_t, std::size_t> written_;
  /// The works in which each layer's marks have changed.
  std::map<std::string, std::set<persistence::SegmentId>> marked_;
  std::size_t added_ = 0;
  std::size_t changed_ = 0;
  std::size_t withdrawn_ = 0;
  std::size_t marks_ = 0;
  std::size_t unchanged_ = 0;
  std::size_t outdated_ = 0;
  std::size_t first_outdated_ = 0;
};

} // namespace

std::string annotate_from_table(const Job& job) {
  // Whoever has edited a table would rather hear of all its faults at once, up to a point.
  constexpr std::size_t most_faults = 10;
  const auto& files = *job.interpreter.find<table_files::TableFiles>();
  const std::unique_ptr<table_files::RowReader> table = files.open(job.input);
  TableRows rows(*table, job);
  TableAnnotator annotator(job, rows);
  std::optional<Error> first_fault;
  std::size_t faults = 0;
  const auto take_rows = [&](table_files::RowReader& reader, bool of_marks) {
    while (const std::optional<table_files::Row> row = faults < most_faults ? reader.next() : std::nullopt) {
      job.interpreter.machine().poll();
      try {
        if (rows.is_of_mark(*row) == of_marks) {
          annotator.take(rows.cells_of(*row), row->line);
        }
      } catch (Error& error) {
        if (error.kind != ErrorKind::import) {
          throw;
        }
        if (faults++ == 0) {
          error.place = {.file = job.input.path.string(), .line = row->line};
          first_fault = std::move(error);
        } else {
          first_fault->notes.push_back("line " + std::to_string(row->line) +
                                       " is wrong too: " + error.message);
        }
      }
    }
  };
  // Marks go first, since a row may name an object that a later row marks.
  take_rows(*table, true);
  take_rows(*files.open({job.input.path, job.input.encoding, [](auto&) {}}), false);
  if (first_fault) {
    throw std::move(*first_fault).with_note("nothing was stored");
  }
  return annotator.finish();
}

} // namespace manuzio::annotation_files
