// The files that a repository's works came from, and how each was read.
#pragma once

#include "found_file.hpp"
#include "request.hpp"

#include <deque>

namespace manuzio::importers {

/// The keys of a work's settings that the command itself writes. The others are those of `--set`.
namespace setting {
inline const std::string format = "format";
inline const std::string language = "language";
inline const std::string encoding = "encoding";
inline const std::string id(work_id_setting);
inline const std::string fingerprint = "fingerprint";
/// The name of the included file that held the work.
inline const std::string part = "part";
/// A line for each file that was included: its fingerprint, a space, and its path from the including file.
inline const std::string includes = "includes";
} // namespace setting

/// What a work is recognised by.
struct WorkIdentity {
  WorkIdentity(const persistence::Repository& repository, const persistence::Work& work);

  std::string value_of(const std::string& key) const;
  /// The name of the file in which its text stands.
  const std::string& origin() const { return part.empty() ? path : part; }

  persistence::SegmentId segment = 0;
  /// False for a work that was removed, or lost to a file that had been cut short.
  bool is_live = true;
  persistence::Settings settings;
  std::string path;
  std::string part;
  std::string id;
  std::string fingerprint;
};

struct StoredFile {
  bool is_live() const { return works.front().is_live; }

  std::string name;
  /// The live ones come first, in text order.
  std::vector<WorkIdentity> works;
  /// Nothing is at its path any more, since either it or the repository has moved.
  bool is_gone = false;
};

class StoredFiles {
public:
  /// None, for a repository that is yet to be made.
  StoredFiles() = default;
  StoredFiles(const persistence::Repository& repository, const Request& request);
  StoredFiles(const StoredFiles&) = delete;

  const std::deque<StoredFile>& all() const { return files_; }
  const StoredFile* named(const std::string& name) const;
  /// The files with this fingerprint that are gone, or whose works were removed.
  const std::vector<const StoredFile*>& missing_with(const std::string& fingerprint) const;
  bool has_missing() const { return !missing_.empty(); }

private:
  std::deque<StoredFile> files_;
  std::map<std::string, StoredFile*> by_name_;
  std::map<std::string, std::vector<const StoredFile*>> missing_;
};

/// What each work of a file keeps of how it was read.
persistence::Settings settings_of(const FoundFile& found);

/// Gives `file` the language, the encoding and the settings of its first import, where the user gave none.
void inherit_settings(SourceFile& file, const WorkIdentity& earlier, const ImportFormat* format);

/// The files that `stored` included, as they lie beside `path`, with the fingerprints that they had.
std::map<std::filesystem::path, std::string> includes_of(const StoredFile& stored,
                                                         const std::filesystem::path& path);

/// Whether reading `found` would give again what is stored.
bool is_unchanged(const FoundFile& found, const StoredFile& stored);

} // namespace manuzio::importers
