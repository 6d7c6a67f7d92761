// What a bundle declares of itself before any of its code runs.
#pragma once

#include <manuzio/error.hpp>

namespace manuzio {

/// What a `bundle.yaml` says. The kernel plans the whole language from these before any bundle's code runs.
struct Manifest {
  /// `strings`, or `strings >= 1.2`.
  struct Requirement {
    std::string name;
    std::string least_version;
  };
  /// The things that a bundle brings, by the key that lists them.
  enum class Offer {
    words,
    names,
    commands,
    repl_commands,
    options,
    formats,
    file_types,
    settings,
    keywords
  };
  static constexpr std::size_t offer_count = 9;

  std::string name;
  std::string version;
  std::string summary;
  std::vector<Requirement> required;
  /// Loaded before this one if they are enabled.
  std::vector<Requirement> optional;
  /// The bundles that it stands in for.
  std::vector<std::string> provides;
  /// It loads only when something that it offers is first met.
  bool lazy = false;
  /// `words` are keywords and symbols, where `0` stands for any digit; `names` are library functions and
  /// types. `keywords` are the rest of its keywords, such as `else`, which do not load it.
  std::vector<std::string> offers[offer_count];
  /// The manifest's own path. The library is `NAME.so` beside it.
  std::string file;
  /// For a bundle that is written in Manuzio and has no library: its file, from the manifest's folder.
  std::string source;
  /// It came with this release, so what a third party's bundle claims hides it.
  bool is_shipped = false;
  /// The bundles whose rules it may change, with those that they wrap in turn. It also requires them.
  std::vector<std::string> wrapped;

  const std::vector<std::string>& offered(Offer offer) const {
    return offers[static_cast<std::size_t>(offer)];
  }
  /// Whether that is its name, or one that it provides.
  bool answers_to(std::string_view bundle) const;
  bool wraps(const Manifest& other) const;
  /// Whether it takes the place of another bundle, whole or in part.
  bool is_stand_in() const { return !provides.empty() || !wrapped.empty(); }
};

/// How a bundle stands for a text. Of two that offer the same, the higher is meant.
enum class Standing { unseen, fallback, shipped, preferred };
/// A null source is a user's program.
Standing standing_of(const Manifest& bundle, const Source* source);

/// The error for using `item`, or the text at `span`, which a disabled bundle offers.
Error not_enabled(ErrorKind kind, std::string_view item, const Manifest& bundle);
Error not_enabled(ErrorKind kind, const Span& span, const Manifest& bundle);

} // namespace manuzio
