// Catches a misspelt tag while a program is checked.
#pragma once

#include <manuzio/bundle.hpp>
#include <manuzio/persistence/schema.hpp>

#include <map>

namespace manuzio::textual_objects {

/// Finds the comparisons of a tag with a string that it can never be. A tag's type is plain `String`, so this
/// follows the value itself, from the node that reads it through names, sequences and queries.
class TagChecker {
public:
  /// The node gives tags of `attribute`: alone or in a sequence, and in the field `field` if that is named.
  void note(const NodePtr& node, const persistence::Attribute& attribute, std::string field);

  /// Throws a SemanticError at the first such string.
  void check(const NodePtr& sentence);

private:
  struct Origin {
    std::shared_ptr<const persistence::Attribute> attribute; ///< Null for a node that gives no tags.
    std::string field;
  };
  using Slots = std::map<Slot, Origin>;

  Origin visit(const NodePtr& node, Slots& slots);
  Origin known(const NodePtr& node) const;

  std::map<std::weak_ptr<const Node>, Origin, std::owner_less<>> origins_;
};

} // namespace manuzio::textual_objects
