// What the checker knows of names, and where their values lie.
#pragma once

#include <manuzio/checker.hpp>
#include <manuzio/manifest.hpp>

#include <deque>

namespace manuzio {

/// The names in scope, and the frames of the closures being checked.
class Scopes {
public:
  struct Name {
    /// An `owner` stands for all its members.
    enum class Kind { variable, owner, type };

    Kind kind;
    Variable variable;
    // The members from here on are for the names of the library.
    const Manifest* bundle = nullptr;
    bool is_basic = false;
  };
  struct FrameLayout {
    Slot size = 0;
    /// Each captured variable's own access, and what gets it in the enclosing frame.
    Nodes captured;
    Nodes captures;
  };

  /// Visits the program's names from the newest on, until `visit` says it has found one.
  const Name* find(FunctionRef<bool(const Name&)> visit) const;
  /// What the library means by a name in `source`, or null.
  const Name* find_in_library(Name::Kind kind, std::string_view name, const Source* source) const;
  const Name* find_type(std::string_view name, const Source* source) const;
  /// Whether a program's own variable has this name.
  bool declares(std::string_view name) const;
  /// The node that gets `variable` in the frame at `depth`, capturing it on the way in.
  NodePtr reach(const Variable& variable, std::size_t depth);

  // Deques, since checking a member may load a bundle or bind a name while one is in hand.
  std::deque<Name> library;
  std::deque<Name> names;
  /// Confined code does not see the names before this one.
  std::size_t floor = 0;
  /// The first frame is the current sentence's.
  std::vector<FrameLayout> frames{1};
  std::deque<Value> globals;
};

} // namespace manuzio
