// Whether a string is what a query asks for: a regexp on the whole of it, under CQP's flags.
#pragma once

#include "syntax.hpp"
#include "used_bundles.hpp"

#include <set>

namespace manuzio::cql {

/// What is tested in place of an attribute that is not set.
inline constexpr std::string_view nil_text = "_";

std::string without_diacritics(std::string_view text);
/// The members of a set such as `Case=Nom|Number=Sing`, which may have a bar at each end too.
std::vector<std::string_view> members_of(std::string_view set);

class TextPattern {
public:
  /// A string passes if it matches one of `patterns`. With `contains` or `matches` it is a set, of which some
  /// member must, or each. A bad regexp is a SyntaxError at `span`.
  TextPattern(const UsedBundles& bundles, const std::vector<std::string>& patterns, Flags flags,
              Formula::Kind kind, const Span& span);

  bool passes(std::string_view text) const;
  bool is_of_sets() const { return kind_ != Formula::Kind::equal; }
  /// All the strings that match, or null if there is no such list. Of a set they are members.
  const std::set<std::string, std::less<>>* literals() const {
    return regexps_.empty() && !flags_.ignores_diacritics ? &literals_ : nullptr;
  }

private:
  bool matches(std::string_view text) const;

  Flags flags_;
  Formula::Kind kind_;
  std::set<std::string, std::less<>> literals_;
  std::vector<Value> regexps_;
};

} // namespace manuzio::cql
