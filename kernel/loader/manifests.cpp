#include "loader/manifests.hpp"

#include "loader/files.hpp"
#include "loader/manifest_index.hpp"
#include "loader/yaml_file.hpp"
#include "syntax/text.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <filesystem>
#include <functional>
#include <map>

namespace manuzio {
namespace {

/// The keys of a manifest's lists, in the order of `Manifest::Offer`.
constexpr std::array<std::string_view, Manifest::offer_count> offer_keys{
    "words",   "names",      "commands", "repl_commands", "options",
    "formats", "file_types", "settings", "keywords"};

/// The numbers of a version without its trailing zeros, or nothing if it is no version.
std::optional<std::vector<unsigned>> version_numbers(std::string_view version) {
  std::vector<unsigned> numbers;
  for (const char *next = version.data(), *end = next + version.size();; ++next) {
    const auto [rest, fault] = std::from_chars(next, end, numbers.emplace_back());
    if (fault != std::errc() || (rest != end && *rest != '.')) {
      return std::nullopt;
    }
    next = rest;
    if (next == end) {
      break;
    }
  }
  while (!numbers.empty() && numbers.back() == 0) {
    numbers.pop_back();
  }
  return numbers;
}

std::string checked_name(const Entry& name) {
  std::string plain = name.text;
  std::ranges::replace(plain, '-', '_');
  if (plain.empty() || word_length(plain) != plain.size()) {
    throw Error(ErrorKind::config, name.place, code(name.text) + " cannot be the name of a bundle");
  }
  return name.text;
}

std::string checked_version(const Entry& version) {
  if (!version_numbers(version.text)) {
    throw Error(ErrorKind::config, version.place,
                "expected a version such as `1.2.0`, found " + code(version.text));
  }
  return version.text;
}

Manifest::Requirement requirement_of(Entry entry) {
  std::erase(entry.text, ' ');
  const std::size_t sign = entry.text.find(">=");
  return {checked_name({entry.text.substr(0, sign), entry.place}),
          sign == std::string::npos ? "" : checked_version({entry.text.substr(sign + 2), entry.place})};
}

/// The text of each manifest, by its file.
using ManifestTexts = std::map<std::string, std::string>;

/// A folder is one bundle, or holds a folder for each.
void add_manifests(const std::filesystem::path& folder, ManifestTexts& texts) {
  std::error_code fault;
  const std::filesystem::path real = std::filesystem::canonical(folder, fault);
  if (fault) {
    return;
  }
  const auto add = [&](const std::filesystem::path& parent) {
    const std::string path = parent.native() + "/bundle.yaml";
    if (const OpenFile file(path); file || std::filesystem::exists(path, fault)) {
      texts.emplace(path, file ? file.read_all(ErrorKind::config) : read_file(path, ErrorKind::config));
    }
  };
  add(real);
  for (const std::filesystem::directory_entry& entry : std::filesystem::directory_iterator(real, fault)) {
    add(entry.path());
  }
}

} // namespace

Manifest read_manifest(const std::string& path) {
  std::vector<std::string> keys(offer_keys.begin(), offer_keys.end());
  keys.insert(keys.end(),
              {"name", "version", "summary", "requires", "optional", "provides", "wraps", "lazy", "source"});
  const YamlFile file(path);
  Manifest manifest{.file = path};
  file.each(file.root(), keys, [&](const Entry& key, const YAML::Node& value) {
    if (key.text == "name") {
      manifest.name = checked_name(file.scalar(key, value));
    } else if (key.text == "version") {
      manifest.version = checked_version(file.scalar(key, value));
    } else if (key.text == "summary") {
      manifest.summary = file.scalar(key, value).text;
    } else if (key.text == "source") {
      manifest.source = file.scalar(key, value).text;
    } else if (key.text == "lazy") {
      if (!YAML::convert<bool>::decode(value, manifest.lazy)) {
        throw Error(ErrorKind::config, key.place, "`lazy` is `true` or `false`");
      }
    } else {
      const auto offer = static_cast<std::size_t>(std::ranges::find(keys, key.text) - keys.begin());
      for (Entry& item : file.scalars(key, value)) {
        if (offer < Manifest::offer_count) {
          manifest.offers[offer].push_back(std::move(item.text));
        } else if (key.text == "provides") {
          manifest.provides.push_back(checked_name(item));
        } else if (key.text == "wraps") {
          manifest.wrapped.push_back(manifest.required.emplace_back(requirement_of(item)).name);
        } else {
          (key.text == "requires" ? manifest.required : manifest.optional).push_back(requirement_of(item));
        }
      }
    }
  });
  if (manifest.name.empty() || manifest.version.empty()) {
    throw Error(ErrorKind::config, Place{path}, "a manifest needs a `name` and a `version`");
  }
  return manifest;
}

std::string_view key_of(Manifest::Offer offer) {
  return offer_keys.at(static_cast<std::size_t>(offer));
}

Place place_in_manifest(const Manifest& bundle, std::string_view key, std::string_view item) {
  const YamlFile file(bundle.file);
  Place place{bundle.file};
  file.each(file.root(), {}, [&](const Entry& written, const YAML::Node& value) {
    if (written.text == key) {
      const std::vector<Entry> items = file.scalars(written, value);
      const auto found = std::ranges::find(items, item, &Entry::text);
      place = found != items.end() ? found->place : written.place;
    }
  });
  return place;
}

bool Manifest::answers_to(std::string_view bundle) const {
  return name == bundle || std::ranges::find(provides, bundle) != provides.end();
}

bool Manifest::wraps(const Manifest& other) const {
  return &other != this && std::ranges::any_of(wrapped, std::bind_front(&Manifest::answers_to, &other));
}

bool is_at_least(std::string_view version, std::string_view least) {
  return version_numbers(version) >= version_numbers(least);
}

std::vector<Manifest> find_manifests(const Configuration& configuration) {
  ManifestTexts files;
  for (const std::string& folder : configuration.bundle_path) {
    if (std::error_code ignored; !std::filesystem::is_directory(folder, ignored)) {
      throw Error(ErrorKind::config, "the bundle path " + code(folder) + " is not a folder");
    }
    add_manifests(folder, files);
  }
  for (const std::string& folder : user_bundle_folders()) {
    add_manifests(folder, files);
  }
  const std::string shipped_folder = shipped_bundle_folder();
  ManifestTexts installed;
  add_manifests(shipped_folder, installed);
  std::erase_if(files, [&](const auto& file) { return installed.contains(file.first); });

  const ManifestIndex index(shipped_folder + ".index");
  std::vector<Manifest> manifests;
  manifests.reserve(files.size() + installed.size());
  for (const auto& [file, text] : files) {
    // Another build of an installed bundle, with the very same manifest, takes its place.
    const auto has_same_text = [&wanted = text](const auto& other) { return other.second == wanted; };
    const bool is_rebuilt = std::erase_if(installed, has_same_text) > 0;
    Manifest& manifest = manifests.emplace_back(index.read(file, text));
    manifest.is_shipped = is_rebuilt && index.is_shipped(manifest.name);
  }
  for (const auto& [file, text] : installed) {
    Manifest& manifest = manifests.emplace_back(index.read(file, text));
    manifest.is_shipped = index.is_shipped(manifest.name);
  }

  const auto identity = [](const Manifest& bundle) { return std::tie(bundle.name, bundle.is_shipped); };
  // The shipped ones come in order, and to move them all is a thirtieth of a start.
  if (!std::ranges::is_sorted(manifests, {}, identity)) {
    std::ranges::stable_sort(manifests, {}, identity);
  }
  if (const auto twin = std::ranges::adjacent_find(manifests, {}, identity); twin != manifests.end()) {
    throw Error(ErrorKind::config, Place{twin->file}, "two bundles are named " + code(twin->name))
        .with_note("the other is " + twin[1].file)
        .with_help("to stand in for a bundle, take another name and list it under `provides`");
  }
  return manifests;
}

} // namespace manuzio
