// Takes what the formats read into a repository.
#pragma once

#include "report.hpp"
#include "stored_files.hpp"

#include <set>

namespace manuzio::importers {

/// A file to read, and where its works go.
struct PlannedFile : FoundFile {
  /// The file as the repository has it, or null. Its works take that one's place in the collection.
  const StoredFile* stored = nullptr;
  /// The work that each of its works replaces, in order, or null.
  std::vector<const WorkIdentity*> earlier;
};

/// What came of reading a file.
struct FileOutcome {
  std::vector<persistence::SegmentId> works;
  /// The works are a copy of another repository's, and not the file's own.
  bool are_restored = false;
  /// It includes works that are stored already.
  bool repeats_works = false;
  Remarks remarks;
};

/// The files that others have included, by their names.
struct Inclusions {
  /// The files whose works are stored, and must not be again.
  std::set<std::string> holding_works;
  std::set<std::string> all;
};

/// What it has taken is undone unless it is committed. After an error it is fit only to be destroyed.
class RepositoryDestination final : public Destination {
public:
  RepositoryDestination(persistence::Repository& repository, const Request& request,
                        const StoredFiles& stored, const encodings::Encodings& encodings,
                        Inclusions& inclusions);

  /// `schema` is the repository's, under the names that the file's format knows.
  FileOutcome read(const PlannedFile& planned, const persistence::Schema& schema,
                   std::function<void(std::uintmax_t bytes)> progress);
  void commit() { import_.commit(); }

  const persistence::Schema& schema() const override { return *schema_; }
  persistence::Repository& repository() override { return repository_; }
  persistence::WorkWriter& begin_work(persistence::Settings settings) override;
  persistence::WorkWriter& restore_work(const persistence::NewWork& work) override;
  void end_work() override;
  void set_collection_attribute(persistence::AttributeId attribute, const persistence::Datum& value) override;
  void warn(std::size_t line, const std::string& message) override;
  void count_left_out(const std::string& where, std::size_t words) override;
  void count_wordless(persistence::TypeId type) override;
  void count(const Tally& tally, std::size_t number) override;
  bool include(const std::filesystem::path& file) override;

private:
  const WorkIdentity* earlier_version() const;
  bool holds_works(const std::filesystem::path& file) const;

  persistence::Repository& repository_;
  const Request& request_;
  const StoredFiles& stored_;
  const encodings::Encodings& encodings_;
  Inclusions& inclusions_;
  persistence::Import import_;
  /// Every file of a corpus may include the same few.
  std::map<std::string, std::string> fingerprints_;

  // These last for one file.
  const PlannedFile* planned_ = nullptr;
  const persistence::Schema* schema_ = nullptr;
  FileOutcome outcome_;

  // These last for one work.
  persistence::WorkWriter* writer_ = nullptr;
  std::string part_;
  std::set<std::string> includes_;
};

} // namespace manuzio::importers
