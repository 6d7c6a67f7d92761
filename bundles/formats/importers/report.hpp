// What an import tells its user, while it runs and when it ends.
#pragma once

#include <importers/importers.hpp>
#include <manuzio/error.hpp>
#include <manuzio/persistence/repository.hpp>

#include <chrono>
#include <iosfwd>

namespace manuzio::importers {

/// Warnings by their cause, which is their message.
class Warnings {
public:
  void add(const std::filesystem::path& file, std::size_t line, const std::string& message);
  void add(const Warnings& others);
  /// One for each cause, at its first place and with its count, in the order in which they arose.
  std::vector<Warning> summary() const;

private:
  void add(const Warning& warning, std::size_t count);

  std::vector<std::pair<Warning, std::size_t>> causes_;
  std::map<std::string, std::size_t> positions_;
};

/// What reading a file, or all of them, has left out, joined or guessed.
struct Remarks {
  void add(const Remarks& others);

  std::map<Tally, std::uint64_t> tallies;
  Warnings warnings;
};

/// A file in a folder that was not read.
struct PassedOver {
  std::filesystem::path path;
  /// It completes "12 files …".
  std::string description;
  std::string remedy;
  /// Only a file that might have been a text gets one.
  std::string warning;
};

/// A file that cannot be imported. The error's place may be in one that it includes.
struct BadFile {
  std::filesystem::path path;
  Error error;
};

/// The one error that names all of `files`. `has_others` says that `--skip-bad` would have something to
/// store.
Error refusal_of(const std::vector<BadFile>& files, bool has_others);

/// What an import has added, and what it has not.
struct Report {
  void count(const persistence::Work& work, const persistence::Schema& schema);
  void count(const std::vector<PassedOver>& passed_over);
  void count(const std::vector<BadFile>& skipped);

  void print(std::ostream& out, const persistence::Repository& repository) const;

  std::size_t files = 0;
  std::size_t works = 0;
  std::size_t replaced = 0;
  std::size_t unchanged_files = 0;
  /// The largest types first, which a schema lists last.
  std::map<persistence::TypeId, std::uint64_t, std::greater<>> objects;
  /// The types and attributes that the repository has gained.
  std::vector<std::string> schema_additions;
  Remarks remarks;
  std::vector<std::string> skipped_files;
};

/// `a, b, c and 12 more`.
std::string first_few(const std::vector<std::string>& items, std::size_t most = 3);

/// Says how far an import has come: to `observe`, or else on standard error if that is a terminal, in a line
/// that leaves no trace.
class Progress {
public:
  Progress(std::uintmax_t total_bytes, Importers::ProgressObserver observe);
  Progress(const Progress&) = delete;
  ~Progress();

  void show(std::uintmax_t bytes, const std::filesystem::path& file);

private:
  std::uintmax_t total_bytes_;
  Importers::ProgressObserver observe_;
  bool is_on_terminal_;
  std::chrono::steady_clock::time_point next_time_;
};

} // namespace manuzio::importers
