// The bundles that a configuration can reach, and which of them are enabled.
#pragma once

#include <manuzio/configuration.hpp>
#include <manuzio/error.hpp>
#include <manuzio/manifest.hpp>
#include <manuzio/spelling.hpp>

namespace manuzio {

/// Which bundles a configuration enables, and in what order. It is worked out from the manifests alone.
class Catalogue {
public:
  struct Match {
    const Manifest* bundle = nullptr;
    std::size_t length = 0;
  };

  explicit Catalogue(const Configuration& configuration);

  /// Each after those that it requires or can use, and otherwise by name.
  const std::vector<Manifest>& enabled() const { return enabled_; }
  /// Those of them that wrap others, in the same order.
  const std::vector<const Manifest*>& wrappers() const { return wrappers_; }
  const std::vector<Manifest>& disabled() const { return disabled_; }
  /// The enabled bundle that `asker` means by this name, or the one that stands in for it; else null.
  const Manifest* provider(std::string_view name, const Manifest& asker) const;
  /// Whether `bundle` cannot be enabled without the one of this name.
  bool depends_on(const Manifest& bundle, std::string_view other) const;
  /// Whether a shipped bundle that is enabled lists `word` among its words or names.
  bool ships(std::string_view word) const;
  const Manifest* find_disabled(Manifest::Offer offer, std::string_view item) const;
  /// The disabled bundle whose word or symbol `text` starts with, unless an enabled one has as good a claim.
  Match find_disabled_syntax(std::string_view text) const;

private:
  void find_wrappers();
  void check_settings(const Configuration& configuration) const;

  std::vector<Manifest> enabled_;
  std::vector<Manifest> disabled_;
  std::vector<const Manifest*> wrappers_;
};

bool offers(const Manifest& bundle, Manifest::Offer offer, std::string_view item);
bool lists(const std::vector<Manifest::Requirement>& requirements, std::string_view bundle);

/// Whether any of a bundle's words or names is in `text`. Those in comments count too, which only loads it
/// early.
bool is_mentioned(const Manifest& bundle, std::string_view text, const Spelling& spelling);

} // namespace manuzio
