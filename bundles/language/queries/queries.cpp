// The syntax and typing of `in`, `where`, `select`, `groupby` and the other parts of a query.

#include "pipeline.hpp"
#include "stages.hpp"

#include <booleans/booleans.hpp>
#include <grammar.hpp>
#include <sequences/operands.hpp>
#include <strings/strings.hpp>

#include <set>

namespace manuzio::queries {
namespace {

constexpr const char* membership_advice = "to ask whether a sequence has a value, write `x isin s`";

struct KeySyntax {
  Expression key;
  bool descends = false;
};

std::vector<KeySyntax> parse_keys(Parser& parser) {
  std::vector<KeySyntax> keys;
  // In a record, a comma before `label =` starts the next field.
  const auto has_another = [&] {
    return parser.at(",") && !parser.at("=", 2) && !parser.at(":", 2) && parser.accept(",");
  };
  do {
    const Expression key = parser.expression(level::disjunction);
    keys.push_back({key, !parser.accept("asc") && parser.accept("desc")});
  } while (has_another());
  return keys;
}

/// Checks an expression with the fields of a row in scope.
Typed check_in(const Pipeline& pipeline, Checker& checker, const Expression& expression) {
  const Checker::Scope scope(checker);
  pipeline.open(checker);
  try {
    return checker.check(expression);
  } catch (Error& error) {
    if (error.help.empty() && !error.unknown_name.empty() && pipeline.columns[0].name.empty()) {
      error.help = "only the elements' fields are in scope; to name the element itself, write `x in …`";
    }
    throw;
  }
}

bool refuse_star(Parser& parser) {
  if (parser.at("*")) {
    throw Error(ErrorKind::syntax, parser.peek().span, "there is no `select *`")
        .with_help("a sequence is a query as it is: `s where …`");
  }
  return true;
}

/// Adds `value` to the rows, as a whole value.
Pipeline with_value(Pipeline pipeline, Checker& checker, const Typed& value) {
  const Variable column = checker.local("", value.type);
  pipeline.columns.push_back(column);
  return {let_node(pipeline.rows, column.access->index(), value.node), pipeline.columns};
}

Pipeline ordered(const Pipeline& pipeline, Checker& checker, const std::vector<KeySyntax>& syntax) {
  std::vector<SortKey> keys;
  Nodes children{pipeline.rows};
  for (const auto& [expression, descends] : syntax) {
    const Typed key = check_in(pipeline, checker, expression);
    if (!key.type.constructor().is_ordered(key.type)) {
      throw type_clash(expression.span, key.type, "a value that has an order, such as a number or a string");
    }
    keys.push_back({key.type, descends});
    children.push_back(key.node);
  }
  const auto* strings = checker.interpreter().find<strings::Strings>();
  const Type string = strings != nullptr ? strings->type : Type();
  return {order_node(pipeline.slots(), std::move(keys), string, std::move(children)), pipeline.columns};
}

class Rules final : public Queries {
public:
  explicit Rules(Registry& registry)
      : registry_(registry),
        pipelines_(registry.use<sequences::Sequences>(), registry.use<records::Records>()),
        boolean_(registry.use<booleans::Booleans>().type) {}

  NodePtr select(const NodePtr& rows, const NodePtr& element) const override {
    return pipelines_.select(rows, element, element->span());
  }
  NodePtr where(const NodePtr& rows, const NodePtr& condition) const override {
    return where_node(rows, condition);
  }
  NodePtr top(const Node& order, std::size_t count) const override { return top_node(order, count); }
  const Sorting* sorting(const Node& order) const override { return &sorting_of(order); }

  Typed check_in_operator(Checker& checker, const Phrase& phrase) const {
    const Typed source = check_sequence(pipelines_.sequences, checker, phrase.operands[0]);
    const Variable element =
        checker.local(std::string(phrase.tokens[0].text), pipelines_.sequences.element_of(source));
    Typed rows =
        pipelines_.finish(checker, {scan_node(element.access->index(), source.node), {element}}, phrase.span);
    if (hinted_.insert(rows.type.text()).second) {
      registry_.hint(rows.type, boolean_, membership_advice);
    }
    return rows;
  }

  Check parse_where(Parser& parser, const Phrase& phrase) const {
    return [this, phrase, condition = parser.expression(level::disjunction)](Checker& checker,
                                                                             const Span& span) {
      Pipeline pipeline = pipelines_.of(checker, phrase.operands[0]);
      pipeline.rows =
          where_node(pipeline.rows, checker.require(check_in(pipeline, checker, condition), boolean_));
      return pipelines_.finish(checker, pipeline, span);
    };
  }

  Typed check_quantifier(bool is_some, Checker& checker, const Phrase& phrase) const {
    const Pipeline pipeline = pipelines_.of(checker, phrase.operands[0]);
    const NodePtr condition = checker.require(check_in(pipeline, checker, phrase.operands[1]), boolean_);
    return {boolean_, quantifier_node(is_some, pipeline.rows, condition, phrase.span)};
  }

  Check parse_select(Parser& parser, const Phrase& phrase) const {
    const Expression source = parser.expression(level::query);
    const bool is_ordered =
        parser.at("order") && parser.at("by", 1) && parser.accept("order") && parser.accept("by");
    const std::vector<KeySyntax> keys = is_ordered ? parse_keys(parser) : std::vector<KeySyntax>();
    return [this, phrase, source, keys](Checker& checker, const Span& span) {
      const Pipeline pipeline = pipelines_.of(checker, source);
      const Typed element = check_in(pipeline, checker, phrase.operands[0]);
      const Type type = pipelines_.sequences.type(element.type);
      if (keys.empty()) {
        return Typed{type, pipelines_.select(pipeline.rows, element.node, span)};
      }
      const Pipeline sorted = ordered(with_value(pipeline, checker, element), checker, keys);
      return Typed{type,
                   pipelines_.select(sorted.rows, checker.read(sorted.columns.back(), span).node, span)};
    };
  }

  Check parse_order(Parser& parser, const Phrase& phrase) const {
    return [this, phrase, keys = parse_keys(parser)](Checker& checker, const Span& span) {
      return pipelines_.finish(checker, ordered(pipelines_.of(checker, phrase.operands[0]), checker, keys),
                               span);
    };
  }

  Typed check_times(Checker& checker, const Phrase& phrase) const {
    Pipeline left = of_records(checker, phrase.operands[0]);
    const Checker::Scope scope(checker);
    left.open(checker);
    const Pipeline right = of_records(checker, phrase.operands[1]);
    left.columns.insert(left.columns.end(), right.columns.begin(), right.columns.end());
    return finish_merged(checker, {times_node(left.rows, right.rows), left.columns}, phrase.operands[1].span,
                         phrase.span);
  }

  Typed check_extend(Checker& checker, const Phrase& phrase) const {
    const Pipeline pipeline = of_records(checker, phrase.operands[0]);
    const Typed more = require_record(check_in(pipeline, checker, phrase.operands[1]));
    return finish_merged(checker, with_value(pipeline, checker, more), phrase.operands[1].span, phrase.span);
  }

  Check parse_project(Parser& parser, const Phrase& phrase) const {
    return [this, phrase, project = pipelines_.records.parse_projection(parser)](Checker& checker,
                                                                                 const Span& span) {
      const Pipeline pipeline = pipelines_.of(checker, phrase.operands[0]);
      const Typed projected = project(checker, pipelines_.element(checker, pipeline, span), span);
      return pipelines_.finish(checker, with_value({pipeline.rows}, checker, projected), span);
    };
  }

  Check parse_groupby(Parser& parser, const Phrase& phrase) const {
    const Token first = parser.peek();
    const Expression expression = parser.expression(level::disjunction);
    const std::string field =
        first.kind == "word" && first.span.end == expression.span.end ? std::string(first.text) : "";
    return [this, phrase, expression, field](Checker& checker, const Span& span) {
      const Pipeline pipeline = pipelines_.of(checker, phrase.operands[0]);
      const Typed element = pipelines_.element(checker, pipeline, span);
      const Typed key = check_in(pipeline, checker, expression);
      const Variable keys = checker.local(field, field.empty() ? require_record(key).type : key.type);
      const Variable partition = checker.local("partition", pipelines_.sequences.type(element.type));
      const NodePtr rows = group_node(pipelines_.sequences, keys.access->index(), partition.access->index(),
                                      {pipeline.rows, element.node, key.node, checker.reify(key.type, span)});
      return finish_merged(checker, {rows, {keys, partition}}, expression.span, span);
    };
  }

private:
  const Typed& require_record(const Typed& value) const {
    if (!value.type.as(pipelines_.records.constructor())) {
      throw type_clash(value.node->span(), value.type, "a record").with_help("give it a label: `{k = …}`");
    }
    return value;
  }

  Pipeline of_records(Checker& checker, const Expression& sequence) const {
    Pipeline pipeline = pipelines_.of(checker, sequence);
    for (const Variable& column : pipeline.columns) {
      if (column.name.empty() && !column.type.as(pipelines_.records.constructor())) {
        throw type_clash(sequence.span, pipelines_.sequences.type(column.type), "a sequence of records")
            .with_help("name its elements: `x in …`");
      }
    }
    return pipeline;
  }

  /// For rows that have gained the fields written at `added`.
  Typed finish_merged(Checker& checker, const Pipeline& pipeline, const Span& added, const Span& span) const {
    std::set<std::string> labels;
    for (const Variable& column : pipeline.columns) {
      for (const TypePart& field :
           column.name.empty() ? column.type.parts() : TypeParts{{column.name, column.type}}) {
        if (!labels.insert(field.label).second) {
          throw records::label_given_twice(added, field.label);
        }
      }
    }
    return pipelines_.finish(checker, pipeline, span);
  }

  Registry& registry_;
  Pipelines pipelines_;
  Type boolean_;
  /// The types of `x in s` that have the advice for being taken as a condition.
  mutable std::set<std::string> hinted_;
};

} // namespace
} // namespace manuzio::queries

void manuzio::register_bundle(Registry& registry) {
  using namespace queries;
  using std::bind_front;
  auto* rules = &registry.keep<Rules>(registry);
  registry.provide<Queries>(*rules);

  registry.construct(
      {"<binder> in _", level::binding, "A record for each element of a sequence, with it as the one field."},
      bind_front(&Rules::check_in_operator, rules));
  registry.construct({"_ where", level::query,
                      "The elements for which a condition is true. Their fields are in scope.", "s where e"},
                     bind_front(&Rules::parse_where, rules));
  registry.construct({.form = "select _ from",
                      .help = "The value of an expression for each element. A key sees the fields of both.",
                      .usage = "select e from s, or select {label = e, …} from s [order by e [desc], …]",
                      .reserved = true,
                      .when = refuse_star},
                     bind_front(&Rules::parse_select, rules));
  registry.construct({.form = "some _ with _",
                      .level = level::disjunction,
                      .help = "Whether a condition is true of any element.",
                      .reserved = true},
                     bind_front(&Rules::check_quantifier, rules, true));
  registry.construct({.form = "each _ with _",
                      .level = level::disjunction,
                      .help = "Whether a condition is true of every element.",
                      .reserved = true},
                     bind_front(&Rules::check_quantifier, rules, false));
  registry.construct({"_ order by", level::ordering,
                      "Sorts, keeping the order of ties. Nil is the least value.", "s order by e [desc], …"},
                     bind_front(&Rules::parse_order, rules));
  registry.construct(
      {"_ groupby", level::query,
       "A record for each key, in order of first appearance, with its elements as `partition`.",
       "s groupby {label = e, …}, or s groupby label"},
      bind_front(&Rules::parse_groupby, rules));
  registry.construct(
      {"_ times * _", level::product_of_queries,
       "Each record of the first sequence merged with each of the second, which sees its fields.",
       "s times* s"},
      bind_front(&Rules::check_times, rules));
  registry.construct({"_ extend * _", level::query, "Each record with more fields, which may use its own.",
                      "s extend* {label = e, …}"},
                     bind_front(&Rules::check_extend, rules));
  registry.construct(
      {"_ project *", level::query, "Only these fields of each element.", "s project* {label [:Type], …}"},
      bind_front(&Rules::parse_project, rules));
  registry.hint("group", "write it as one word: `groupby`");
  registry.hint("in", membership_advice);
  registry.hint("limit", "to keep the first ten, take a slice: `(…)[1..10]`");
}
