// Whose word it is, where two bundles bring the same one.
#pragma once

#include <manuzio/extensions.hpp>
#include <manuzio/manifest.hpp>

#include <map>

namespace manuzio {

/// What only one shipped bundle may have, and only one third party's.
class Claims {
public:
  explicit Claims(std::deque<Hiding>& hidings) : hidings_(hidings) {}

  /// False if `what`, such as "the subcommand `import`", is hidden already. A wrapper takes it over from a
  /// bundle that it wraps.
  bool add(const std::string& what, const Manifest& bundle);
  /// Records which of two hides the other, or throws a ConfigError if neither can.
  void settle(const std::string& what, const Manifest& earlier, const Manifest& later);

private:
  std::multimap<std::string, const Manifest*> owners_;
  std::deque<Hiding>& hidings_;
};

/// The ConfigError for two bundles that want one thing.
Error rivalry(const std::string& what, const Manifest& earlier, const Manifest& later);
/// The same for a wrapper that asks for what no bundle that it wraps has. `owner` has it, unless that is
/// null.
Error not_wrapped(const std::string& what, const Manifest& wrapper, const Manifest* owner);

} // namespace manuzio
