// How a bundle teaches `manuzio import` a new kind of file.
//
// List `importers` under `requires` or `optional` in the manifest: the command loads every such bundle.
#pragma once

#include <encodings/encodings.hpp>
#include <manuzio/configuration.hpp>
#include <manuzio/persistence/import.hpp>

#include <map>

namespace manuzio::importers {

/// A file to import, and what the user said about it.
struct SourceFile {
  /// For `Encodings::open` or `Xml::read`, and for `encodings::file_error`.
  encodings::Input input;
  /// Its first pages, decoded.
  std::string opening;
  /// Its path from the repository's folder, by which it is known.
  std::string name;
  /// That of `--language`, or nothing.
  std::string language;
  /// Those of `--set KEY=VALUE`.
  std::map<std::string, std::string, std::less<>> settings;
  /// The folder that the user named, or else the file's own, as a canonical path. The file may include what
  /// lies under it, and nothing else.
  std::filesystem::path folder;
  /// What `ImportFormat::join` found to be one source with it, itself included, in the order of reading.
  std::vector<std::filesystem::path> parts;
  /// What it is to be added to. Null if the repository is yet to be made.
  const persistence::Repository* repository = nullptr;
};

/// A kind of thing that the closing report counts, in a line such as
/// "12  words in `front`; `--set text=all` takes them".
struct Tally {
  enum class Kind { left_out, joined, guessed };

  Kind kind = Kind::left_out;
  /// What is counted. The report adds an `s` to it for any number but one.
  std::string noun;
  /// The rest of the phrase, which must suit one and many.
  std::string description;
  /// How the user gets these things in, or has them read otherwise.
  std::string remedy;

  friend auto operator<=>(const Tally&, const Tally&) = default;
};

/// What a format counts for each work whose language neither the file nor the user gave.
inline Tally assumed_english() {
  return {Tally::Kind::guessed, "work", "taken to be in English", "`--language CODE` names the language"};
}

/// The key under which `begin_work` takes a work's own id, such as its `xml:id`. A later import recognises
/// the work by it, wherever it has moved.
inline constexpr std::string_view work_id_setting = "id";

/// Where a format puts what it reads. The command sees to the transaction, the schema's constraints,
/// `--replace` and the report, and refuses a file that yields no unit.
class Destination {
public:
  virtual ~Destination() = default;

  /// The repository's schema. It has all that the format's has, but perhaps more and under other ids.
  virtual const persistence::Schema& schema() const = 0;
  /// For a format that holds more than works, such as annotations. A transaction that writes is open.
  virtual persistence::Repository& repository() = 0;

  /// The writer lasts until `end_work`. A file may hold any number of works.
  virtual persistence::WorkWriter& begin_work(persistence::Settings settings = {}) = 0;
  /// The same for a work that another repository held, and that keeps its path and settings from there.
  virtual persistence::WorkWriter& restore_work(const persistence::NewWork& work) = 0;
  virtual void end_work() = 0;
  /// It takes effect only if the attribute has no value yet.
  virtual void set_collection_attribute(persistence::AttributeId attribute,
                                        const persistence::Datum& value) = 0;

  // For the closing report.

  /// About a line of the file, or about all of it if that is 0. A message stands for a cause: it is shown
  /// once for the whole import, with its count and its first place.
  virtual void warn(std::size_t line, const std::string& message) = 0;
  /// Words that became no text. `where` completes "left out 12 words in …".
  virtual void count_left_out(const std::string& where, std::size_t words) = 0;
  /// Markup that would have made an object, had it held a word.
  virtual void count_wordless(persistence::TypeId type) = 0;
  /// Anything else that was left out, joined or guessed.
  virtual void count(const Tally& /*tally*/, std::size_t /*number*/ = 1) {}

  /// Says that the file being read includes `file`, which is then not read by itself. The answer is false if
  /// `file` holds whole works that are stored already, and it must then be skipped.
  virtual bool include(const std::filesystem::path& /*file*/) { return true; }
};

struct ImportFormat {
  /// What `--as` calls it.
  std::string name;
  /// Whether a file is in this format, to judge by its opening. What no format claims is plain text.
  std::function<bool(const SourceFile&)> recognises;
  /// The schema that a file needs. It is asked for before any file is read, and may itself read the file.
  std::function<std::shared_ptr<const persistence::Schema>(const SourceFile&)> schema;
  /// Whatever is wrong with the file is an ImportError with its line.
  std::function<void(const SourceFile&, Destination&)> read;
  /// The keys that it takes from `--set`.
  std::vector<std::string> settings;
  /// Whether a file that yields no unit is refused.
  bool needs_words = true;
  /// For a format whose source is a whole folder: whether this folder is one. If so, `schema` and `read` get
  /// it as their file's path, with no opening, and the files in it are not read by themselves.
  std::function<bool(const std::filesystem::path&)> recognises_folder;
  /// For a format whose source may come as several files. It is given all its files of one import, before
  /// `schema` is, and sets the `parts` of one file of each such source. The others are not read by
  /// themselves.
  std::function<void(const std::vector<SourceFile*>&)> join;
};

/// A work's extra is this and a language if all its words were found by that language's rules. An exporter
/// then need mark only those that `Importers::words_in` does not find again. No two of them share their text.
inline constexpr std::string_view segmented_as = "segmented as ";

/// That language, or nothing.
inline std::string segmentation_language(const std::string& extra) {
  return extra.starts_with(segmented_as) ? extra.substr(segmented_as.size()) : "";
}

/// Whether the files may be a stranger's, as they may be where the host grants no capability to use files.
/// Nothing outside a file's `folder` is then to be read for it, whatever the file or a setting names.
inline bool is_confined(const Configuration& configuration) {
  return !includes(configuration.capabilities, Capabilities::files);
}

/// One of the shipped schemas and mappings, such as `tei.yaml`.
inline std::filesystem::path shipped_format_file(const std::string& name) {
  return std::filesystem::path(configuration_folder()) / "formats" / name;
}

/// A stand-in must call a format's functions as `ImportFormat` describes, and store only text in NFC.
class Importers {
public:
  static constexpr std::string_view bundle = "importers";
  virtual ~Importers() = default;

  /// Two formats of one name are a ConfigError.
  virtual void add(ImportFormat format) = 0;
  /// The schema that a file declares. Each file is read once.
  virtual std::shared_ptr<const persistence::Schema> schema_in(const std::filesystem::path& file) = 0;
  /// `text` in NFC, as a repository holds it.
  virtual std::string normalised(std::string_view text) const = 0;

  /// The bytes of each word of running text in NFC, and of each sentence, by the rules of a language.
  virtual std::vector<persistence::Range> words_in(std::string_view /*text*/,
                                                   std::string_view /*language*/) const {
    return {};
  }
  virtual std::vector<persistence::Range> sentences_in(std::string_view /*text*/,
                                                       std::string_view /*language*/) const {
    return {};
  }

  /// Is told, ten times a second at most, what share of its bytes an import has read and which file it is in.
  using ProgressObserver = std::function<void(double share, const std::filesystem::path& file)>;
  /// For a host that shows progress in its own way, in place of the line on a terminal.
  virtual void on_progress(const ProgressObserver& /*observe*/) {}
};

} // namespace manuzio::importers
