// Running one of the program's own subcommands for a request.
#pragma once

#include "operations.hpp"

#include <manuzio/interpreter.hpp>

#include <filesystem>

namespace manuzio::workbench {

/// A command line about the repository, which may not exist yet. It runs in the repository's folder, so
/// neither it nor its report says where on the server that is.
class Command {
public:
  Command(Interpreter& interpreter, const Job& job, const std::filesystem::path& repository);

  /// An argument's name is in capitals. A flag has one empty value.
  void give(const std::string& name, std::vector<std::string> values);

  /// Answers with the `command` as a list of words, its `report` and `warnings`, and the number of its
  /// `change`.
  Reply run(const std::string& name);

  Interpreter& interpreter;
  const Job& job;
  const Request request;
  /// The name of its file.
  const std::filesystem::path repository;

private:
  std::vector<std::string> words_of(const Subcommand& subcommand) const;
  /// The person's last, or 0.
  std::uint32_t last_change() const;
};

} // namespace manuzio::workbench
