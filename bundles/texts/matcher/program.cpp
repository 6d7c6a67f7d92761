// Joins the parts: a run has the conditions, and each of its threads a walker.

#include "program.hpp"

#include "outputs.hpp"
#include "scope.hpp"
#include "strategies.hpp"

#include <exception>

namespace manuzio::matcher {
namespace {

/// What the threads of one run share.
struct Shared {
  Shared(Context& context, const Automaton& automaton, Parameters parameters)
      : machine(context.machine), automaton(automaton), row(row_for(context, automaton.pattern())),
        conditions(machine, context.strings, automaton, *row, parameters) {}

  static std::shared_ptr<const Row> row_for(Context& context, const Pattern& pattern) {
    std::shared_ptr<const Row> unkept;
    auto& row =
        context.keeps_runs ? context.rows[{pattern.connection, pattern.numbering != nullptr}] : unkept;
    return row ? row : row = std::make_shared<Row>(pattern.connection->repository(), pattern);
  }

  const Machine& machine;
  const Automaton& automaton;
  std::shared_ptr<const Row> row;
  Conditions conditions;
};

/// One thread's share of a run.
class Searcher {
public:
  Searcher(const Shared& shared, batches::Crew& crew)
      : shared_(shared), crew_(crew),
        walker_(shared.machine, shared.automaton, shared.conditions, *shared.row, crew) {}

  Walker& walker() { return walker_; }

  bool read(const Scope& scope, std::size_t part, Sink& sink) {
    walker_.give_to(sink);
    if (shared_.automaton.pattern().strategy != Strategy::every) {
      return choose_matches(shared_.automaton, *shared_.row, walker_, scope.zones(), scope.starts(part),
                            sink);
    }
    scope.read(
        part, crew_.turn(), [&](Stretch work) { return walker_.needs().may_lie_in(work); }, passages_);
    walker_.pages().set_gapped(passages_.gapped);
    walker_.pages().aim(passages_.starts, passages_.is_dense && walker_.needs().empty());
    // Of many small substrates, most have no place where a match may begin.
    const bool looks_ahead =
        passages_.substrates.size() > 1 && passages_.is_dense && !walker_.may_lack_start();
    Stretch barren;
    for (const Substrate& substrate : passages_.substrates) {
      Stretch starts{std::max(substrate.begin(), passages_.starts.begin),
                     std::min(substrate.end(), passages_.starts.end)};
      if (looks_ahead) {
        if (starts.begin < barren.begin || starts.begin >= barren.end) {
          barren = {starts.begin,
                    walker_.next_start({starts.begin, passages_.starts.end}, !passages_.gapped.empty())};
        }
        starts.begin = barren.end;
      }
      if (starts.begin < starts.end && !walker_.search(substrate, starts)) {
        return false;
      }
    }
    return true;
  }

  bool read(Stretch piece, Sink& sink) {
    walker_.give_to(sink);
    if (shared_.automaton.pattern().strategy != Strategy::every) {
      return choose_matches(shared_.automaton, *shared_.row, walker_, Zones({piece}), piece, sink);
    }
    walker_.pages().aim(piece, walker_.needs().empty());
    return walker_.search(Substrate({&piece, 1}), piece);
  }

private:
  const Shared& shared_;
  batches::Crew& crew_;
  Walker walker_;
  Passages passages_;
};

class PartReader final : public batches::Reader {
public:
  PartReader(const Shared& shared, const Scope& scope, batches::Crew& crew, const std::vector<bool>& wanted)
      : scope_(scope), searcher_(shared, crew), batches_(shared.automaton.pattern(), *shared.row, wanted) {}

  bool read(std::size_t part, FunctionRef<bool(const batches::Batch&)> take) override {
    return batches_.pour(take, [&] { return searcher_.read(scope_, part, batches_); });
  }

  std::size_t count(std::size_t part) override {
    Counter counter;
    searcher_.read(scope_, part, counter);
    return counter.count;
  }

private:
  const Scope& scope_;
  Searcher searcher_;
  BatchMaker batches_;
};

class PartSearch final : public batches::Search {
public:
  PartSearch(Context& context, const Automaton& automaton, Parameters parameters, std::span<const Text> texts)
      : shared_(context, automaton, parameters), scope_(automaton.pattern(), *shared_.row, texts) {
    shared_.conditions.prepare(scope_.size(), scope_.size());
  }

  std::size_t parts() const override { return scope_.parts(); }
  std::unique_ptr<batches::Reader> reader(batches::Crew& crew, const std::vector<bool>& wanted) override {
    return std::make_unique<PartReader>(shared_, scope_, crew, wanted);
  }

private:
  Shared shared_;
  Scope scope_;
};

class StretchProbe final : public Probe {
public:
  StretchProbe(const Shared& shared, batches::Crew& crew)
      : shared_(shared), crew_(crew), repository_(shared.automaton.pattern().connection->repository()),
        searcher_(shared, crew), batches_(shared.automaton.pattern(), *shared.row,
                                          std::vector(shared.automaton.pattern().outputs.size(), true)) {}

  bool read(SegmentId segment, Range units, FunctionRef<bool(const batches::Batch&)> take) override {
    return units.begin >= units.end || batches_.pour(take, [&] {
      return searcher_.read(shared_.row->stretch(work(segment), units), batches_);
    });
  }

  bool holds(SegmentId segment, std::span<const Serial> labels) override {
    return searcher_.walker().check(work(segment), labels);
  }

private:
  const Work& work(SegmentId segment) {
    if (work_ == nullptr || work_->segment() != segment) {
      const std::scoped_lock lock(crew_.turn());
      work_ = &repository_.work(segment);
    }
    return *work_;
  }

  const Shared& shared_;
  batches::Crew& crew_;
  const persistence::Repository& repository_;
  Searcher searcher_;
  BatchMaker batches_;
  const Work* work_ = nullptr;
};

class MatchGiver final : public Sink, Match {
public:
  MatchGiver(const Shared& shared, Walker& walker, FunctionRef<bool(Match&)> consume)
      : shared_(shared), walker_(walker), consume_(consume) {
    keeps_trail = true;
  }

  bool take(const Hit& /*hit*/) override { return consume_(*this); }
  std::span<const Matched> objects() const override { return walker_.trail(); }
  void each_inside(std::size_t index, FunctionRef<void()> visit) override {
    walker_.each_inside(index, visit);
  }

  std::vector<Stretch> monads(const Matched& matched) const override {
    const persistence::Repository& repository = shared_.automaton.pattern().connection->repository();
    return matched.object.segment == 0
               ? std::vector{matched.span}
               : shared_.row->pieces(repository.work(matched.object.segment), matched.object);
  }
  persistence::Repetition units(const Matched& gap) const override {
    persistence::Repetition units(shared_.automaton.pattern().connection->schema().unit());
    shared_.row->append_units(gap.span, units);
    return units;
  }

private:
  const Shared& shared_;
  Walker& walker_;
  FunctionRef<bool(Match&)> consume_;
};

/// A run whose own searches stay on the interpreter's thread.
class LocalRun final : public Run {
public:
  LocalRun(Context& context, const Automaton& automaton, Parameters parameters)
      : shared_(context, automaton, parameters), crew_(context.machine), searcher_(shared_, crew_) {}

  const Shared& shared() const { return shared_; }

  void expect(std::uint64_t units) override { prepare(units, units); }
  std::unique_ptr<Probe> probe(batches::Crew& crew) override {
    if (!std::exchange(has_probes_, true)) {
      prepare(0, 0);
    }
    return std::make_unique<StretchProbe>(shared_, crew);
  }

  bool each(std::span<const Text> texts, FunctionRef<bool(Match&)> consume) override {
    MatchGiver giver(shared_, searcher_.walker(), consume);
    return search(texts, giver, false);
  }

  /// A search that may be stopped puts off the work that only a long one repays.
  bool search(std::span<const Text> texts, Sink& sink, bool runs_to_end) {
    const Scope scope(shared_.automaton.pattern(), *shared_.row, texts);
    prepare(runs_to_end ? scope.size() : 0, scope.size());
    for (std::size_t part = 0; part < scope.parts(); ++part) {
      if (!searcher_.read(scope, part, sink)) {
        return false;
      }
      prepare(runs_to_end ? 0 : scope.size(part), scope.size());
    }
    return true;
  }

private:
  void prepare(std::uint64_t more, std::uint64_t all) {
    read_ += more;
    if (shared_.conditions.prepare(read_, all)) {
      searcher_.walker().renew_needs();
    }
  }

  Shared shared_;
  batches::Alone crew_;
  Searcher searcher_;
  std::uint64_t read_ = 0;
  bool has_probes_ = false;
};

/// In CQP a round may take no unit, so a repeat of what may be empty needs no rounds at all.
void excuse_empty_rounds(Alternatives& alternatives, const persistence::Schema& schema) {
  for (Steps& steps : alternatives) {
    for (Step& step : steps) {
      excuse_empty_rounds(step.inner, schema);
      if (step.kind == Step::Kind::repeat && width_of(step.inner, schema).least == 0) {
        step.counts = {{0, rounds_of(step).most}};
      }
    }
  }
}

/// A run that is taken from the spare ones if it can be, and becomes one unless an error ends it.
class BorrowedRun final : public Run {
public:
  BorrowedRun(Context& context, std::shared_ptr<const Program> program, const Automaton& automaton,
              Parameters parameters)
      : context_(context), program_(std::move(program)), spare_(context.spare_runs.extract(program_.get())) {
    if (!spare_ || !std::ranges::equal(run().shared().conditions.parameters(), parameters,
                                       std::mem_fn(&Value::identical))) {
      SpareRuns one;
      one[program_.get()] = {program_, std::make_unique<LocalRun>(context, automaton, parameters)};
      spare_ = one.extract(one.begin());
    }
  }
  BorrowedRun(const BorrowedRun&) = delete;
  ~BorrowedRun() override {
    // A phrase that differs at each turn of a loop is a new program each time.
    constexpr std::size_t most_spares = 64;
    if (context_.spare_runs.size() >= most_spares) {
      context_.spare_runs.clear();
    }
    if (context_.keeps_runs && std::uncaught_exceptions() == errors_) {
      context_.spare_runs.insert(std::move(spare_));
    }
  }

  LocalRun& run() const { return static_cast<LocalRun&>(*spare_.mapped().second); }

  void expect(std::uint64_t units) override { run().expect(units); }
  std::unique_ptr<Probe> probe(batches::Crew& crew) override { return run().probe(crew); }
  bool each(std::span<const Text> texts, FunctionRef<bool(Match&)> consume) override {
    return run().each(texts, consume);
  }

private:
  Context& context_;
  std::shared_ptr<const Program> program_;
  SpareRuns::node_type spare_;
  int errors_ = std::uncaught_exceptions();
};

class CompiledProgram final : public Program, public std::enable_shared_from_this<CompiledProgram> {
public:
  CompiledProgram(Context& context, Pattern pattern)
      : context_(context), pattern_(std::move(pattern)), automaton_(pattern_) {}

  const Pattern& pattern() const override { return pattern_; }

  bool produce(const Value& scope, Parameters parameters, sequences::Consumer consume) const override {
    const BorrowedRun borrowed(context_, shared_from_this(), automaton_, parameters);
    ValueMaker values(pattern_, *borrowed.run().shared().row, consume);
    return borrowed.run().search(texts(scope), values, false);
  }

  std::size_t count(const Value& scope, Parameters parameters) const override {
    const BorrowedRun borrowed(context_, shared_from_this(), automaton_, parameters);
    Counter counter;
    borrowed.run().search(texts(scope), counter, true);
    return counter.count;
  }

  std::unique_ptr<batches::Search> search(const Value& scope, Parameters parameters) const override {
    return std::make_unique<PartSearch>(context_, automaton_, parameters, texts(scope));
  }

  bool suits_threads() const override { return Shared(context_, automaton_, {}).conditions.suits_threads(); }

  std::unique_ptr<Run> start(Parameters parameters) const override {
    return std::make_unique<BorrowedRun>(context_, shared_from_this(), automaton_, parameters);
  }

private:
  std::vector<Text> texts(const Value& scope) const {
    return texts_of(scope, context_.objects, *pattern_.connection);
  }

  Context& context_;
  Pattern pattern_;
  Automaton automaton_;
};

} // namespace

Context::Context(Registry& registry)
    : machine(registry.interpreter().machine()), sequences(registry.use<sequences::Sequences>()),
      strings(registry.use<strings::Strings>()), objects(registry.use<textual_objects::TextualObjects>()) {}

std::shared_ptr<const Program> compile(Context& context, Pattern pattern) {
  if (pattern.strategy != Strategy::every) {
    excuse_empty_rounds(pattern.root, pattern.connection->schema());
  }
  return std::make_shared<CompiledProgram>(context, std::move(pattern));
}

} // namespace manuzio::matcher
