// The one search for patterns of textual objects, which notations share. Link `manuzio::persistence` too.
#pragma once

#include <batches/batches.hpp>
#include <matcher/pattern.hpp>

namespace manuzio::matcher {

/// Some objects to search, each by itself. With `is_whole` they are units, and are searched as one text.
struct Text {
  persistence::Repetition objects;
  bool is_whole = false;
};

/// What a step with a label has matched.
struct Matched {
  const Step* step = nullptr;
  /// Of a gap, the segment is 0.
  ObjectId object;
  /// From its first monad to its last, counted from 0.
  persistence::Stretch span;
};

/// One match, while it is being given.
class Match {
public:
  virtual ~Match() = default;

  /// In the order in which they were matched, the outer before the inner.
  virtual std::span<const Matched> objects() const = 0;
  /// Gives each match of the steps inside the object at `index`, for a step that `needs_one`. Meanwhile
  /// `objects` has them at its end.
  virtual void each_inside(std::size_t index, FunctionRef<void()> visit) = 0;

  /// Of one of the objects: its monads, in order, and for a gap its units.
  virtual std::vector<persistence::Stretch> monads(const Matched& object) const = 0;
  virtual persistence::Repetition units(const Matched& gap) const = 0;
};

/// One thread's way to ask a program about one stretch of text after another.
class Probe {
public:
  virtual ~Probe() = default;

  /// The matches if these units were all the scope, with every output. False if `take` stopped it.
  virtual bool read(persistence::SegmentId segment, persistence::Range units,
                    FunctionRef<bool(const batches::Batch&)> take) = 0;
  /// For a pattern that is one `check`: whether it holds when each label has that unit, or `no_object`.
  virtual bool holds(persistence::SegmentId segment, std::span<const persistence::Serial> labels) = 0;
};

/// A program with its parameters. It lasts until the sentence writes or ends.
class Run {
public:
  virtual ~Run() = default;

  /// Says about how many units the probes will read, before any is made, so that work that repays is done.
  virtual void expect(std::uint64_t units) = 0;
  /// Called on the interpreter's thread.
  virtual std::unique_ptr<Probe> probe(batches::Crew& crew) = 0;

  /// For `Strategy::every`. False if `consume` stopped it.
  virtual bool each(std::span<const Text> scope, FunctionRef<bool(Match&)> consume) = 0;
};

/// A pattern that is ready to be run any number of times.
class Program {
public:
  virtual ~Program() = default;

  virtual const Pattern& pattern() const = 0;

  // Each of these is one run. `scope` is the collection, an object, a repetition, or sequences of those.

  /// Gives the value of each match. False if `consume` stopped it.
  virtual bool produce(const Value& scope, Parameters parameters, sequences::Consumer consume) const = 0;
  virtual std::size_t count(const Value& scope, Parameters parameters) const = 0;

  /// The matches in batches, with a field for each output. Its readers may need `Crew::interpret`. It keeps a
  /// copy of the parameters, and lasts until the sentence writes or ends.
  virtual std::unique_ptr<batches::Search> search(const Value& scope, Parameters parameters) const = 0;
  /// False if its readers would need the interpreter for object after object. Ask it while a sentence runs.
  virtual bool suits_threads() const { return true; }

  /// Never null for what `Matcher::compile` gives.
  virtual std::unique_ptr<Run> start(Parameters /*parameters*/) const { return nullptr; }
};

/// A stand-in must find the matches that a `Pattern` describes, in the same order whether they are read one
/// by one or in batches.
class Matcher {
public:
  static constexpr std::string_view bundle = "matcher";
  virtual ~Matcher() = default;

  /// The feature that `read` checks on an object of `type`. It finds the column that the code follows from.
  virtual Feature feature(Checker& checker, textual_objects::Connection& connection, TypeId type,
                          const Span& span, FunctionRef<Typed(const Typed& object)> read) const = 0;

  /// What a pattern searches: `written`, or the collection if that is empty. A SemanticError unless it is
  /// made of textual objects.
  struct Scope {
    NodePtr node;
    textual_objects::Connection* connection = nullptr;
  };
  virtual Scope scope(Checker& checker, const Expression& written, const Span& keyword) const = 0;

  virtual std::shared_ptr<const Program> compile(Pattern pattern) const = 0;

  /// The `batches::Source` of a program's matches. Its children are the scope and then the parameters.
  /// `facts` may have `Facts::ends` if all the pattern's functions do.
  virtual NodePtr node(std::string name, std::string detail, Facts facts, const Span& span,
                       std::shared_ptr<const Program> program, Nodes children) const = 0;
};

} // namespace manuzio::matcher
