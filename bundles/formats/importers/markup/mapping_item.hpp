// The YAML of a mapping, with the line of each part for messages.
#pragma once

#include "path.hpp"

#include <encodings/encodings.hpp>

#include <yaml-cpp/yaml.h>

namespace manuzio::importers {

/// A node of the file. Asking it for what it is not is an ImportError at its line.
class MappingItem {
public:
  using Names = std::vector<std::string>;

  MappingItem(const YAML::Node& node, Place place) : node_(node), place_(std::move(place)) {}
  static MappingItem load(const std::filesystem::path& file, const encodings::Encodings& encodings);

  const Place& place() const { return place_; }
  bool is_table() const { return node_.IsMap(); }
  Error error(std::string message) const { return {ErrorKind::import, place_, std::move(message)}; }

  std::string text() const;
  bool truth() const;
  /// The index of its text among `words`. `what` names such a word in the message for any other.
  std::size_t choice(const Names& words, const std::string& what) const;

  // Each of these reads a list, or one item that stands for a list of itself.

  /// Names of elements, without their prefixes.
  Names names() const;
  /// Names of attributes, without their `@`.
  Names attribute_names() const;
  std::vector<Path> paths() const;
  /// Paths that lead down to elements.
  std::vector<Path> patterns() const;

  /// The keys and values of a table. Any key will do unless some are `known`.
  std::vector<std::pair<std::string, MappingItem>> entries(const Names& known = {}) const;
  /// A key of a table, to be read as a value is. This is that key's value.
  MappingItem key(const std::string& text) const { return {YAML::Node(text), place_}; }

private:
  std::vector<MappingItem> items() const;
  Place place_of(const YAML::Node& node) const;

  YAML::Node node_;
  Place place_;
};

} // namespace manuzio::importers
