// Works out a condition once for each distinct value, where that repays.

#include "conditions.hpp"

#include <manuzio/persistence/posting_lists.hpp>

#include <array>

namespace manuzio::matcher {
namespace {

using Kind = Condition::Kind;
using By = Decision::By;

/// Up to this many codes are compared one by one, rather than looked up in a table.
constexpr std::size_t few_codes = 4;

bool is_plain(const Feature& feature) {
  return feature.column && !feature.of_stored;
}

} // namespace

Conditions::Conditions(const Machine& machine, const strings::Strings& strings, const Automaton& automaton,
                       const Row& row, Parameters parameters)
    : machine_(machine), strings_(strings), connection_(*automaton.pattern().connection), row_(row),
      parameters_(parameters.begin(), parameters.end()), decisions_(automaton.tests()) {
  for (const State& state : automaton.states()) {
    if (state.test.condition != nullptr) {
      plan(state.test);
    }
  }
}

void Conditions::plan(const Test& test) {
  for (const Test& part : test.parts) {
    plan(part);
  }
  Decision& decision = decisions_[test.id];
  const Feature* left = test.condition->left.feature.get();
  const Feature* right = test.condition->right.feature.get();
  if (test.kind() == Kind::test) {
    decision.left = source_of(*left);
    decision.by = decision.left != Decision::no_source ? By::verdicts : By::interpreter;
  } else if (test.kind() == Kind::equal && (left->is_self || left->reference) &&
             (right->is_self || right->reference)) {
    decision.left = reference_of(*left);
    decision.right = reference_of(*right);
    const bool is_known = (left->is_self || decision.left != Decision::no_source) &&
                          (right->is_self || decision.right != Decision::no_source);
    decision = is_known ? Decision{By::identity, decision.left, decision.right} : Decision();
  } else if (test.kind() == Kind::equal || test.kind() == Kind::less || test.kind() == Kind::at_most) {
    decision.left = source_of(*left);
    decision.right = source_of(*right);
    if (decision.left == Decision::no_source || decision.right == Decision::no_source ||
        !left->type.constructor().compares_safely(left->type)) {
      decision = Decision();
    } else if (test.kind() == Kind::equal && decision.left == decision.right && is_plain(*left) &&
               is_plain(*right)) {
      decision.by = By::keys;
    }
  } else if (test.kind() != Kind::related) {
    return;
  }
  leaves_.push_back(&test);
}

std::size_t Conditions::source_of(const Feature& feature) {
  const persistence::CodedColumn* column =
      feature.column && feature.ends ? connection_.column(*feature.column) : nullptr;
  return column == nullptr ? Decision::no_source
                           : add_source({column->family(), column, *feature.column, column->size()});
}

std::size_t Conditions::reference_of(const Feature& feature) {
  return !feature.reference || connection_.is_annotated(*feature.reference)
             ? Decision::no_source
             : add_source(
                   {connection_.schema().family(feature.reference->owner), nullptr, *feature.reference});
}

std::size_t Conditions::add_source(Source source) {
  const auto index = static_cast<std::size_t>(
      std::ranges::find(sources_, source.attribute, &Source::attribute) - sources_.begin());
  if (index == sources_.size()) {
    sources_.push_back(source);
  }
  return index;
}

bool Conditions::suits_threads() const {
  return std::ranges::all_of(leaves_, [&](const Test* test) {
    return decisions_[test->id].by != By::interpreter || decisions_[test->id].left != Decision::no_source;
  });
}

bool Conditions::prepare(std::uint64_t read, std::uint64_t all) {
  bool has_new_postings = false;
  for (const Test* test : leaves_) {
    Decision& decision = decisions_[test->id];
    if (decision.left == Decision::no_source || decision.by == By::keys || decision.by == By::identity) {
      continue;
    }
    const Code codes = sources_[decision.left].codes;
    if (decision.by == By::interpreter) {
      if (read >= std::uint64_t{codes} + sources_[decision.right].codes) {
        make_keys(*test);
      }
      continue;
    }
    if (decision.verdicts.empty() && (all >= codes || test->condition->codes)) {
      if (const auto passing = look_up(*test); passing || read >= codes) {
        tabulate(*test, passing);
      }
    }
    if (!decision.verdicts.empty() && all >= persistence::chunk_size &&
        !std::exchange(decision.has_weighed_postings, true)) {
      has_new_postings = read_postings(*test, all) || has_new_postings;
    }
  }
  return has_new_postings;
}

Value Conditions::value(const Feature& feature, Code code) const {
  const Value stored = connection_.decode(*feature.column, code);
  return feature.of_stored ? feature.of_stored(stored) : stored;
}

Value Conditions::value(const Feature& feature, ObjectId object) const {
  if (object.segment == 0) {
    return {};
  }
  if (feature.of_monads) {
    return feature.of_monads(row_.pieces(connection_.repository().work(object.segment), object));
  }
  const persistence::CodedColumn* column =
      feature.column && feature.of_stored ? connection_.column(*feature.column) : nullptr;
  if (column == nullptr) {
    return feature.of_object(object);
  }
  std::unordered_map<Code, Value>& known = values_[&feature];
  const Code code = column->code(object);
  if (const auto found = known.find(code); found != known.end()) {
    return found->second;
  }
  allowance_.add(4 * sizeof(Value));
  return known.emplace(code, value(feature, code)).first->second;
}

bool Conditions::decide(const Test& test, std::span<const ObjectId> objects) const {
  const Condition& condition = *test.condition;
  if (test.kind() == Kind::related) {
    std::vector<Value> values;
    values.reserve(objects.size());
    for (std::size_t index = 0; index < objects.size(); ++index) {
      values.push_back(value(*condition.operands[index].feature, objects[index]));
    }
    return condition.relates(values);
  }
  const Value left = value(*condition.left.feature, objects[0]);
  if (test.kind() == Kind::test) {
    return condition.test && condition.test(left, parameters_);
  }
  const Value right = value(*condition.right.feature, objects[1]);
  const Type type = condition.left.feature->type;
  if (test.kind() == Kind::equal) {
    return left.identical(right) || type.equal(left, right);
  }
  return !left.is_nil() && !right.is_nil() && type.compare(left, right) < (test.kind() == Kind::less ? 0 : 1);
}

// The search may never come to an object with this code, so trying it must not fail.
std::uint8_t Conditions::foresee(const Test& test, Code code) const {
  machine_.poll();
  const Condition& condition = *test.condition;
  try {
    // The commonest tests read the dictionary's own bytes, so that trying every form makes no value of any.
    // Other text than ASCII must first be made a sound string: a stranger's file may hold any bytes.
    const std::optional<std::string_view> text = condition.test_text && is_plain(*condition.left.feature)
                                                     ? sources_[decisions_[test.id].left].column->text(code)
                                                     : std::nullopt;
    const bool is_ascii = text && std::ranges::all_of(*text, [](unsigned char byte) { return byte < 0x80; });
    const bool passes = is_ascii ? condition.test_text(*text, parameters_)
                                 : condition.test(value(*condition.left.feature, code), parameters_);
    return passes ? verdict::yes : verdict::no;
  } catch (const Error& /*for_the_search_to_meet*/) {
    machine_.poll();
    return verdict::undecided;
  }
}

void Conditions::try_codes(const Test& test, Codes codes, Verdicts& verdicts) const {
  for (const Code code : codes) {
    if (verdicts[code] == verdict::untried) {
      verdicts.set(code, foresee(test, code));
    }
  }
}

std::optional<std::vector<Code>> Conditions::look_up(const Test& test) const {
  const Condition& condition = *test.condition;
  if (condition.codes || !condition.passing || !is_plain(*condition.left.feature) ||
      condition.left.feature->type != strings_.type) {
    return condition.codes;
  }
  std::vector<Code> codes;
  for (const Value& passing : condition.passing(parameters_)) {
    const persistence::CodedColumn& column = *sources_[decisions_[test.id].left].column;
    if (const auto code =
            passing.is_nil() ? Code{0} : column.find(connection_.datum(passing, strings_.type))) {
      codes.push_back(*code);
    }
  }
  return codes;
}

void Conditions::tabulate(const Test& test, const std::optional<std::vector<Code>>& passing) {
  Decision& decision = decisions_[test.id];
  const Code size = sources_[decision.left].codes;
  allowance_.add(size);
  Verdicts verdicts(size, verdict::no);
  if (passing) {
    for (const Code code : *passing) {
      verdicts.set(code, verdict::yes);
    }
    decision.few = passing->size() <= few_codes ? passing : std::nullopt;
    decision.verdicts = std::move(verdicts);
    return;
  }
  std::array<std::vector<Code>, verdict::undecided + 1> by_verdict;
  for (Code code = 0; code < size; ++code) {
    const std::uint8_t given = foresee(test, code);
    verdicts.set(code, given);
    if (by_verdict[given].size() <= few_codes) {
      by_verdict[given].push_back(code);
    }
  }
  decision.is_inverted = by_verdict[verdict::no].size() < by_verdict[verdict::yes].size();
  const std::vector<Code>& fewer = by_verdict[decision.is_inverted ? verdict::no : verdict::yes];
  if (fewer.size() <= few_codes && by_verdict[verdict::undecided].empty()) {
    decision.few = fewer;
  }
  decision.verdicts = std::move(verdicts);
}

bool Conditions::read_postings(const Test& test, std::uint64_t units) {
  // In the time that a list takes to find, and one entry to read, so many units can be scanned.
  constexpr std::uint64_t cost_of_a_list = 16384;
  constexpr std::uint64_t cost_of_an_entry = 48;
  // And so many while the search leaps to one.
  constexpr std::uint64_t cost_of_a_leap = 256;
  // Lists may say only roughly where a code is, and then have the rest scanned on one core.
  constexpr double most_scanned = 0.05;
  Decision& decision = decisions_[test.id];
  const Source& source = sources_[decision.left];
  if (source.family != connection_.schema().unit() || decision.verdicts[0] != verdict::no) {
    return false; // Nil has no list.
  }
  std::vector<Code> codes;
  for (Code code = 1; code < source.codes; ++code) {
    if (decision.verdicts[code] == verdict::undecided || codes.size() * cost_of_a_list > units) {
      return false;
    }
    if (decision.verdicts[code] == verdict::yes) {
      codes.push_back(code);
    }
  }
  std::uint64_t count = 0;
  for (const Code code : codes) {
    count += source.column->counts()[code];
  }
  if (codes.size() * cost_of_a_list + count * cost_of_an_entry > units ||
      share_scanned(*source.column, codes) > most_scanned) {
    return false;
  }
  allowance_.add(count * sizeof(Monad));
  std::vector<Monad> monads;
  monads.reserve(count);
  const persistence::Repository& repository = connection_.repository();
  each_posting(*source.column, codes, [&](SegmentId segment, std::span<const Serial> serials) {
    const Work& work = repository.work(segment);
    for (const Serial serial : serials) {
      monads.push_back(row_.stretch(work, {serial, serial + 1}).begin);
    }
  });
  if (!std::ranges::is_sorted(monads)) {
    fail_damaged("a posting list is out of order");
  }
  decision.postings = std::move(monads);
  decision.is_rare = count * cost_of_a_leap <= units;
  return true;
}

void Conditions::make_keys(const Test& test) {
  Decision& decision = decisions_[test.id];
  const std::size_t size = std::size_t{sources_[decision.left].codes} + sources_[decision.right].codes;
  const Allowance for_values(4 * size * sizeof(Value));
  allowance_.add(size * sizeof(std::uint32_t));
  std::vector<std::pair<Value, std::uint32_t*>> entries;
  const auto enter = [&](const Feature& feature, const Source& source, std::vector<std::uint32_t>& keys) {
    keys.assign(source.codes, 0);
    for (Code code = 0; code < source.codes; ++code) {
      machine_.poll();
      try {
        if (Value known = value(feature, code); !known.is_nil()) {
          entries.emplace_back(std::move(known), &keys[code]);
        }
      } catch (const Error& /*for_the_search_to_meet*/) {
        machine_.poll();
        keys[code] = Decision::undecided_key;
      }
    }
  };
  enter(*test.condition->left.feature, sources_[decision.left], decision.left_keys);
  enter(*test.condition->right.feature, sources_[decision.right], decision.right_keys);
  const Type type = test.condition->left.feature->type;
  if (test.kind() == Kind::equal) {
    const auto hash = [&](const Value* known) { return type.hash(*known); };
    const auto equal = [&](const Value* a, const Value* b) { return type.equal(*a, *b); };
    std::unordered_map<const Value*, std::uint32_t, decltype(hash), decltype(equal)> keys(size, hash, equal);
    for (const auto& [known, key] : entries) {
      *key = keys.try_emplace(&known, static_cast<std::uint32_t>(keys.size() + 1)).first->second;
    }
  } else {
    std::ranges::stable_sort(
        entries, [&](const auto& a, const auto& b) { return type.compare(a.first, b.first) < 0; });
    std::uint32_t key = 0;
    for (std::size_t index = 0; index < entries.size(); ++index) {
      key += index == 0 || type.compare(entries[index - 1].first, entries[index].first) != 0 ? 1U : 0U;
      *entries[index].second = key;
    }
  }
  decision.by = By::keys;
}

} // namespace manuzio::matcher
