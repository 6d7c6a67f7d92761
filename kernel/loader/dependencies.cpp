#include "loader/dependencies.hpp"

#include "loader/manifests.hpp"

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/depth_first_search.hpp>

#include <algorithm>

namespace manuzio {
namespace {

/// The enabled bundles, as the steps of a configuration change them.
class Selection {
public:
  explicit Selection(const std::vector<Manifest>& available)
      : available_(available), enabled_(available.size()) {}

  void apply(const Configuration::Step& step) {
    // Stand-ins come last, so that the order of a list does not matter.
    for (const bool stands_in : {false, true}) {
      for (const Entry& name : step.enable) {
        if (const std::size_t index = index_of(name); available_[index].provides.empty() != stands_in) {
          enable(index, step);
        }
      }
    }
    for (const Entry& name : step.enable) {
      enable_requirements(index_of(name), step);
    }
    for (const Entry& name : step.disable) {
      enabled_[index_of(name)] = false;
    }
    for (const Entry& name : step.disable) {
      check_unneeded(name);
    }
  }

  bool is_enabled(std::size_t index) const { return enabled_[index]; }

  std::optional<std::size_t> provider(std::string_view name) const {
    for (std::size_t index = 0; index < available_.size(); ++index) {
      if (enabled_[index] && available_[index].answers_to(name)) {
        return index;
      }
    }
    return std::nullopt;
  }

private:
  std::size_t index_of(const Entry& name) const {
    const auto found = std::ranges::find(available_, name.text, &Manifest::name);
    if (found == available_.end()) {
      throw unknown_bundle(name, available_);
    }
    return static_cast<std::size_t>(found - available_.begin());
  }

  /// A bundle displaces the one that has its role, unless the same step asks for both.
  void enable(std::size_t index, const Configuration::Step& step) {
    const Manifest& bundle = available_[index];
    std::vector<std::string> roles = bundle.provides;
    roles.push_back(bundle.name);
    for (const std::string& role : roles) {
      if (const std::optional<std::size_t> other = provider(role); other && *other != index) {
        const std::string& rival = available_[*other].name;
        if (rival != role && std::ranges::find(step.enable, rival, &Entry::text) != step.enable.end()) {
          throw Error(ErrorKind::config, Place{bundle.file},
                      "the bundles " + listed({rival, bundle.name}) + " both provide " + code(role));
        }
        enabled_[*other] = false;
      }
    }
    enabled_[index] = true;
  }

  void enable_requirements(std::size_t index, const Configuration::Step& step) {
    const Manifest& bundle = available_[index];
    for (const Manifest::Requirement& requirement : bundle.required) {
      if (provider(requirement.name)) {
        continue;
      }
      if (std::ranges::find(available_, requirement.name, &Manifest::name) == available_.end()) {
        Error missing = unknown_bundle({requirement.name, Place{bundle.file}}, available_);
        missing.message =
            "the bundle " + code(bundle.name) + " requires " + code(requirement.name) + ", which is missing";
        throw missing;
      }
      const std::size_t required = index_of({requirement.name});
      enable(required, step);
      enable_requirements(required, step);
    }
  }

  void check_unneeded(const Entry& disabled) const {
    std::vector<std::string> dependants;
    for (std::size_t index = 0; index < available_.size(); ++index) {
      const auto is_lost = [&](const Manifest::Requirement& requirement) {
        return available_[index_of(disabled)].answers_to(requirement.name) && !provider(requirement.name);
      };
      if (enabled_[index] && std::ranges::any_of(available_[index].required, is_lost)) {
        dependants.push_back(available_[index].name);
      }
    }
    if (!dependants.empty()) {
      const bool is_one = dependants.size() == 1;
      throw Error(ErrorKind::config, disabled.place,
                  code(disabled.text) + " cannot be disabled, since " + listed(dependants) +
                      (is_one ? " requires it" : " require it"))
          .with_help(is_one ? "disable that too"
                            : "disable those too, or extend the variant `micro` with what you want");
    }
  }

  const std::vector<Manifest>& available_;
  std::vector<bool> enabled_;
};

/// An edge leads from a bundle to one that must load before it.
using Graph = boost::adjacency_list<boost::setS, boost::vecS, boost::directedS>;

/// A topological sort that knows its path, to show a cycle.
struct LoadOrder : boost::default_dfs_visitor {
  void discover_vertex(std::size_t index, const Graph& /*graph*/) const { path.push_back(index); }

  void finish_vertex(std::size_t index, const Graph& /*graph*/) const {
    path.pop_back();
    order.push_back(index);
  }

  void back_edge(Graph::edge_descriptor edge, const Graph& graph) const {
    const std::size_t start = boost::target(edge, graph);
    std::string cycle;
    for (auto step = std::ranges::find(path, start); step != path.end(); ++step) {
      cycle += bundles[*step].name + " -> ";
    }
    throw Error(ErrorKind::config, Place{bundles[start].file},
                "these bundles depend on each other in a cycle: " + cycle + bundles[start].name);
  }

  const std::vector<Manifest>& bundles;
  std::vector<std::size_t>& path;
  std::vector<std::size_t>& order;
};

void check_version(const Manifest& bundle, const Manifest::Requirement& requirement,
                   const Manifest& provider) {
  if (!is_at_least(provider.version, requirement.least_version)) {
    throw Error(ErrorKind::config, Place{bundle.file},
                "the bundle " + code(bundle.name) + " needs version " + requirement.least_version + " of " +
                    code(requirement.name) + ", and " + provider.file + " has " + provider.version);
  }
}

} // namespace

std::vector<std::size_t> resolve_dependencies(const std::vector<Manifest>& available,
                                              const std::vector<Configuration::Step>& steps) {
  Selection selection(available);
  for (const Configuration::Step& step : steps) {
    selection.apply(step);
  }

  Graph graph(available.size());
  for (std::size_t index = 0; index < available.size(); ++index) {
    const Manifest& bundle = available[index];
    if (!selection.is_enabled(index)) {
      continue;
    }
    for (const auto* requirements : {&bundle.required, &bundle.optional}) {
      for (const Manifest::Requirement& requirement : *requirements) {
        if (const std::optional<std::size_t> provider = selection.provider(requirement.name)) {
          check_version(bundle, requirement, available[*provider]);
          boost::add_edge(index, *provider, graph);
        } else if (requirements == &bundle.required) {
          throw Error(ErrorKind::config, Place{bundle.file},
                      "the bundle " + code(bundle.name) + " requires " + code(requirement.name) +
                          ", which is disabled");
        }
      }
    }
  }

  std::vector<std::size_t> path;
  std::vector<std::size_t> order;
  std::vector<boost::default_color_type> colours(available.size());
  if (!available.empty()) {
    boost::depth_first_search(graph, LoadOrder{{}, available, path, order}, colours.data());
  }
  std::erase_if(order, [&](std::size_t index) { return !selection.is_enabled(index); });
  return order;
}

Error unknown_bundle(const Entry& name, const std::vector<Manifest>& known) {
  std::vector<std::string> names;
  names.reserve(known.size());
  for (const Manifest& bundle : known) {
    names.push_back(bundle.name);
  }
  return Error(ErrorKind::config, name.place, "there is no bundle " + code(name.text))
      .with_nearest(name.text, names);
}

} // namespace manuzio
