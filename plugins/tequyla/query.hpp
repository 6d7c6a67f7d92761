// A parsed query. Each variable is a numbered slot, so nothing is looked up by name afterwards.
#pragma once

#include <manuzio/expression.hpp>

#include <algorithm>
#include <deque>
#include <variant>

namespace manuzio::tequyla {

struct Query;
using Queries = std::vector<const Query*>;

/// `a, b`, and `()`.
struct Concatenation {
  Queries parts;
};

struct Literal {
  std::string text;
  bool is_number = false;
};

/// `name(attribute = value)[content]`.
struct Constructor {
  std::string name;
  std::vector<std::pair<std::string, const Query*>> attributes;
  const Query* content = nullptr;
};

/// `from x in source where condition select body`, or with `=` if it does not iterate.
struct Binding {
  std::size_t slot = 0;
  bool iterates = false;
  const Query* source = nullptr;
  const Query* condition = nullptr;
  const Query* body = nullptr;
};

struct Reference {
  std::size_t slot = 0;
};

/// `source/a`, `source//@b`, `source/(a + b)`.
struct Step {
  const Query* source = nullptr;
  bool is_deep = false;
  bool selects_attributes = false;
  std::vector<std::string_view> labels;

  bool accepts(std::string_view name) const {
    return std::ranges::any_of(labels, [&](std::string_view label) {
      return label == name || (label == "*" && name != "xmlns" && !name.starts_with("xmlns:"));
    });
  }
};

/// `source/(a/b + @c)`. Each branch is a path from `slot`, which holds the source.
struct Alternatives {
  const Query* source = nullptr;
  std::size_t slot = 0;
  Queries branches;
};

/// `source[1, 3-5]`. Directly after a step, positions count among the children of each parent.
struct Positions {
  const Query* source = nullptr;
  std::vector<std::pair<std::size_t, std::size_t>> ranges;
  bool among_siblings = false;
};

/// `source[condition]`, with each item in `slot` in turn.
struct Filter {
  const Query* source = nullptr;
  std::size_t slot = 0;
  const Query* condition = nullptr;
};

/// `source.value()` and its like.
struct Extraction {
  enum class Function { value, textof, prefix, local, text, line };

  const Query* source = nullptr;
  Function function = Function::value;
};

/// `count(source)`.
struct Counting {
  const Query* source = nullptr;
};

/// `case-sensitive $"w"?"ve"$`, whose strings may have to be computed.
struct PatternSyntax {
  enum class Wildcard { one, any };

  std::vector<std::variant<const Query*, Wildcard>> parts;
  bool is_case_sensitive = false;
  bool starts_word = false;
  bool ends_word = false;
};

/// `source contains p union contains-start q`.
struct Search {
  struct Term {
    PatternSyntax pattern;
    bool only_starts_inside = false;
  };

  const Query* source = nullptr;
  std::vector<Term> terms;
};

// Conditions. Where one is wanted, a path or a search holds unless it is empty.

/// `and`, `or`, `not`.
struct Logic {
  enum class Holding { all, some, none };

  Holding holding = Holding::all;
  Queries operands;
};

/// `exists` and `times` are comparisons too, of a count.
struct Comparison {
  const Query* left = nullptr;
  std::string_view symbol;
  const Query* right = nullptr;
};

/// `before(subject, neighbour, distance)` and its like.
struct Proximity {
  /// Where the neighbour must be.
  struct Relation {
    bool later = false;
    bool earlier = false;
    bool by_characters = false;
    bool is_exact = false;
  };

  Relation relation;
  const Query* subject = nullptr;
  PatternSyntax neighbour;
  const Query* distance = nullptr;
};

struct Query {
  using Form = std::variant<Concatenation, Literal, Constructor, Binding, Reference, Step, Alternatives,
                            Positions, Filter, Extraction, Counting, Search, Logic, Comparison, Proximity>;

  Span span;
  Form form;

  template <class T>
  const T* as() const {
    return std::get_if<T>(&form);
  }
  bool is_condition() const {
    return as<Logic>() != nullptr || as<Comparison>() != nullptr || as<Proximity>() != nullptr;
  }
};

/// A whole query, and what must be in its slots before it starts.
struct Program {
  /// A string or an integer of the surrounding Manuzio program.
  struct Parameter {
    std::size_t slot = 0;
    NodePtr node;
    bool is_number = false;
  };
  /// `document(name)`, or `documents(name)` if the name has wildcards.
  struct Opening {
    std::size_t slot = 0;
    /// A literal, or a reference to a parameter.
    const Query* name = nullptr;
    bool has_wildcards = false;
  };

  /// Owns every part, so that no destructor recurses.
  std::deque<Query> parts;
  const Query* root = nullptr;
  std::size_t slot_count = 0;
  std::vector<Parameter> parameters;
  std::vector<Opening> openings;
};

} // namespace manuzio::tequyla
