#pragma once

#include <manuzio/checker.hpp>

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
  };
  struct FrameLayout {
    Slot size = 0;
    /// Each captured variable's own access, and what gets it in the enclosing frame.
    Nodes captured;
    Nodes captures;
  };

  /// Visits the names in scope from the newest on, until `visit` says it has found one.
  const Name* find(FunctionRef<bool(const Name&)> visit) const;
  /// Whether a program's own variable has this name.
  bool declares(std::string_view name) const;
  /// The node that gets `variable` in the frame at `depth`, capturing it on the way in.
  NodePtr reach(const Variable& variable, std::size_t depth);

  // Deques, since checking a member may load a bundle or bind a name while one is in hand.
  std::deque<Name> library;
  std::deque<Name> names;
  /// Confined code does not see the names before this one.
  std::size_t floor = 0;
  /// The first is the current sentence's.
  std::vector<FrameLayout> frames{1};
  std::deque<Value> globals;
};

} // namespace manuzio
