// How a store's transactions begin and end, and how one that has written becomes a change.

#include "change_summary.hpp"
#include "format.hpp"
#include "store.hpp"

#include <manuzio/persistence/change.hpp>

#include <algorithm>
#include <ctime>

namespace manuzio::persistence {

void Store::begin(Access access) {
  if (depth_ > 0) {
    flush();
    blobs_.flush();
    database_.run("SAVEPOINT nested");
    ++depth_;
    return;
  }
  // On a read-only file the error waits until something is in fact written.
  writing_ = access == Access::write && !database_.is_read_only();
  database_.begin(writing_ ? Purpose::write : Purpose::read);
  depth_ = 1;
  blobs_.forget();
  ledger_.expire();
  changes_.expire();
  std::ranges::for_each(parts_, &StorePart::expect_rows);
  try {
    if (writing_ && database_.has_moved()) {
      database_.fail("has been moved or removed since it was opened");
    }
    refresh();
    if (has_lost_declarations_) {
      database_.fail("must be opened again: a change to its schema has been undone");
    }
    is_restored_ = is_restored_ || changes_.count() < changes_seen_;
    if (is_restored_) {
      database_.fail("must be opened again: an earlier copy has taken its place");
    }
    changes_seen_ = changes_.count();
    if (writing_) {
      begin_change();
    }
  } catch (...) {
    roll_back();
    throw;
  }
}

// Migrating at once lets all that writes know of one version alone.
void Store::begin_change() {
  migrated_ = stored_format_version(database_) < format_version;
  if (migrated_) {
    migrate(database_);
    changes_.expire();
    std::ranges::for_each(parts_, &StorePart::notice_migration);
  }
  open_change_.emplace(*this);
}

bool Store::record_change() {
  ChangeRecord change = open_change_->effects();
  if (!change.has_effects()) {
    return false;
  }
  if (change.summary.empty()) {
    std::vector<std::string> clauses = summarise_effects(*this, change);
    for (const std::unique_ptr<StorePart>& part : parts_) {
      if (std::optional<std::string> clause = part->summarise(change)) {
        clauses.push_back(std::move(*clause));
      }
    }
    for (const std::string& clause : clauses) {
      change.summary += (change.summary.empty() ? "" : "; ") + clause;
    }
  }
  change.user = user_.empty() ? login_name() : user_;
  change.time = std::time(nullptr);
  // A file's name may hold anything, and the log has a line for each change.
  for (std::string* text : {&change.user, &change.summary}) {
    std::ranges::replace_if(
        *text, [](unsigned char byte) { return byte < ' '; }, ' ');
  }
  changes_.append(std::move(change));
  return true;
}

void Store::commit() {
  if (depth_ == 1 && writing_) {
    const bool has_written = record_change();
    if (migrated_ && !has_written) {
      roll_back(); // An older file stays as it is until something is written to it.
      return;
    }
    if (migrated_) {
      edit_catalogue(); // An older release that has the file open then checks its version again.
    }
  }
  flush();
  blobs_.flush();
  if (depth_ > 1) {
    database_.run("RELEASE nested");
  } else {
    const std::uint32_t changes = changes_.count();
    database_.commit();
    changes_seen_ = changes;
  }
  if (--depth_ == 0) {
    writing_ = changed_ = false;
  }
}

void Store::roll_back() noexcept {
  const bool outermost = --depth_ == 0;
  if (writing_) {
    blobs_.forget();
    ledger_.expire();
    changes_.expire();
    forget_parts();
  }
  try {
    if (changed_) {
      forget();
    }
    if (database_.in_transaction()) {
      database_.run_script(outermost ? "ROLLBACK" : "ROLLBACK TO nested; RELEASE nested");
    }
    if (changed_) {
      refresh();
    }
  } catch (const std::exception&) {
    forget(); // The next transaction reads the catalogue again, and reports the fault if it lasts.
  }
  if (outermost) {
    writing_ = changed_ = false;
  }
}

void Store::require_writing() {
  if (database_.is_read_only()) {
    database_.fail("is read-only");
  }
  if (!writing_ || !database_.in_transaction()) {
    database_.fail("cannot be changed outside a transaction that writes");
  }
}

Transaction::Transaction(Repository& repository, Access access) : store_(&repository.store()) {
  store_->begin(access);
}

Transaction::~Transaction() {
  if (store_ != nullptr) {
    store_->roll_back();
  }
}

void Transaction::commit() {
  store_->commit();
  store_ = nullptr;
}

} // namespace manuzio::persistence
