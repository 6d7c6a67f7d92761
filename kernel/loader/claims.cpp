#include "loader/claims.hpp"

#include <algorithm>

namespace manuzio {

Standing standing_of(const Manifest& bundle, const Source* source) {
  if (bundle.is_shipped) {
    return Standing::shipped;
  }
  if (source == nullptr || source->outlook.others == Outlook::Others::preferred ||
      std::ranges::count(source->outlook.bundles, bundle.name) > 0) {
    return Standing::preferred;
  }
  // What a stand-in brings is all that there is in the place of a shipped bundle.
  return source->outlook.others == Outlook::Others::fallback || bundle.is_stand_in() ? Standing::fallback
                                                                                     : Standing::unseen;
}

Error rivalry(const std::string& what, const Manifest& earlier, const Manifest& later) {
  return Error(ErrorKind::config, "the bundles " + listed({earlier.name, later.name}) + " both claim " + what)
      .with_help(later.wrapped.empty() ? "disable one of them"
                                       : "disable one of them, or list " + code(earlier.name) +
                                             " under `wraps` in the manifest of " + code(later.name));
}

Error not_wrapped(const std::string& what, const Manifest& wrapper, const Manifest* owner) {
  return {ErrorKind::config, "the bundle " + code(wrapper.name) + " wraps " + what +
                                 (owner == nullptr ? ", which no bundle that it lists under `wraps` has"
                                                   : " of " + code(owner->name) +
                                                         ", which its manifest does not list under `wraps`")};
}

bool Claims::add(const std::string& what, const Manifest& bundle) {
  if (!bundle.wrapped.empty()) {
    std::erase_if(owners_,
                  [&](const auto& owner) { return owner.first == what && bundle.wraps(*owner.second); });
  }
  const auto [first, last] = owners_.equal_range(what);
  const bool is_hidden = first != last && bundle.is_shipped;
  for (auto owner = first; owner != last; ++owner) {
    settle(what, *owner->second, bundle);
  }
  owners_.emplace(what, &bundle);
  return !is_hidden;
}

void Claims::settle(const std::string& what, const Manifest& earlier, const Manifest& later) {
  if (&earlier == &later) {
    throw Error(ErrorKind::config, "the bundle " + code(later.name) + " brings " + what + " twice");
  }
  if (earlier.is_shipped == later.is_shipped) {
    throw rivalry(what, earlier, later);
  }
  hidings_.push_back(later.is_shipped ? Hiding{what, earlier.name, later.name}
                                      : Hiding{what, later.name, earlier.name});
}

} // namespace manuzio
