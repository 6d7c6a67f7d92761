// The queue of jobs, and the processes that do them.
#pragma once

#include "fork_server.hpp"
#include "worker/operations.hpp"

#include <condition_variable>
#include <list>
#include <mutex>

namespace manuzio::workbench {

/// Runs each job in a process of its own, which ends when the job is done, is cancelled, or passes its
/// limits. One whose result is to be kept stays a while, for the next job about that result. Make it before
/// the process has threads; after that any thread may call it.
class Workers {
public:
  /// `configuration` is that of the workers' interpreters.
  explicit Workers(const Configuration& configuration);

  /// Waits for the person's turn, and then for the reply. `label` is the client's name for the job.
  Reply run(const Job& job, const std::string& label);
  /// Says how many of the person's jobs had the label.
  std::size_t cancel(const Person& person, const std::string& label);
  /// What the person's job with the label last said of how far it has come, or null.
  Json progress(const Person& person, const std::string& label);
  /// Cancels every job, present and future.
  void stop();

  /// The seconds that a job usually has.
  double time_limit() const { return limits_.seconds; }

private:
  struct Ticket { // NOLINT(bugprone-exception-escape): making a null `Json` cannot throw.
    std::string person;
    Role role = Role::visitor;
    std::string label;
    /// The socket of the job's worker, or none while the job waits.
    Descriptor socket;
    bool cancelled = false;
    Json progress;
  };
  /// A worker that waits with a result.
  struct Keeper {
    std::string key;
    Descriptor socket;
    std::size_t bytes = 0;
  };
  class Turn;

  void withdraw(Ticket& ticket);

  Limits limits_;
  ForkServer fork_server_;
  std::mutex mutex_;
  std::condition_variable changed_;
  std::list<Ticket> tickets_;
  /// The latest first.
  std::list<Keeper> keepers_;
  bool stopped_ = false;
};

} // namespace manuzio::workbench
