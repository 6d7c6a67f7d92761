// What one run knows of its conditions: which are settled by a code, and what each code gives.
#pragma once

#include "automaton.hpp"
#include "vector_loops.hpp"

#include <strings/strings.hpp>

#include <unordered_map>

namespace manuzio::matcher {

/// What a test says of a code. They are bits, so that a loop can gather which of them it has met.
namespace verdict {
inline constexpr std::uint8_t no = 0;
inline constexpr std::uint8_t yes = 1;
/// It fails, which matters only if the search comes to an object with the code.
inline constexpr std::uint8_t undecided = 2;
inline constexpr std::uint8_t untried = 4;
inline constexpr std::uint8_t no_such_code = 8;
} // namespace verdict

/// A verdict for each code, and one for all that lie past them.
class Verdicts {
public:
  Verdicts() = default;
  Verdicts(Code codes, std::uint8_t initial) : bytes_(std::size_t{codes} + 1 + padding, initial) {
    bytes_[codes] = verdict::no_such_code;
  }

  bool empty() const { return bytes_.empty(); }
  std::span<const std::uint8_t> all() const { return {bytes_.data(), bytes_.size() - padding}; }
  std::uint8_t operator[](Code code) const { return bytes_[std::min<std::size_t>(code, all().size() - 1)]; }
  void set(Code code, std::uint8_t given) { bytes_[code] = given; }

private:
  static constexpr std::size_t padding = 3;
  std::vector<std::uint8_t> bytes_;
};

/// A column of numbers that conditions read.
struct Source {
  TypeId family = 0;
  /// Null for a reference.
  const persistence::CodedColumn* column = nullptr;
  AttributeId attribute;
  Code codes = 0;
};

/// How one test is decided.
struct Decision {
  enum class By {
    /// The interpreter is asked about the objects.
    interpreter,
    /// By the code of `left`.
    verdicts,
    /// By the keys of the two codes, or by the codes themselves if there are no keys.
    keys,
    /// Each side is an object itself, or one that a source refers to.
    identity,
  };
  static constexpr std::size_t no_source = ~std::size_t{0};
  static constexpr std::uint32_t undecided_key = ~std::uint32_t{0};

  By by = By::interpreter;
  std::size_t left = no_source;
  std::size_t right = no_source;

  /// Empty until every code has been tried.
  Verdicts verdicts;
  /// If very few codes pass, or very few do not, those.
  std::optional<std::vector<Code>> few;
  bool is_inverted = false;
  /// The monads of the units that pass, if they are few, and whether they are so rare as to be leapt to.
  std::optional<std::vector<Monad>> postings;
  bool is_rare = false;
  bool has_weighed_postings = false;

  /// By code. Equal values have one key, a less value has a less key if that is asked, and nil has 0.
  std::vector<std::uint32_t> left_keys;
  std::vector<std::uint32_t> right_keys;
};

/// Threads share it between calls of `prepare`. Its functions all run on the interpreter's thread.
class Conditions {
public:
  Conditions(const Machine& machine, const strings::Strings& strings, const Automaton& automaton,
             const Row& row, Parameters parameters);

  Parameters parameters() const { return parameters_; }
  const Decision& operator[](const Test& test) const { return decisions_[test.id]; }
  const std::vector<Source>& sources() const { return sources_; }
  /// Whether no test would be left to the interpreter in a long search.
  bool suits_threads() const;

  /// Does what repays once `read` units have been read, or are sure to be, of `all` that may be. True if a
  /// test has gained postings.
  bool prepare(std::uint64_t read, std::uint64_t all);

  /// Gives a verdict to each of `codes` that is untried.
  void try_codes(const Test& test, Codes codes, Verdicts& verdicts) const;
  /// Decides a test that has no parts, on the objects of its operands; one that is absent has the segment 0.
  bool decide(const Test& test, std::span<const ObjectId> objects) const;

private:
  void plan(const Test& test);
  std::size_t source_of(const Feature& feature);
  std::size_t reference_of(const Feature& feature);
  std::size_t add_source(Source source);

  Value value(const Feature& feature, ObjectId object) const;
  Value value(const Feature& feature, Code code) const;
  std::uint8_t foresee(const Test& test, Code code) const;
  std::optional<std::vector<Code>> look_up(const Test& test) const;
  void tabulate(const Test& test, const std::optional<std::vector<Code>>& passing);
  bool read_postings(const Test& test, std::uint64_t units);
  void make_keys(const Test& test);

  const Machine& machine_;
  const strings::Strings& strings_;
  textual_objects::Connection& connection_;
  const Row& row_;
  std::vector<Value> parameters_;
  std::vector<const Test*> leaves_;
  std::vector<Decision> decisions_;
  std::vector<Source> sources_;
  /// The values that have been computed from codes.
  mutable std::map<const Feature*, std::unordered_map<Code, Value>> values_;
  mutable Allowance allowance_;
};

} // namespace manuzio::matcher
