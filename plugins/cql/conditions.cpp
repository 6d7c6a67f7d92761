#include "conditions.hpp"

#include "text_pattern.hpp"

#include <textual_objects/tags.hpp>

#include <algorithm>

namespace manuzio::cql {
namespace {

using matcher::Condition;
using matcher::Parameters;

Condition negated_if(bool is_negated, Condition condition) {
  return is_negated ? Condition{.kind = Condition::Kind::negation, .parts = {std::move(condition)}}
                    : condition;
}

Condition bound(matcher::Label label) {
  return {.kind = Condition::Kind::bound, .left = {.label = label}};
}

/// As in CQP, no comparison holds of a label that has no word: neither `=` nor `!=`.
Condition if_bound(const std::vector<matcher::Label>& labels, Condition condition) {
  Condition all;
  std::ranges::transform(labels, std::back_inserter(all.parts), bound);
  all.parts.push_back(std::move(condition));
  return labels.empty() ? std::move(all.parts[0]) : std::move(all);
}

Condition has_value(const matcher::Operand& operand) {
  return {.kind = Condition::Kind::test,
          .left = operand,
          .test =
              [](const Value& value, Parameters /*parameters*/) {
                return !value.is_nil() && (value.tag() != Tag::boolean || value.as_boolean());
              },
          .test_text = [](std::string_view /*text*/, Parameters /*parameters*/) { return true; }};
}

/// What reads one attribute of one word is a test, which the matcher tries once for each distinct value.
Condition relation_of(std::vector<matcher::Operand> inputs,
                      std::function<bool(std::span<const Value>)> holds) {
  const auto is_first = [&](const matcher::Operand& input) {
    return input.feature == inputs[0].feature && input.label == inputs[0].label;
  };
  if (inputs.empty()) {
    return {.kind = holds({}) ? Condition::Kind::all : Condition::Kind::any};
  }
  if (!std::ranges::all_of(inputs, is_first)) {
    return {.kind = Condition::Kind::related, .operands = std::move(inputs), .relates = std::move(holds)};
  }
  return {.kind = Condition::Kind::test,
          .left = inputs[0],
          .test = [count = inputs.size(), holds = std::move(holds)](const Value& value,
                                                                    Parameters /*parameters*/) {
            return count == 1 ? holds({&value, 1}) : holds(std::vector(count, value));
          }};
}

/// A term of one input, as a feature that follows from the same column.
matcher::Operand as_operand(const strings::Strings& strings, const Term& term) {
  const std::shared_ptr<const matcher::Feature> input = term.inputs[0].feature;
  const auto apply = [&strings, compute = term.compute](const Value& value) {
    return strings.normalise(text_of(compute({&value, 1})));
  };
  return {
      std::make_shared<matcher::Feature>(matcher::Feature{
          .type = strings.type,
          .of_object = [=](persistence::ObjectId object) { return apply(input->of_object(object)); },
          .column = input->column,
          .of_stored =
              [=](const Value& value) { return apply(input->of_stored ? input->of_stored(value) : value); },
          .ends = input->ends}),
      term.inputs[0].label};
}

/// The test that a string or a variable stands for. That of a variable is made anew when its value changes.
class Sought {
public:
  Sought(Names& names, const Formula& comparison, Nodes& parameters)
      : bundles_(names.bundles), written_(comparison.parts[1]),
        kind_(comparison.kind == Formula::Kind::unequal ? Formula::Kind::equal : comparison.kind) {
    if (written_.kind == Formula::Kind::string) {
      std::string text = written_.name.text;
      for (std::size_t at = 0; written_.flags.is_literal && at + 1 < text.size(); ++at) {
        text.erase(at, text[at] == '\\' && (text[at + 1] == '"' || text[at + 1] == '\'') ? 1 : 0);
      }
      test_.emplace(bundles_, std::vector{text}, written_.flags, kind_, written_.span);
      return;
    }
    const Typed variable =
        names.checker.lookup({.kind = "word", .text = written_.name.text, .span = written_.name.span});
    if (variable.type != bundles_.strings.type &&
        !variable.type.is_subtype_of(bundles_.sequences.type(bundles_.strings.type))) {
      throw type_clash(written_.name.span, variable.type, "a string, or a sequence of them");
    }
    parameter_ = parameters.size();
    parameters.push_back(variable.node);
  }

  const TextPattern& under(Parameters parameters) {
    if (parameter_ && (!test_ || !value_.identical(parameters[*parameter_]))) {
      test_.reset();
      value_ = parameters[*parameter_];
      std::vector<std::string> patterns;
      const auto add = [&](const Value& string) {
        patterns.emplace_back(string.is_nil() ? nil_text : string.as<strings::String>().text());
        return true;
      };
      if (value_.is_nil() || strings::String::from(value_) != nullptr) {
        add(value_);
      } else {
        value_.as<sequences::Sequence>().each(add);
      }
      test_.emplace(bundles_, patterns, written_.flags, kind_, written_.span);
    }
    return *test_;
  }

  /// Whether its test always has `literals`.
  bool is_list() const {
    const Flags flags = written_.flags;
    return kind_ == Formula::Kind::equal &&
           (parameter_ ? flags.is_literal && !flags.ignores_case && !flags.ignores_diacritics
                       : test_->literals() != nullptr);
  }

private:
  const UsedBundles& bundles_;
  Formula written_;
  Formula::Kind kind_;
  std::optional<std::size_t> parameter_;
  Value value_;
  std::optional<TextPattern> test_;
};

void check_tags(const persistence::Attribute& tag_set, const TextPattern& test, const Span& span) {
  for (const std::string& literal : *test.literals()) {
    const auto has_it = [&](const std::string& tag) {
      return std::ranges::count(members_of(tag), literal) != 0;
    };
    if (literal != nil_text && !tag_set.admits(literal) &&
        (!test.is_of_sets() || std::ranges::none_of(tag_set.tags, has_it))) {
      Error error = textual_objects::unknown_tag(ErrorKind::semantic, tag_set, literal);
      error.locate(span);
      throw Error(error);
    }
  }
}

} // namespace

Condition Conditions::check(const Formula& formula, const Viewpoint& viewpoint) {
  switch (formula.kind) {
  case Formula::Kind::all:
  case Formula::Kind::any:
  case Formula::Kind::negation: {
    Condition junction{.kind = formula.kind == Formula::Kind::all   ? Condition::Kind::all
                               : formula.kind == Formula::Kind::any ? Condition::Kind::any
                                                                    : Condition::Kind::negation};
    junction.parts.reserve(formula.parts.size());
    for (const Formula& part : formula.parts) {
      junction.parts.push_back(check(part, viewpoint));
    }
    return junction.parts.size() == 1 && junction.kind != Condition::Kind::negation
               ? std::move(junction.parts[0])
               : std::move(junction);
  }
  case Formula::Kind::equal:
  case Formula::Kind::unequal:
  case Formula::Kind::contains:
  case Formula::Kind::matches: {
    const Formula::Kind right = formula.parts[1].kind;
    if (right == Formula::Kind::string || right == Formula::Kind::variable) {
      return text_comparison(formula, viewpoint);
    }
    if (formula.kind == Formula::Kind::contains || formula.kind == Formula::Kind::matches) {
      throw Error(ErrorKind::semantic, formula.parts[1].span, "a regexp in quotes must stand here");
    }
    return term_comparison(formula, viewpoint);
  }
  case Formula::Kind::less:
  case Formula::Kind::at_most:
    return term_comparison(formula, viewpoint);
  default:
    return truth(formula, viewpoint);
  }
}

matcher::Step Conditions::tag(const Element& tag) {
  const Structure structure = names.structure(tag.name);
  if (structure.attribute) {
    names.attribute(structure.type, *structure.attribute);
  }
  if (structure.type == names.unit) {
    throw Error(ErrorKind::semantic, tag.name.span,
                code(tag.name.text) + " is the type of the words, and no structure")
        .with_help("`[]` is any word");
  }
  return {.type = structure.type,
          .condition = check(tag.condition, {structure.type, {{"_", {}}}, structure.attribute})};
}

Condition Conditions::truth(const Formula& formula, const Viewpoint& viewpoint) {
  if (formula.kind == Formula::Kind::string || formula.kind == Formula::Kind::variable) {
    const Formula word{
        .kind = Formula::Kind::reference, .span = formula.span, .name = {"word", formula.span}};
    return check({.kind = Formula::Kind::equal, .span = formula.span, .parts = {word, formula}}, viewpoint);
  }
  const bool is_boundary = formula.kind == Formula::Kind::call && formula.parts.size() == 1 &&
                           (formula.name.text == "lbound" || formula.name.text == "rbound");
  if (is_boundary) {
    const TypeId type = names.structure(formula.parts[0].name).type;
    Formula word = formula.parts[0];
    word.kind = Formula::Kind::reference;
    word.name.text = "word";
    return {.kind = formula.name.text == "lbound" ? Condition::Kind::begins : Condition::Kind::ends,
            .left = {.label = referent_of(names, viewpoint, word).label},
            .type = type};
  }
  if (formula.kind != Formula::Kind::reference) {
    const Term term = term_of(names, viewpoint, formula);
    return if_bound(term.needed,
                    relation_of(term.inputs, [compute = term.compute](std::span<const Value> inputs) {
                      const Scalar value = compute(inputs);
                      return value != Scalar() && value != Scalar(0.0);
                    }));
  }
  const Referent referent = referent_of(names, viewpoint, formula);
  if (referent.structure) {
    Condition inside{
        .kind = Condition::Kind::inside, .left = {.label = referent.label}, .type = *referent.structure};
    if (referent.attribute) {
      inside.parts.push_back(has_value({referent.attribute->feature}));
    }
    return inside;
  }
  return referent.attribute ? has_value({referent.attribute->feature, referent.label})
         : referent.label   ? bound(*referent.label)
                            : Condition();
}

Condition Conditions::text_comparison(const Formula& comparison, const Viewpoint& viewpoint) {
  const Formula& left = comparison.parts[0];
  const bool is_negated = comparison.kind == Formula::Kind::unequal || comparison.is_negated;
  const Referent referent =
      left.kind == Formula::Kind::reference ? referent_of(names, viewpoint, left) : Referent();
  if (referent.attribute && referent.structure) {
    return {.kind = Condition::Kind::inside,
            .parts = {negated_if(is_negated, attribute_test(comparison, *referent.attribute, std::nullopt))},
            .left = {.label = referent.label},
            .type = *referent.structure};
  }
  if (referent.attribute) {
    return if_bound(referent.label ? std::vector{*referent.label} : std::vector<matcher::Label>(),
                    negated_if(is_negated, attribute_test(comparison, *referent.attribute, referent.label)));
  }
  const Term term = term_of(names, viewpoint, left);
  if (comparison.parts[1].kind == Formula::Kind::variable) {
    throw Error(ErrorKind::semantic, left.span, "only an attribute can be compared with a variable");
  }
  const auto sought = std::make_shared<Sought>(names, comparison, parameters);
  return if_bound(term.needed,
                  relation_of(term.inputs, [=, compute = term.compute](std::span<const Value> inputs) {
                    const Scalar value = compute(inputs);
                    return value != Scalar() && sought->under({}).passes(text_of(value)) != is_negated;
                  }));
}

Condition Conditions::attribute_test(const Formula& comparison, const Attribute& attribute,
                                     std::optional<matcher::Label> label) {
  const Span& span = comparison.parts[0].span;
  const auto sought = std::make_shared<Sought>(names, comparison, parameters);
  const auto test_of = [&](const Attribute& tested) {
    Condition test{.kind = Condition::Kind::test, .left = {tested.feature, label}};
    test.test = [sought, compute = term_of(names, tested, label, span).compute](const Value& value,
                                                                                Parameters given) {
      return sought->under(given).passes(text_of(compute({&value, 1})));
    };
    if (tested.feature->type != names.bundles.strings.type) {
      return test;
    }
    test.test_text = [sought](std::string_view text, Parameters given) {
      return sought->under(given).passes(text);
    };
    if (sought->is_list()) {
      test.passing = [sought, &strings = names.bundles.strings](Parameters given) {
        const auto& literals = *sought->under(given).literals();
        std::vector<Value> values(literals.contains(nil_text) ? 1 : 0);
        std::ranges::transform(literals, std::back_inserter(values),
                               [&](const std::string& text) { return strings.make(text); });
        return values;
      };
    }
    return test;
  };
  if (attribute.tag_set && comparison.parts[1].kind == Formula::Kind::string &&
      sought->under({}).literals() != nullptr) {
    check_tags(*attribute.tag_set, sought->under({}), comparison.parts[1].span);
  }
  if (!attribute.is_form_or_text) {
    return test_of(attribute);
  }
  // Both have columns, which their blend has not.
  const Attribute form = names.attribute(names.unit, {"form", span});
  const Condition has_form = has_value({form.feature, label});
  return {.kind = Condition::Kind::any,
          .parts = {{.parts = {test_of(form), has_form}},
                    {.parts = {test_of(names.text(names.unit, span)), negated_if(true, has_form)}}}};
}

Condition Conditions::term_comparison(const Formula& comparison, const Viewpoint& viewpoint) {
  const Term left = term_of(names, viewpoint, comparison.parts[0]);
  const Term right = [&] {
    const Formula& written = comparison.parts[1];
    try {
      return term_of(names, viewpoint, written);
    } catch (Error& error) {
      if (written.kind == Formula::Kind::reference && !written.owner && error.help.empty()) {
        error.help = "a string stands in quotes, as in " + code("\"" + written.name.text + "\"");
      }
      throw;
    }
  }();
  const Formula::Kind kind = comparison.kind;
  const bool is_equation = kind == Formula::Kind::equal || kind == Formula::Kind::unequal;
  if (is_equation ? left.is_number != right.is_number : !left.is_number || !right.is_number) {
    const Span& string = comparison.parts[left.is_number ? 1 : 0].span;
    throw Error(ErrorKind::type_clash, string,
                is_equation ? "this is a string, and the other side a number"
                            : "this is a string, and only numbers have an order")
        .with_help(code("int(" + std::string(string.text()) + ")") + " reads a number from it");
  }
  std::vector<matcher::Label> needed = left.needed;
  needed.insert(needed.end(), right.needed.begin(), right.needed.end());

  // The matcher compares two columns by their codes.
  const auto follows_a_column = [](const Term& term) {
    return term.inputs.size() == 1 && term.inputs[0].feature->column;
  };
  if (!left.is_number && follows_a_column(left) && follows_a_column(right)) {
    const bool are_alike = comparison.parts[0].kind == Formula::Kind::reference &&
                           comparison.parts[1].kind == Formula::Kind::reference &&
                           left.inputs[0].feature == right.inputs[0].feature;
    const auto operand = [&](const Term& term) {
      return are_alike ? term.inputs[0] : as_operand(names.bundles.strings, term);
    };
    return if_bound(
        needed, negated_if(kind == Formula::Kind::unequal,
                           {.kind = Condition::Kind::equal, .left = operand(left), .right = operand(right)}));
  }
  std::vector<matcher::Operand> inputs = left.inputs;
  inputs.insert(inputs.end(), right.inputs.begin(), right.inputs.end());
  return if_bound(needed, relation_of(std::move(inputs), [left, right, kind](std::span<const Value> values) {
                    const Scalar a = left.compute(values);
                    const Scalar b = right.compute(values.subspan(left.inputs.size()));
                    return a != Scalar() && b != Scalar() &&
                           (kind == Formula::Kind::equal     ? a == b
                            : kind == Formula::Kind::unequal ? a != b
                            : kind == Formula::Kind::less    ? a < b
                                                             : a <= b);
                  }));
}

std::vector<Formula> conjuncts_of(const Formula& formula) {
  if (formula.kind != Formula::Kind::all) {
    return {formula};
  }
  std::vector<Formula> conjuncts;
  for (const Formula& part : formula.parts) {
    std::ranges::move(conjuncts_of(part), std::back_inserter(conjuncts));
  }
  return conjuncts;
}

std::vector<std::string> possible_labels(const Formula& formula) {
  std::vector<std::string> names;
  if (formula.kind == Formula::Kind::reference) {
    names.push_back(formula.owner.value_or(formula.name).text);
  }
  for (const Formula& part : formula.parts) {
    std::ranges::move(possible_labels(part), std::back_inserter(names));
  }
  return names;
}

} // namespace manuzio::cql
