// A repository's history, as `manuzio log` lists it.
#pragma once

#include <manuzio/persistence/repository.hpp>

#include <string>
#include <vector>

// A transaction that writes something is one change, which is recorded when it commits. `undo.hpp` takes one
// back.
namespace manuzio::persistence {

/// Counted from 1.
using ChangeNumber = std::uint32_t;

struct Change {
  ChangeNumber number = 0;
  std::string user;
  std::string time; ///< In UTC, as `1616-04-23T12:00:00Z`.
  std::string summary;
  ChangeNumber undone_by = 0; ///< 0 if it stands.
};

/// Oldest first. What was written in format version 1 belongs to none.
std::vector<Change> changes(const Repository& repository);

/// The name under which this process's user has logged in.
std::string login_name();

/// Who makes the changes from now on. At first it is `login_name()`.
void set_user(Repository& repository, std::string user);

/// Words the summary of the change under way, in place of the one that would be made from what it wrote.
void summarise_change(Repository& repository, std::string summary);

/// Notes that the file of a live work has moved. It needs a transaction that writes.
void move_work(Repository& repository, SegmentId segment, const std::string& path);

} // namespace manuzio::persistence
