// A query as it is written. No name in it has been looked up.
#pragma once

#include <matcher/pattern.hpp>

#include <optional>
#include <string>
#include <vector>

namespace manuzio::cql {

/// How deep brackets may nest, which bounds every recursion over a query.
inline constexpr std::size_t deepest_nesting = 100;
inline constexpr std::size_t most_elements = 1000;

struct Name {
  std::string text;
  Span span;
};

/// `%c`, `%d` and `%l`.
struct Flags {
  bool ignores_case = false;
  bool ignores_diacritics = false;
  bool is_literal = false;
};

/// What stands in square brackets, in a tag or after `::`, or a part of that.
struct Formula {
  enum class Kind {
    /// Of `parts`. A negation is "not any".
    all,
    any,
    negation,
    /// Of two `parts`.
    equal,
    unequal,
    less,
    at_most,
    contains,
    matches,
    /// `name`, or `owner.name`.
    reference,
    /// The function `name` of `parts`.
    call,
    /// These are in `name` too.
    string,
    number,
    variable,
  };

  Kind kind = Kind::all;
  Span span;
  std::vector<Formula> parts;
  Name name;
  std::optional<Name> owner;
  Flags flags;
  /// `not contains` and `not matches`.
  bool is_negated = false;
};

/// `10`, `s` or `2 s`, after `within` or `expand to`.
struct Extent {
  std::uint64_t count = 1;
  std::optional<Name> structure;
};

struct Element {
  enum class Kind {
    /// `[…]` and `[: … :]`.
    word,
    ahead,
    /// `<s …>`, `</s>` and `<s …/>`.
    opening,
    closing,
    structure,
    sequence,
    choice,
    repeat,

    // The rest cannot be part of a sequence.
    /// The first part is the head, a `word`. The others are its `dependant`s.
    tree,
    /// Its one part is a `word` or a `tree`, and its condition is on the relation.
    dependant,
    /// Of two parts. A `meet` has a window of `offsets`, or else an extent.
    meet,
    either,
    /// One part, and an extent or a condition.
    bounded,
    constrained,
    /// The first part's matches that lie within, or contain, one of the second's.
    within,
    containing,
  };

  Kind kind = Kind::word;
  Span span;
  std::vector<Element> parts;
  Formula condition;
  /// What `::` says of a word and those before it. Here its own labels mean the word itself.
  std::vector<Formula> constraints;
  /// `@` is the label `target`, and `@1` is `keyword`.
  std::vector<Name> labels;
  /// Of a tag.
  Name name;
  matcher::Interval counts;
  Extent extent;
  std::pair<std::int64_t, std::int64_t> offsets{1, 1};
  bool is_negated = false;
};

struct Expansion {
  Extent extent;
  bool goes_left = true;
  bool goes_right = true;
};

struct Query {
  /// From the first token to the closing brace.
  Span span;
  matcher::Strategy strategy = matcher::Strategy::standard;
  Element root;
  /// 0 for all.
  std::uint64_t cut = 0;
  std::optional<Expansion> expansion;
};

/// Reads up to and with the closing brace.
Query parse_query(const Span& text);

} // namespace manuzio::cql
