// Checks a document against its DTD while it streams past.
#pragma once

#include <xml/xml.hpp>

#include <libxml/xmlregexp.h>

#include <set>

namespace manuzio::xml {

/// Whether a DTD says all that a document may hold. Many declare only entities, or are out of reach.
inline bool can_validate(const std::optional<Dtd>& dtd) {
  return dtd && dtd->is_complete && !dtd->elements.empty();
}

/// Passes events on, with the default attributes added, and throws at the first that breaks a DTD.
class Validator final : public Handler {
public:
  /// `dtd` is looked at only once the root starts. Unless it `can_validate`, everything passes.
  Validator(const std::optional<Dtd>& dtd, const encodings::Input& input, Handler& next)
      : dtd_(dtd), input_(input), next_(next) {}

  void start(const Tag& tag) override;
  void text(std::string_view characters, std::size_t line) override;
  void end() override;

private:
  using Automaton = std::unique_ptr<xmlRegexp, decltype(&xmlRegFreeRegexp)>;
  using Run = std::unique_ptr<xmlRegExecCtxt, decltype(&xmlRegFreeExecCtxt)>;
  struct Rule {
    const std::string& name;
    const ElementDeclaration& declaration;
    bool allows_text;
    /// Null if any element may be a child.
    Automaton children;
  };
  struct Open {
    const Rule& rule;
    std::size_t line;
    Run children;
  };

  const Rule& rule_for(const Tag& tag);
  void admit_child(const Tag& tag);
  void check(const Tag& tag, const Attribute& attribute, const ElementDeclaration& element);
  Error breach(std::size_t line, const std::string& what) const;

  const std::optional<Dtd>& dtd_;
  const encodings::Input& input_;
  Handler& next_;
  std::map<std::string_view, Rule> rules_;
  std::vector<Open> open_;
  std::set<std::string> identifiers_;
  std::vector<std::pair<std::string, std::size_t>> references_;
};

} // namespace manuzio::xml
