// What the command line asks of an import.
#pragma once

#include <importers/importers.hpp>
#include <manuzio/interpreter.hpp>

namespace manuzio::importers {

struct Request {
  /// What becomes of a file that the repository has already.
  enum class Mode { add, replace, update };

  /// Options that contradict each other, and an unknown language, are a ConfigError.
  explicit Request(const Interpreter& interpreter);

  /// The name by which the repository knows a file: its path from the repository's folder.
  std::string name_of(const std::filesystem::path& file) const;

  std::filesystem::path repository;
  /// The repository's folder, as a canonical path.
  std::filesystem::path home;
  std::vector<std::string> sources;
  /// The works of which the first of `sources` are new versions.
  std::vector<std::string> replaced_works;
  /// What is said of every file.
  SourceFile options;
  std::optional<std::string> format;
  std::optional<std::string> mapping;
  std::optional<std::string> metadata;
  Mode mode = Mode::add;
  bool skips_bad_files = false;
};

} // namespace manuzio::importers
