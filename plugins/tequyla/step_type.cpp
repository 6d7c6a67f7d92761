#include "step_type.hpp"

#include "notation.hpp"

#include <set>
#include <unordered_map>

namespace manuzio::tequyla {
namespace {

/// A message lists no more names than this.
constexpr std::size_t most_names_listed = 6;

ForestType children_type(const Step& step, const TreeType& parent) {
  const auto wanted = step.selects_attributes ? TreeType::Kind::attribute : TreeType::Kind::element;
  const ForestType selected =
      (step.selects_attributes ? parent.attributes : parent.content).map([&](const TreeType& tree) {
        return tree.kind == wanted && step.accepts(tree.name) ? ForestType::of(tree) : ForestType{};
      });
  return step.selects_attributes ? selected.unordered() : selected;
}

/// Where the paper unfolds a recursive type along a trail, this finds the least counts that are stable.
ForestType descendants_type(const Step& step, const ForestType& source, const Machine& machine) {
  const TreeTypes elements = elements_within(source);
  std::vector<ForestType> selected;
  selected.reserve(elements.size());
  for (const TreeType* element : elements) {
    machine.poll();
    selected.push_back(children_type(step, *element));
  }
  std::unordered_map<const TreeType*, Count> counts;
  const auto count_under = [&](const TreeType& tree) { return counts[&tree]; };
  for (bool has_changed = true; std::exchange(has_changed, false);) {
    for (std::size_t i = elements.size(); i-- > 0;) {
      machine.poll();
      const Count count = selected[i].count() + elements[i]->content.count(count_under);
      has_changed = std::exchange(counts[elements[i]], count) != count || has_changed;
    }
  }
  return ForestType::some_of(ForestType::choice(std::move(selected)).trees(), source.count(count_under));
}

std::vector<std::string> distinct_names(const ForestType& type) {
  std::set<std::string> names;
  for (const TreeType* tree : type.trees()) {
    if (!tree->name.empty()) {
      names.insert((tree->is_element() ? "" : "@") + tree->name);
    }
  }
  return {names.begin(), names.end()};
}

} // namespace

ForestType step_type(const Step& step, const ForestType& source, const Machine& machine) {
  if (step.is_deep) {
    return descendants_type(step, source, machine);
  }
  const ForestType children = source.map([&](const TreeType& parent) {
    machine.poll();
    return children_type(step, parent);
  });
  // Parents may nest or repeat, and what they hold comes in the order of the document, once.
  return source.count().most == Count::many ? children.unordered() : children;
}

std::string described(const ForestType& type) {
  const std::vector<std::string> names = distinct_names(type);
  if (names.size() > most_names_listed) {
    return listed({names.begin(), names.begin() + most_names_listed - 1}, "or") + " (or " +
           std::to_string(names.size() - most_names_listed + 1) + " others)";
  }
  if (names.empty()) {
    return type.is_empty()                                        ? "`()`"
           : type.trees().front()->kind == TreeType::Kind::number ? "a number"
                                                                  : "a string";
  }
  return listed(names, "or");
}

Error impossible_step(const Span& span, const Step& step, const ForestType& source, const Machine& machine) {
  const std::string noun = step.selects_attributes ? "attribute" : step.is_deep ? "descendant" : "child";
  const std::vector<std::string> labels(step.labels.begin(), step.labels.end());
  Error error(ErrorKind::type_clash, span,
              described(source) + " has no " + noun + " " + listed(labels, "or"));

  const TreeTypes parents = source.trees();
  if (distinct_names(source).size() == 1 && parents.front()->is_element() && !step.selects_attributes) {
    error.notes.push_back("its content is " + code(content_model(parents.front()->content)));
  }
  const auto would_select = [&](bool is_deep, bool selects_attributes) {
    return !step_type({nullptr, is_deep, selects_attributes, step.labels}, source, machine).is_empty();
  };
  const std::string label = (step.selects_attributes ? "@" : "") + labels.front();
  if (std::ranges::any_of(parents, [&](const TreeType* parent) { return parent->name == label; })) {
    return std::move(error).with_help("the path is at " + code(label) + " already; leave this step out");
  }
  if (would_select(true, step.selects_attributes)) {
    return std::move(error).with_help("it stands deeper, where " + code("//" + label) + " finds it");
  }
  if (would_select(step.is_deep, !step.selects_attributes)) {
    return std::move(error).with_help("did you mean " +
                                      code((step.selects_attributes ? "" : "@") + labels.front()) + "?");
  }
  const Step any{nullptr, step.is_deep, step.selects_attributes, {"*"}};
  return std::move(error).with_nearest(label, distinct_names(step_type(any, source, machine)));
}

} // namespace manuzio::tequyla
