// Reads a configuration from its YAML file, and from those that it extends.

#include "loader/manifest_index.hpp"
#include "loader/yaml_file.hpp"

#include <boost/algorithm/string/case_conv.hpp>

#include <algorithm>
#include <charconv>
#include <filesystem>

namespace manuzio {
namespace {

namespace fs = std::filesystem;

/// A path as a file gives it: from the file's own folder, or from the home folder after `~/`.
fs::path resolve_path(const Entry& path) {
  const char* home = std::getenv("HOME");
  if (path.text.starts_with("~/") && home != nullptr) {
    return fs::path(home) / path.text.substr(2);
  }
  return fs::path(path.place.file).parent_path() / path.text;
}

fs::path find_variant(const Entry& name) {
  std::error_code ignored;
  fs::path shipped = fs::path(configuration_folder()) / (name.text + ".yaml");
  if (name.text.find('/') == std::string::npos && fs::exists(shipped, ignored)) {
    return shipped;
  }
  if (fs::path file = resolve_path(name); fs::exists(file, ignored)) {
    return file;
  }
  std::vector<std::string> variants;
  for (const fs::directory_entry& file : fs::directory_iterator(configuration_folder(), ignored)) {
    if (file.path().extension() == ".yaml") {
      variants.push_back(file.path().stem());
    }
  }
  std::ranges::sort(variants);
  throw Error(ErrorKind::config, name.place, "there is no variant or file " + code(name.text))
      .with_help("the variants are " + listed(variants))
      .with_nearest(name.text, variants);
}

/// The positive number that `entry` starts with, and what follows it.
std::pair<double, std::string> leading_number(const Entry& entry) {
  double number = 0;
  const char* end = entry.text.data() + entry.text.size();
  const auto [rest, fault] = std::from_chars(entry.text.data(), end, number);
  return {fault == std::errc() && number > 0 && number < 1e18 ? number : 0, std::string(rest, end)};
}

void read_limits(const YamlFile& file, const YAML::Node& map, Limits& limits) {
  file.each(map, {"time", "memory"}, [&](const Entry& key, const YAML::Node& value) {
    if (key.text == "time") {
      limits.seconds = parse_seconds(file.scalar(key, value));
    } else {
      limits.bytes = parse_size(file.scalar(key, value));
    }
  });
}

/// `chain` holds the files that extend this one.
Configuration read_variant(const Entry& name, std::vector<fs::path> chain) {
  const fs::path path = find_variant(name);
  if (std::ranges::any_of(chain, [&](const fs::path& other) { return fs::equivalent(other, path); })) {
    throw Error(ErrorKind::config, name.place, code(name.text) + " extends itself");
  }
  chain.push_back(path);
  Configuration configuration;
  if (std::optional<std::vector<Entry>> enabled = read_indexed_variant(path)) {
    configuration.steps.push_back({std::move(*enabled)});
    return configuration;
  }

  const YamlFile file(path);
  const std::vector<std::string> keys{"extends",  "enable", "disable", "bundle_path",
                                      "settings", "limits", "dialect", "keywords"};
  file.each(file.root(), keys, [&](const Entry& key, const YAML::Node& value) {
    if (key.text == "extends") {
      configuration = read_variant(file.scalar(key, value), chain);
    }
  });
  Configuration::Step& step = configuration.steps.emplace_back();
  file.each(file.root(), keys, [&](const Entry& key, const YAML::Node& value) {
    if (key.text == "enable" || key.text == "disable") {
      (key.text == "enable" ? step.enable : step.disable) = file.scalars(key, value);
    } else if (key.text == "bundle_path") {
      for (const Entry& folder : file.scalars(key, value)) {
        configuration.bundle_path.push_back(resolve_path(folder));
      }
    } else if (key.text == "settings") {
      file.each(value, {}, [&](const Entry& bundle, const YAML::Node& settings) {
        file.each(settings, {}, [&](const Entry& setting, const YAML::Node& values) {
          configuration.settings.push_back({bundle, setting, file.scalars(setting, values)});
        });
      });
    } else if (key.text == "limits") {
      read_limits(file, value, configuration.limits);
    } else if (key.text == "dialect") {
      configuration.dialect = file.scalar(key, value);
    } else if (key.text == "keywords") {
      file.each(value, {}, [&](const Entry& standard, const YAML::Node& spelling) {
        configuration.keywords.push_back({standard, file.scalar(standard, spelling)});
      });
    }
  });
  return configuration;
}

} // namespace

Configuration Configuration::load(const std::string& variant_or_file) {
  return read_variant({variant_or_file}, {});
}

double parse_seconds(const Entry& time) {
  const auto [seconds, unit] = leading_number(time);
  if (seconds == 0 || (!unit.empty() && unit != "s")) {
    throw Error(ErrorKind::config, time.place,
                "expected a number of seconds above 0, found " + code(time.text));
  }
  return seconds;
}

std::size_t parse_size(const Entry& size) {
  auto [number, unit] = leading_number(size);
  std::erase(unit, ' ');
  boost::to_lower(unit);
  const std::size_t power = unit.empty() ? 0 : std::string_view("kmgt").find(unit.front()) + 1;
  const std::string suffix = unit.substr(power > 0 ? 1 : 0);
  for (std::size_t i = 0; i < power; ++i) {
    number *= suffix == "b" ? 1000 : 1024;
  }
  const bool has_known_unit = suffix.empty() || suffix == "b" || (suffix == "ib" && power > 0);
  if (number < 1 || number > 1e18 || !has_known_unit) {
    throw Error(ErrorKind::config, size.place,
                "expected a size such as `500MiB` or `2GB`, found " + code(size.text));
  }
  return static_cast<std::size_t>(number);
}

} // namespace manuzio
