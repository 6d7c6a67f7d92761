#include "steps.hpp"

#include <algorithm>
#include <set>

namespace manuzio::cql {
namespace {

using matcher::Step;
using matcher::Steps;
using Elements = std::vector<Element>;

Elements elements_of(const Element& element) {
  return element.kind == Element::Kind::sequence ? element.parts : Elements{element};
}

/// Each way to begin `elements` with one word or tag, as the sequence that it then is. It says whether they
/// can also be left out altogether.
bool split(std::span<const Element> elements, std::vector<Elements>& ways) {
  for (std::size_t at = 0; at < elements.size(); ++at) {
    const Element& first = elements[at];
    const std::size_t before = ways.size();
    bool is_optional = first.kind == Element::Kind::repeat && first.counts.least == 0;
    if (first.parts.empty()) {
      ways.push_back({first});
    } else if (first.counts.most != 0) {
      for (const Element& part : first.parts) {
        is_optional |= split(elements_of(part), ways);
      }
    }
    for (Elements& way : std::span(ways).subspan(before)) {
      if (first.kind == Element::Kind::repeat && first.counts.most != 1) {
        matcher::Interval& counts = way.emplace_back(first).counts;
        counts.least -= counts.least == 0 ? 0 : 1;
        counts.most -= counts.most == matcher::unbounded ? 0 : 1;
      }
      way.insert(way.end(), elements.begin() + static_cast<std::ptrdiff_t>(at) + 1, elements.end());
    }
    if (!is_optional) {
      return false;
    }
  }
  return true;
}

bool may_take_nothing(const Steps& steps) {
  return std::ranges::all_of(steps, [](const Step& step) {
    const bool is_optional = step.kind == Step::Kind::repeat && step.counts[0].least == 0;
    return step.kind != Step::Kind::object && !step.is_filled &&
           (is_optional || step.inner.empty() || std::ranges::any_of(step.inner, may_take_nothing));
  });
}

class StepMaker {
public:
  StepMaker(Conditions& conditions, const Labels& labels, const Element& pattern)
      : conditions_(conditions), labels_(labels), unit_(conditions.names.unit),
        outside_(labels.viewpoint(unit_, pattern)) {
    outside_.labels.insert({{"match", matcher::first_unit}});
  }

  /// A constraint is tested at the last word that it speaks of, if every match has that word. This gives the
  /// step that tests the others.
  std::optional<Step> place(const std::vector<Formula>& constraints, Elements& elements) {
    Step check{.kind = Step::Kind::check};
    Viewpoint at_end = outside_;
    at_end.labels.insert({{"matchend", matcher::last_unit}});
    for (const Formula& constraint : constraints) {
      std::size_t last = 0;
      for (const std::string& name : possible_labels(constraint)) {
        for (std::size_t at = 0; at < elements.size(); ++at) {
          last = name == "matchend" || std::ranges::count(labels_in(elements[at]), name) != 0
                     ? std::max(last, at)
                     : last;
        }
      }
      if (elements[last].kind == Element::Kind::word) {
        elements[last].constraints.push_back(constraint);
      } else {
        check.condition.parts.push_back(conditions_.check(constraint, at_end));
      }
    }
    first_word_ = elements[0].span.begin;
    return check.condition.parts.empty() ? std::nullopt : std::optional(check);
  }

  Steps steps(std::span<const Element> elements) {
    Steps steps;
    for (std::size_t at = 0; at < elements.size(); ++at) {
      if (elements[at].kind == Element::Kind::opening) {
        at += add_opening(elements.subspan(at), steps);
      } else {
        add(elements[at], steps);
      }
      join_boundary(steps);
    }
    return steps;
  }

private:
  /// How many more structures of `type` an element opens than it closes.
  int balance(const Element& element, TypeId type) const {
    const bool is_tag = element.kind == Element::Kind::opening || element.kind == Element::Kind::closing;
    if (is_tag && conditions_.names.structure(element.name).type == type) {
      return element.kind == Element::Kind::opening ? 1 : -1;
    }
    int sum = 0;
    for (const Element& part : element.parts) {
      sum += balance(part, type);
    }
    return element.kind == Element::Kind::choice ? std::clamp(sum, -1, 1) : sum;
  }

  static Step boundary(Step tag, bool is_opening) {
    return {
        .kind = is_opening ? Step::Kind::ahead : Step::Kind::behind,
        .condition = {.kind = is_opening ? matcher::Condition::Kind::begins : matcher::Condition::Kind::ends,
                      .parts = {std::move(tag.condition)},
                      .type = tag.type}};
  }

  /// A tag beside a word is a condition on that word, which the matcher tests for many words at once.
  static void join_boundary(Steps& steps) {
    if (steps.size() < 2) {
      return;
    }
    const bool is_closing = steps.back().condition.kind == matcher::Condition::Kind::ends;
    Step& tag = steps[steps.size() - (is_closing ? 1 : 2)];
    Step& word = steps[steps.size() - (is_closing ? 2 : 1)];
    const bool is_tag = is_closing
                            ? tag.kind == Step::Kind::behind
                            : tag.kind == Step::Kind::ahead && !tag.label && !tag.condition.left.label &&
                                  tag.condition.kind == matcher::Condition::Kind::begins;
    if (is_tag && word.kind == Step::Kind::object) {
      word.condition = {.parts = {std::move(tag.condition), std::move(word.condition)}};
      steps.erase(steps.end() - (is_closing ? 1 : 2));
    }
  }

  /// What stands between two tags lies in one structure. It gives how many more elements it has taken.
  std::size_t add_opening(std::span<const Element> elements, Steps& into) {
    Step region = conditions_.tag(elements[0]);
    std::size_t last = 0;
    for (int open = 1; open > 0 && ++last < elements.size();) {
      open += balance(elements[last], region.type);
    }
    if (last == elements.size()) {
      into.push_back(boundary(std::move(region), true));
      return 0;
    }
    region.kind = Step::Kind::region;
    region.is_filled = elements[last].kind == Element::Kind::closing;
    if (region.is_filled) {
      conditions_.tag(elements[last]);
    }
    region.inner = {steps(elements.subspan(1, region.is_filled ? last - 1 : last))};
    into.push_back(std::move(region));
    return last;
  }

  void add_word(const Element& word, Steps& into) {
    Viewpoint viewpoint = outside_;
    viewpoint.labels["_"] = std::nullopt;
    Step step{.kind = word.kind == Element::Kind::word ? Step::Kind::object : Step::Kind::ahead,
              .type = unit_,
              .condition = conditions_.check(word.condition, viewpoint)};
    // A label that is given again still means the earlier word here, so the test comes before it moves.
    const auto named = possible_labels(word.condition);
    for (const Name& label : word.labels) {
      if (!given_.insert(label.text).second && std::ranges::count(named, label.text) != 0) {
        into.push_back(
            {.kind = Step::Kind::ahead, .type = unit_, .condition = std::exchange(step.condition, {})});
      }
    }
    if (!word.constraints.empty()) {
      viewpoint = outside_;
      viewpoint.labels["matchend"] = std::nullopt;
      viewpoint.labels["match"] =
          word.span.begin == first_word_ ? std::nullopt : std::optional(matcher::first_unit);
      for (const Name& label : word.labels) {
        viewpoint.labels[label.text] = std::nullopt;
      }
      step.condition = {
          .parts = {std::move(step.condition), conditions_.check({.parts = word.constraints}, viewpoint)}};
    }
    // A step has one label, so a second goes to a step that only looks at the word.
    for (const Name& label : word.labels) {
      if (const auto earlier = std::exchange(step.label, labels_[label.text])) {
        into.push_back({.kind = Step::Kind::ahead, .type = unit_, .label = earlier});
      }
    }
    into.push_back(std::move(step));
  }

  void add_choice(const Element& choice, Steps& into) {
    Step group{.kind = Step::Kind::group};
    group.inner.reserve(choice.parts.size());
    for (const Element& part : choice.parts) {
      group.inner.push_back(steps(elements_of(part)));
    }
    const auto is_plain_word = [](const Steps& one) {
      return one.size() == 1 && one[0].kind == Step::Kind::object && !one[0].label;
    };
    if (std::ranges::all_of(group.inner, is_plain_word)) {
      group = {.type = unit_,
               .condition = {.kind = matcher::Condition::Kind::any},
               .inner = std::move(group.inner)};
      for (Steps& one : std::exchange(group.inner, {})) {
        group.condition.parts.push_back(std::move(one[0].condition));
      }
    }
    into.push_back(std::move(group));
  }

  void add(const Element& element, Steps& into) {
    switch (element.kind) {
    case Element::Kind::word:
    case Element::Kind::ahead:
      add_word(element, into);
      break;
    case Element::Kind::closing:
      into.push_back(boundary(conditions_.tag(element), false));
      break;
    case Element::Kind::structure: {
      Step& region = into.emplace_back(conditions_.tag(element));
      region.kind = Step::Kind::region;
      region.is_filled = true;
      region.inner = {
          {{.kind = Step::Kind::repeat, .inner = {{{.type = unit_}}}, .counts = {{1, matcher::unbounded}}}}};
      break;
    }
    case Element::Kind::choice:
      add_choice(element, into);
      break;
    case Element::Kind::repeat:
      into.push_back({.kind = Step::Kind::repeat,
                      .inner = {steps(elements_of(element.parts[0]))},
                      .counts = {element.counts}});
      break;
    default:
      throw Error(ErrorKind::semantic, element.span,
                  "this cannot be a part of a longer sequence, or one of several choices")
          .with_help("arrows, `meet`, `::`, `within` and `containing` apply to a whole pattern");
    }
  }

  Conditions& conditions_;
  const Labels& labels_;
  TypeId unit_;
  Viewpoint outside_;
  std::set<std::string> given_;
  /// Where the first element is written.
  std::size_t first_word_ = 0;
};

} // namespace

matcher::Alternatives steps_of(Conditions& conditions, const Labels& labels, const Element& pattern,
                               const std::vector<Formula>& constraints, bool by_first_element) {
  StepMaker maker(conditions, labels, pattern);
  Elements elements = elements_of(pattern);
  const std::optional<Step> check = maker.place(constraints, elements);
  matcher::Alternatives all{maker.steps(elements)};
  std::vector<Elements> ways;
  // As in CQP, `"a"* </s>` stands for its matches that have a word.
  if (split(elements, ways) || (may_take_nothing(all[0]) && elements[0].parts.empty())) {
    throw Error(ErrorKind::semantic, pattern.span,
                "this pattern can match no word at all, and so matches everywhere")
        .with_help("let it take at least one word, as `+` does and `*` does not");
  }
  if (by_first_element && ways.size() > 1) {
    all.resize(ways.size());
    std::ranges::transform(ways, all.begin(), [&](const Elements& way) { return maker.steps(way); });
  }
  for (Steps& steps : all) {
    steps.insert(steps.end(), check ? 1 : 0, check.value_or(Step()));
  }
  return all;
}

} // namespace manuzio::cql
