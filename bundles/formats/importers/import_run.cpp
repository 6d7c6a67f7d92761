#include "import_run.hpp"

#include "recognition.hpp"
#include "schema_growth.hpp"

#include <counts.hpp>
#include <manuzio/persistence/replacement.hpp>

#include <algorithm>

namespace manuzio::importers {
namespace {

using persistence::SegmentId;

/// One try at a plan. Unless it is committed, it leaves the repository as it was.
class Attempt {
public:
  Attempt(const ImportContext& context, ImportPlan& plan)
      : context_(context), repository_(context.repository), plan_(plan), inclusions_(plan.inclusions),
        outcomes_(plan.files.size()) {}

  /// False if it took files out of the plan, and must be undone.
  bool read_files() {
    std::uintmax_t total_bytes = 0;
    for (const PlannedFile& file : plan_.files) {
      total_bytes += file.size;
    }
    Progress progress(total_bytes, context_.observe_progress);
    std::uintmax_t bytes_before = 0;
    for (std::size_t i = 0; i < plan_.files.size(); bytes_before += plan_.files[i++].size) {
      if (!is_included(plan_.files[i])) {
        read(plan_.files[i], outcomes_[i], [&](std::uintmax_t bytes) {
          context_.machine.poll();
          progress.show(bytes_before + bytes, plan_.files[i].file.input.path);
        });
      }
    }
    for (std::size_t i = 0; i < plan_.files.size(); ++i) {
      if (outcomes_[i] && !outcomes_[i]->works.empty() && is_included(plan_.files[i])) {
        unwanted_.insert(plan_.files[i].file.name);
      }
    }
    return drop_unwanted();
  }

  /// False if some work is not the new version that the plan took it for, and the plan has been mended.
  bool confirm_earlier_versions() {
    if (context_.stored.all().empty()) {
      return true;
    }
    std::vector<WorkIdentity> fresh;
    for_each_read([&](const PlannedFile&, const FileOutcome& outcome) {
      for (const SegmentId work : outcome.are_restored ? std::vector<SegmentId>() : outcome.works) {
        fresh.emplace_back(repository_, repository_.work(work));
      }
    });
    const bool replaces = context_.request.mode != Request::Mode::add;
    const std::vector<const WorkIdentity*> earlier =
        recognise(repository_, fresh, context_.stored, plan_.unchanged, replaces);

    bool is_confirmed = true;
    std::vector<std::pair<const FoundFile*, std::string>> present;
    auto next = earlier.begin();
    for_each_read([&](PlannedFile& file, const FileOutcome& outcome) {
      const auto count = static_cast<std::ptrdiff_t>(outcome.are_restored ? 0 : outcome.works.size());
      const std::vector<const WorkIdentity*> found(next, next + count);
      next += count;
      file.earlier.resize(found.size());
      is_confirmed &= std::exchange(file.earlier, found) == found;
      const auto known =
          std::ranges::find_if(found, [](const WorkIdentity* work) { return work != nullptr; });
      if (known != found.end() && (*known)->is_live && !replaces) {
        present.emplace_back(&file, (*known)->origin());
      } else if (known != found.end() && file.stored == nullptr) {
        inherit_settings(file.file, **known, file.format);
      }
    });
    if (!present.empty()) {
      throw already_there(context_, present);
    }
    return is_confirmed;
  }

  /// Retires the works that their files no longer hold, and checks the constraints. False if a file breaks
  /// one.
  bool complete() {
    std::vector<SegmentId> added;
    for_each_read([&](const PlannedFile& file, const FileOutcome& outcome) {
      added.insert(added.end(), outcome.works.begin(), outcome.works.end());
      for (const WorkIdentity* work : file.earlier) {
        if (work != nullptr && work->is_live) {
          outdated_.insert(work->segment);
        }
      }
      for (std::size_t i = 0; file.stored != nullptr && i < file.stored->works.size(); ++i) {
        if (const SegmentId old = file.stored->works[i].segment; repository_.revision(old).entry().live) {
          repository_.retire(old);
          outdated_.insert(old);
        }
      }
    });
    std::erase_if(added, [&](SegmentId work) { return !repository_.revision(work).entry().live; });
    check_constraints(added);
    return drop_unwanted();
  }

  bool has_read_any() const {
    return std::ranges::any_of(outcomes_, [](const auto& outcome) { return outcome.has_value(); });
  }
  bool is_included(const std::filesystem::path& file) const {
    return !inclusions_.all.empty() && inclusions_.all.contains(context_.request.name_of(file));
  }

  Report commit() && {
    Report report = std::move(plan_.report);
    std::map<std::string, std::string> files_by_id;
    for_each_read([&](const PlannedFile& file, const FileOutcome& outcome) {
      report.files += std::max<std::size_t>(file.file.parts.size(), 1);
      report.remarks.add(outcome.remarks);
      for (const SegmentId segment : outcome.works) {
        if (const persistence::Work& work = repository_.revision(segment); work.entry().live) {
          report.count(work, repository_.schema());
          const std::string id = work.settings()[setting::id];
          if (!id.empty() && files_by_id.try_emplace(id, file.file.name).first->second != file.file.name) {
            report.remarks.warnings.add(
                file.file.input.path, 0,
                "a work here has the id of one in another file, and may be the same text");
          }
        }
      }
    });
    report.replaced = outdated_.size();
    warn_of_orphans(report.remarks.warnings);
    std::ranges::copy(without_text_, std::back_inserter(plan_.passed_over));
    std::erase_if(plan_.passed_over, [&](const PassedOver& file) { return is_included(file.path); });
    report.count(plan_.passed_over);
    report.count(plan_.bad_files);
    if (destination_) {
      destination_->commit();
    }
    return report;
  }

private:
  /// A file in a format with markup may lend another a mere passage, and still be a work of its own.
  bool is_included(const PlannedFile& file) const {
    const std::string& name = file.file.name;
    return inclusions_.all.contains(name) &&
           (file.is_plain_text() || inclusions_.holding_works.contains(name));
  }

  template <class Visit>
  void for_each_read(Visit visit) {
    for (std::size_t i = 0; i < plan_.files.size(); ++i) {
      if (outcomes_[i]) {
        visit(plan_.files[i], *outcomes_[i]);
      }
    }
  }

  /// After a bad file it goes on, to name the other bad ones too.
  void read(const PlannedFile& file, std::optional<FileOutcome>& outcome,
            std::function<void(std::uintmax_t)> progress) try {
    if (!destination_) {
      destination_.emplace(repository_, context_.request, context_.stored, context_.encodings, inclusions_);
    }
    outcome = destination_->read(file, schema_for(file), std::move(progress));
    if (!outcome->works.empty() || !file.format->needs_words) {
      return;
    }
    // A file that was a work, and has lost its text, is more likely damaged than meant to be empty.
    const bool was_work = file.stored != nullptr && file.stored->is_live();
    if (!outcome->repeats_works && (file.is_named || was_work)) {
      throw no_words(file, *outcome);
    }
    without_text_.push_back(without_text(file.file.input.path));
    outcome.reset();
  } catch (const Error& error) {
    if (!is_about_a_file(error)) {
      throw;
    }
    outcome.reset();
    destination_.reset();
    reject(file, error);
  }

  static Error no_words(const PlannedFile& file, const FileOutcome& outcome) {
    Error error = encodings::file_error(
        file.file.input, 0, "read as " + code(file.format->name) + ", this file has no words of text");
    for (const auto& [tally, number] : outcome.remarks.tallies) {
      if (tally.kind == Tally::Kind::left_out && !tally.noun.empty()) {
        error.notes.push_back("left out " + counted(number, tally.noun) + " " + tally.description +
                              (tally.remedy.empty() ? "" : "; " + tally.remedy));
      }
    }
    return error;
  }

  void reject(const PlannedFile& file, const Error& error) {
    plan_.bad_files.push_back({file.file.input.path, error});
    unwanted_.insert(file.file.name);
  }

  bool drop_unwanted() {
    std::erase_if(plan_.files, [&](const PlannedFile& file) { return unwanted_.contains(file.file.name); });
    return unwanted_.empty();
  }

  const persistence::Schema& schema_for(const PlannedFile& file) {
    if (std::exchange(needed_, file.schema) != file.schema) {
      // The schema has grown already, so this adds nothing that matters to the format.
      SchemaFit fit = fit_schema(*file.schema, repository_.schema(), true);
      renamed_schema_.reset();
      if (fit.as_needed != fit.types) {
        renamed_schema_.emplace(repository_.schema().name(), std::move(fit.as_needed));
      }
    }
    return renamed_schema_ ? *renamed_schema_ : repository_.schema();
  }

  void check_constraints(const std::vector<SegmentId>& added) try {
    context_.schemas.check_constraints(repository_, added);
  } catch (const Error& error) {
    if (error.kind != ErrorKind::import) {
      throw;
    }
    context_.schemas.check_constraints(repository_, {}); // If the collection is at fault, no file is.
    for_each_read([&](const PlannedFile& file, const FileOutcome& outcome) {
      try {
        context_.schemas.check_constraints(repository_, outcome.works);
      } catch (const Error& breach) {
        if (breach.kind != ErrorKind::import) {
          throw;
        }
        reject(file, breach);
      }
    });
  }

  void warn_of_orphans(Warnings& warnings) const {
    constexpr std::size_t most_shown = 5;
    std::size_t count = 0;
    for (const SegmentId revision : outdated_) {
      for (const persistence::Orphan& orphan : persistence::orphans(repository_, revision)) {
        if (++count <= most_shown) {
          warnings.add(repository_.path(), 0, "kept without its text: " + orphan.description);
        }
      }
    }
    if (count > most_shown) {
      warnings.add(
          repository_.path(), 0,
          "in all, " + counted(count, "annotation") +
              " lost their text; `manuzio layers` lists them, and `manuzio undo` takes the import back");
    }
  }

  const ImportContext& context_;
  persistence::Repository& repository_;
  ImportPlan& plan_;
  Inclusions inclusions_;
  std::optional<RepositoryDestination> destination_;
  /// By file. One that was not read, or had no text, has none.
  std::vector<std::optional<FileOutcome>> outcomes_;
  std::vector<PassedOver> without_text_;
  std::set<std::string> unwanted_;
  std::set<SegmentId> outdated_;
  std::shared_ptr<const persistence::Schema> needed_;
  std::optional<persistence::Schema> renamed_schema_;
};

} // namespace

Report run_import(const ImportContext& context, ImportPlan plan) {
  const auto refuse_bad_files = [&](const Attempt& attempt) {
    // What cannot be read alone may be a sound part of the file that includes it.
    std::erase_if(plan.bad_files, [&](const BadFile& file) { return attempt.is_included(file.path); });
    const bool has_others = attempt.has_read_any() && !plan.files.empty();
    if (!plan.bad_files.empty() &&
        (!context.request.skips_bad_files || (!has_others && plan.unchanged.empty()))) {
      std::ranges::stable_sort(plan.bad_files, {}, &BadFile::path);
      throw refusal_of(plan.bad_files, has_others);
    }
  };
  for (bool are_versions_known = false;;) {
    Attempt attempt(context, plan);
    const bool has_read_all = attempt.read_files();
    refuse_bad_files(attempt);
    if (!has_read_all || (!std::exchange(are_versions_known, true) && !attempt.confirm_earlier_versions())) {
      continue;
    }
    if (!attempt.complete()) {
      refuse_bad_files(attempt);
      continue;
    }
    if (!attempt.has_read_any() && context.stored.all().empty()) {
      throw encodings::file_error({.path = context.request.sources.front()}, 0,
                                  "no file here has any words of text");
    }
    return std::move(attempt).commit();
  }
}

} // namespace manuzio::importers
