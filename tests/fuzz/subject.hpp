// The interpreter that is fuzzed.
#pragma once

#include <manuzio/interpreter.hpp>

#include <sstream>

namespace manuzio::fuzz {

/// An interpreter of the whole language that prints nowhere, and gives each input little time and memory.
class Subject {
public:
  using Options = std::map<std::string, std::vector<std::string>, std::less<>>;

  explicit Subject(Capabilities capabilities, Options options = {});

  /// Runs a program, in the dialect that `name` implies, and shows each result.
  void run(std::string name, std::string_view text);
  void command(std::string_view name, const Options& options);

private:
  Interpreter& interpreter();

  Configuration configuration_;
  std::size_t uses_ = 0;
  std::ostringstream output_;
  std::optional<Interpreter> interpreter_;
};

/// Does `work`, and says whether it ended without an `Error`. Any other exception is a finding.
bool accepts(FunctionRef<void()> work);

} // namespace manuzio::fuzz
