#pragma once

#include <manuzio/machine.hpp>
#include <manuzio/source.hpp>

#include <map>

namespace manuzio {

/// What a program may do outside itself. A host grants them.
enum class Capabilities : std::uint8_t {
  none = 0,
  output = 1,
  files = 2,
  /// Open or create a repository that the program names.
  open_storage = 4,
  write_storage = 8,
  all = 15,
};

constexpr Capabilities operator|(Capabilities a, Capabilities b) {
  return static_cast<Capabilities>(static_cast<unsigned>(a) | static_cast<unsigned>(b));
}
constexpr bool includes(Capabilities granted, Capabilities needed) {
  return (granted | needed) == granted;
}

/// A word of a configuration, and where it was written.
struct Entry {
  std::string text;
  Place place;
};

/// Which language to assemble, and what it may do.
struct Configuration {
  /// One file's choices, or the command line's. Each step overrules those before it.
  struct Step {
    std::vector<Entry> enable;
    std::vector<Entry> disable;
  };
  struct Setting {
    Entry bundle;
    Entry key;
    /// One for a scalar, and any number for a list. `place.file` is the file that relative paths start from.
    std::vector<Entry> values;
  };
  struct Keyword {
    /// As its bundle spells it.
    Entry standard;
    Entry spelling;
  };

  /// A shipped variant, or else a YAML file. Throws a ConfigError.
  static Configuration load(const std::string& variant_or_file);
  /// What `--config`, `--enable` and the kernel's other options ask for. It passes over all other arguments.
  static Configuration from_options(const std::vector<std::string>& arguments);

  std::vector<Step> steps;
  /// Searched before the user's folders and the shipped bundles.
  std::vector<std::string> bundle_path;
  std::vector<Setting> settings;
  Limits limits;
  /// The dialect of text that has no file type; empty for the bundles' own grammar.
  Entry dialect;
  Capabilities capabilities = Capabilities::all;
  /// The values of the options that bundles bring, by name without dashes. A flag's value is empty.
  std::map<std::string, std::vector<std::string>, std::less<>> options;
  /// Logs the loader's work, and the bundles', on standard error.
  bool verbose = false;
  /// A later spelling of a keyword overrules an earlier one.
  std::vector<Keyword> keywords;
  /// No file is written: what a program would write to one goes to its output.
  bool diverts_files = false;
};

/// The words of a line `#! --config pure`, with which a file may begin to say what language it is in.
std::vector<std::string> options_in(std::string_view text);
/// The names of a list such as `a,b`.
std::vector<Entry> bundles_in(std::string_view list);

// These read a limit, such as `30` or `200MiB`, or throw a ConfigError.
double parse_seconds(const Entry& time);
std::size_t parse_size(const Entry& size);

/// The shipped folder of variants and formats.
std::string configuration_folder();

} // namespace manuzio
