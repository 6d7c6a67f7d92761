// Reads the YAML of manifests and configurations.
#pragma once

#include <manuzio/configuration.hpp>
#include <manuzio/error.hpp>

#include <yaml-cpp/yaml.h>

namespace manuzio {

/// A YAML file whose every fault is a ConfigError with a place.
class YamlFile {
public:
  using EntryReader = FunctionRef<void(const Entry& key, const YAML::Node& value)>;

  explicit YamlFile(const std::string& path);

  const YAML::Node& root() const { return root_; }
  /// Reads each entry of a map, which may be absent. If there are `keys`, no other is allowed.
  void each(const YAML::Node& map, const std::vector<std::string>& keys, EntryReader read) const;
  Entry scalar(const Entry& key, const YAML::Node& value) const;
  /// A list of scalars, or one alone.
  std::vector<Entry> scalars(const Entry& key, const YAML::Node& value) const;

private:
  Place place_of(const YAML::Mark& mark, std::size_t width) const;

  Source source_;
  YAML::Node root_;
};

} // namespace manuzio
