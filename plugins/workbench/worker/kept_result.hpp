// A result that its worker holds on to, so that more of it can be asked for without running its program
// again.
#pragma once

#include "hits.hpp"

namespace manuzio::workbench {

/// Its members are for use inside a transaction.
class KeptResult {
public:
  /// Runs the request's program.
  explicit KeptResult(const JobContext& context);

  /// The result that the worker has, or else that of the request's program. It is a `Refusal` with the status
  /// `gone` if the texts have changed since it was made, for then its objects may be no more, or if the
  /// layers of others have since been hidden or shown.
  static KeptResult& of(JobContext& context);

  /// As `Hits::requested`. It remembers the last, since each page asks for the same.
  const std::optional<Hits>& hits(const JobContext& context);

  const Result result;
  /// What the program printed.
  const std::string output;

private:
  std::uint64_t generation_;
  bool is_blind_;
  Json arrangement_;
  std::optional<Hits> hits_;
};

} // namespace manuzio::workbench
