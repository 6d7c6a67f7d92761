// The aggregates of a query: of all its rows, of each partition, and of the parts of each row.

#include "engine/arithmetic.hpp"
#include "engine/compiler.hpp"
#include "joins.hpp"

#include <integers/integers.hpp>

namespace manuzio::planner {
namespace {

using Kind = Aggregate::Kind;

bool asks_for_a_row(const Node& node) {
  return node.means(queries::meanings::some) || node.means(queries::meanings::each) ||
         node.means(sequences::emptiness);
}

} // namespace

bool is_aggregate(const Node& node) {
  return node.means(sequences::counting) || node.means(sequences::summation) ||
         node.means(sequences::averaging) || node.means(sequences::minimum) || node.means(sequences::maximum);
}

std::optional<Aggregate::Recipe> Compiler::distinct_count(const NodePtr& node, Flow& flow) {
  const NodePtr element = sequence(node->children()[0], flow);
  Grouping::Keys keys;
  const auto is_plain = [&](Type type) { return language_.has_plain_equality(type); };
  if (key(element, type_at(*node, 1), *flow.level, keys) == nullptr ||
      !std::ranges::all_of(keys.types, is_plain)) {
    return std::nullopt;
  }
  return Aggregate::Recipe{Kind::distinct, keys.terms, keys.types};
}

std::optional<Aggregate::Recipe> Compiler::recipe(const NodePtr& node, Flow& flow) {
  const NodePtr& source = node->children()[0];
  if (node->means(queries::meanings::some) || node->means(queries::meanings::each)) {
    return rows(decisive_rows(language_, *node), flow) ? std::optional(Aggregate::Recipe{}) : std::nullopt;
  }
  if (node->means(sequences::counting) && source->means(sequences::deduplication) &&
      (flow.level != nullptr || (type_at(*source, 1) && language_.has_plain_equality(type_at(*source, 1))))) {
    return distinct_count(source, flow);
  }
  if (node->means(sequences::counting) || node->means(sequences::emptiness)) {
    const NodePtr element = sequence(source, flow, false);
    const bool is_evaluated = source_of(language_, source) != source;
    return element != nullptr && (!is_evaluated || checked(element, flow) != nullptr)
               ? std::optional(Aggregate::Recipe{})
               : std::nullopt;
  }

  const NodePtr element = sequence(source, flow);
  if (element == nullptr) {
    return std::nullopt;
  }
  const TermPtr term = as_term(element);
  const auto* dictionary = term != nullptr ? dynamic_cast<const StoredDomain*>(term->domain.get()) : nullptr;
  const bool are_integers = node->gives_integer() || element->gives_integer() || as_term<Integers>(element) ||
                            type_at(*node, 1) == language_.integer ||
                            (dictionary != nullptr && dictionary->type() == language_.integer);
  Aggregate::Recipe found;
  if (node->means(sequences::minimum) || node->means(sequences::maximum)) {
    found = {node->means(sequences::minimum) ? Kind::least : Kind::greatest,
             {type_at(*node, 1) == language_.integer ? integers(element, *flow.level) : nullptr}};
  } else if (are_integers) {
    found = {node->means(sequences::summation) ? Kind::sum : Kind::mean, {integers(element, *flow.level)}};
  } else {
    const FormulaPtr real = formula(element);
    found = {node->means(sequences::summation) ? Kind::sum_of_reals : Kind::mean_of_reals,
             {real != nullptr ? plan_->add(tabulated_integers(*flow.level, real, encode_real)) : nullptr}};
  }
  return found.values[0] != nullptr ? std::optional(found) : std::nullopt;
}

NodePtr Compiler::answer(const Node& node, const Aggregate& aggregate, const IntegersPtr& results) {
  plan_->add(results);
  if (asks_for_a_row(node)) {
    const Meaning test = node.means(queries::meanings::some) ? booleans::inequality : booleans::equality;
    return operate(language_, test, results, plan_->add(constant_integers(results->level, 0)));
  }
  return aggregate.gives_reals() ? as_reals(results) : results;
}

NodePtr Compiler::total(const NodePtr& node, Flow& flow) {
  const std::optional<Aggregate::Recipe> found = recipe(node, flow);
  if (!found) {
    return nullptr;
  }
  auto& aggregate = plan_->make<Aggregate>(*found, Stages(), *flow.level, nullptr);
  Grouping& grouping = add_grouping(flow, {}, nullptr);
  grouping.make_total();
  return answer(*node, aggregate, grouping.results(aggregate, grouping.partitions()));
}

NodePtr Compiler::inner_aggregate(const NodePtr& node, const Scope& scope) {
  if (!is_aggregate(*node) && !asks_for_a_row(*node)) {
    return nullptr;
  }
  Flow flow{scope};
  flow.is_sure = true;
  const std::optional<Aggregate::Recipe> found = recipe(node, flow);
  if (!found || !are_asked(flow.guessed)) {
    return nullptr;
  }

  if (flow.partitions != nullptr) {
    Grouping& grouping = static_cast<const Partitions&>(*flow.partitions->domain).grouping;
    auto& aggregate =
        plan_->make<Aggregate>(*found, flow.phase.stages, *flow.level, bring(grouping.owners(), *flow.level));
    return answer(*node, aggregate, grouping.results(aggregate, flow.partitions));
  }

  const auto enters = [&](const auto& entry) { return entry.first.first == flow.parts; };
  const Shortcuts shortcuts{flow.parts->reach.wholes != nullptr && std::ranges::none_of(carried_, enters),
                            asks_for_a_row(*node)};
  // For rows that share a large whole this takes quadratic time, which a condition before it may have spared.
  if (!shortcuts.is_of_the_whole_alone && !scope.is_sure) {
    return nullptr;
  }
  const TermPtr row = given_words(*scope.level, std::make_shared<ValueDomain>(language_),
                                  [](Worker& /*worker*/) { return all_rows(most_rows).data(); });
  auto& aggregate = plan_->make<Aggregate>(*found, flow.phase.stages, *flow.level, bring(row, *flow.level));
  return answer(*node, aggregate, folded(*flow.parts, aggregate, shortcuts));
}

} // namespace manuzio::planner
