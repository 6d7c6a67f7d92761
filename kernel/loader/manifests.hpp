#pragma once

#include <manuzio/configuration.hpp>
#include <manuzio/manifest.hpp>

namespace manuzio {

Manifest read_manifest(const std::string& path);

/// The manifests of all the bundles that a configuration can reach, by name. Two of one name are a
/// ConfigError.
std::vector<Manifest> find_manifests(const Configuration& configuration);

/// Versions are numbers parted by points.
bool is_at_least(std::string_view version, std::string_view least);

} // namespace manuzio
