// What the parser and the checker tell of their work, while a text is surveyed.
#pragma once

#include "typing/scopes.hpp"

#include <manuzio/survey.hpp>

#include <span>

namespace manuzio {

/// While it lives, its interpreter reports to it.
class Watcher {
public:
  /// What was known at one offset of the source.
  struct Probe {
    std::size_t offset = 0;
    /// The program's own, in the innermost expression there that was checked.
    TypeParts variables;
    TypeParts types;
    /// If a member was sought there: in what.
    Type owner;
  };

  Watcher(Interpreter& interpreter, const Source& source);
  Watcher(const Watcher&) = delete;
  ~Watcher();

  /// Parses the source, and checks those of its sentences that begin at or before the probe, or all.
  Survey survey();

  /// Those that have been read, of any source.
  std::span<Mention> within(const Span& span);

  // For the parser.
  void has_read(const Source& source, std::vector<Mention> mentions);

  // For the checker.
  Typed check(const Expression& expression);
  /// Gives the place where the expression being checked has the name, if it does.
  Span declares(Scopes::Name::Kind kind, const Variable& variable);
  void finds(const Scopes::Name& name, const Span& span);
  void finds_member(std::string_view label, const Span& span, Type type);
  void misses_member(const Span& label, Type owner);
  void uses(const Manifest& bundle, const Span& span);

  std::optional<Probe> probe;
  /// What the parser last failed to find, as its error says it.
  std::string expected;

private:
  void look_around();
  void check_sentences(const std::vector<ParsedSentence>& sentences,
                       FunctionRef<void(const Expression&)> check);
  void find_named_types(const Span& sentence);
  void find_declared_members();

  Interpreter& interpreter_;
  const Source& source_;
  Watcher* outer_;
  std::map<const Source*, std::vector<Mention>> mentions_;
  Span checking_;
  Survey survey_;
};

} // namespace manuzio
