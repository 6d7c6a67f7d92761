// A work, as a repository hands it out.
#pragma once

#include <manuzio/persistence/object_table.hpp>

#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace manuzio::persistence {

class Store;

/// How a work was imported: its format, language, encoding and so on.
using Settings = std::map<std::string, std::string>;

/// A work's entry in the catalogue.
struct WorkEntry {
  SegmentId segment = 0;
  std::uint32_t work = 0;     ///< The same for all its revisions: the segment of the first.
  std::uint32_t revision = 1; ///< Counted from 1.
  std::uint32_t place = 0;    ///< Works stand in the order of `place`, then of `segment`.
  bool live = true;           ///< False once it has been replaced or retired.
  std::string path;           ///< Its file, from the repository's folder. Empty if it came from none.
};

/// One revision of one work: its share of the full text, and its objects.
class Work {
public:
  /// A work to be written, and one that is in the file.
  Work(Store& store, WorkEntry entry, const Settings& settings);
  Work(Store& store, WorkEntry entry, std::string_view sealed_manifest);

  const WorkEntry& entry() const { return entry_; }
  SegmentId segment() const { return entry_.segment; }
  const std::string& path() const { return entry_.path; }

  /// Its place among the live works, from 0.
  std::uint32_t rank() const { return rank_; }

  /// How many objects a family has here, the hidden ones included. It reads no table.
  Serial count(TypeId family) const;

  /// Whether `mark` has added to a family here. It reads no table either.
  bool has_marks(TypeId family) const;

  /// How many are not hidden.
  Serial shown(TypeId family) const { return has_marks(family) ? table(family).shown() : count(family); }

  /// True only if the family has one object here, which holds every unit. It reads no table either.
  bool is_filled_by(TypeId family) const;

  const ObjectTable& table(TypeId family) const {
    return family < tables_.size() && tables_[family] ? *tables_[family] : open_table(family);
  }

  /// In bytes.
  std::uint32_t text_size() const { return text_->size(); }
  std::string text(Range bytes) const;
  void append_text(Range bytes, std::string& out) const;
  char text_at(std::uint32_t byte) const { return (*text_)[byte]; }
  void read_text(Range bytes, const std::function<void(std::string_view)>& take) const;

  Settings settings() const;

  /// What the importer kept so as to write the work out again, or nothing.
  std::string extra() const;

  /// Throws unless every object lies within the units and the text. A checksum does not promise that, since a
  /// file may be forged; whoever indexes the text by the objects' ranges must ask first.
  void verify() const;

  // The rest is for the library, which hands out only constant works.
  ObjectTable& edit_table(TypeId family);
  ByteColumn& edit_text() { return *text_; }
  ByteColumn& edit_extra() { return *extra_; }
  void set_rank(std::uint32_t rank) { rank_ = rank; }
  void set_live(bool live) { entry_.live = live; }
  void set_path(std::string path) { entry_.path = std::move(path); }
  void set_setting(const std::string& name, const std::string& value);
  /// Deletes its text and objects. The cache must hold none of its chunks.
  void empty();
  bool is_emptied() const;
  void flush();
  void close_tables();
  void hide_marks_anew();

private:
  /// A table as the manifest describes it, until it is first used.
  struct Listing {
    TypeId family = 0;
    Serial count = 0;
    Serial imported = 0;
    Range description;
  };

  std::string_view listed_description(TypeId family) const;
  ObjectTable& open_table(TypeId family) const;
  void open_columns(std::uint32_t text_size, std::uint32_t extra_size);
  void read_manifest(std::string manifest);
  std::string manifest() const;

  Store& store_;
  WorkEntry entry_;
  std::uint32_t rank_ = 0;
  std::string manifest_;
  std::vector<Listing> listings_;
  std::uint64_t settings_checksum_ = 0;
  std::optional<ByteColumn> text_;
  std::optional<ByteColumn> extra_;
  mutable std::vector<std::unique_ptr<ObjectTable>> tables_;
};

} // namespace manuzio::persistence
