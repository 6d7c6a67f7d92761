#include "forest_type.hpp"

#include <algorithm>
#include <unordered_set>

namespace manuzio::tequyla {
namespace {

/// Each `(x, x)` doubles a type, so one that names more trees than this keeps only which and how many.
constexpr std::size_t largest_ordered_type = 200;

/// Keeps trees in the order in which they are first met.
struct DistinctTrees {
  void add(const ForestType& type) {
    if (type.tree != nullptr && seen.insert(type.tree).second) {
      trees.push_back(type.tree);
    }
    for (const ForestType& part : type.parts) {
      add(part);
    }
  }

  std::unordered_set<const TreeType*> seen;
  TreeTypes trees;
};

bool is_bare(const ForestType& type, ForestType::Kind kind) {
  return type.kind == kind && !type.is_optional && !type.repeats;
}

bool differ_only_in_quantity(const ForestType& a, const ForestType& b) {
  return a.kind == b.kind && a.tree == b.tree && a.parts == b.parts;
}

/// A sequence or a choice of `parts`, with those of its own kind opened.
ForestType flattened(ForestType::Kind kind, std::vector<ForestType> parts) {
  ForestType whole{kind};
  for (ForestType& part : parts) {
    if (is_bare(part, kind)) {
      std::ranges::move(part.parts, std::back_inserter(whole.parts));
    } else {
      whole.parts.push_back(std::move(part));
    }
  }
  return whole;
}

ForestType unwrapped(ForestType type) {
  if (type.parts.size() > 1) {
    return type;
  }
  return type.parts.empty() ? ForestType{} : std::move(type.parts.front());
}

} // namespace

Count operator+(Count a, Count b) {
  return {a.is_certain || b.is_certain, std::min(a.most + b.most, Count::many)};
}

ForestType ForestType::sequence(std::vector<ForestType> parts) {
  ForestType whole = flattened(Kind::sequence, std::move(parts));
  if (whole.size() > largest_ordered_type) {
    return whole.unordered();
  }
  for (ForestType& part : std::exchange(whole.parts, {})) {
    ForestType* last = whole.parts.empty() ? nullptr : &whole.parts.back();
    if (last != nullptr && differ_only_in_quantity(*last, part) && (last->repeats || part.repeats)) {
      last->is_optional = last->is_optional && part.is_optional;
      last->repeats = true;
    } else {
      whole.parts.push_back(std::move(part));
    }
  }
  return unwrapped(std::move(whole));
}

ForestType ForestType::choice(std::vector<ForestType> parts) {
  bool is_optional = false;
  for (ForestType& part : parts) {
    is_optional = std::exchange(part.is_optional, false) || part.is_empty() || is_optional;
  }
  std::erase(parts, ForestType{});
  ForestType whole = flattened(Kind::choice, std::move(parts));
  if (whole.size() > largest_ordered_type) {
    return whole.unordered().quantified(is_optional, false);
  }
  for (ForestType& part : std::exchange(whole.parts, {})) {
    const auto like = std::ranges::find_if(
        whole.parts, [&](const ForestType& other) { return differ_only_in_quantity(other, part); });
    if (like == whole.parts.end()) {
      whole.parts.push_back(std::move(part));
    } else {
      like->repeats = like->repeats || part.repeats;
    }
  }
  return unwrapped(std::move(whole)).quantified(is_optional, false);
}

ForestType ForestType::some_of(const TreeTypes& trees, Count count) {
  ForestType whole{Kind::choice};
  for (const TreeType* tree : trees) {
    whole.parts.push_back(of(*tree));
  }
  return unwrapped(std::move(whole)).quantified(!count.is_certain, count.most == Count::many);
}

ForestType ForestType::quantified(bool optional, bool repeated) const {
  ForestType result = *this;
  result.is_optional = !is_empty() && (is_optional || optional);
  result.repeats = !is_empty() && (repeats || repeated);
  return result;
}

ForestType ForestType::map(FunctionRef<ForestType(const TreeType&)> replace) const {
  if (kind == Kind::tree) {
    return replace(*tree).quantified(is_optional, repeats);
  }
  std::vector<ForestType> images;
  images.reserve(parts.size());
  for (const ForestType& part : parts) {
    images.push_back(part.map(replace));
  }
  return (kind == Kind::sequence ? sequence : choice)(std::move(images)).quantified(is_optional, repeats);
}

TreeTypes ForestType::trees() const {
  DistinctTrees distinct;
  distinct.add(*this);
  return std::move(distinct.trees);
}

Count ForestType::count(FunctionRef<Count(const TreeType&)> weigh) const {
  Count total = kind == Kind::tree ? weigh(*tree) : Count{.is_certain = kind == Kind::choice};
  for (const ForestType& part : parts) {
    const Count more = part.count(weigh);
    total = kind == Kind::sequence
                ? total + more
                : Count{total.is_certain && more.is_certain, std::max(total.most, more.most)};
  }
  return {total.is_certain && !is_optional, repeats && total.most > 0 ? Count::many : total.most};
}

Count ForestType::count() const {
  return count([](const TreeType& /*tree*/) { return Count::one(); });
}

std::size_t ForestType::size() const {
  std::size_t total = kind == Kind::tree ? 1 : 0;
  for (const ForestType& part : parts) {
    total += part.size();
  }
  return total;
}

bool TreeType::is_simple() const {
  return std::ranges::none_of(content.trees(), &TreeType::is_element);
}

TreeTypes elements_within(const ForestType& type) {
  DistinctTrees distinct;
  distinct.add(type);
  for (std::size_t visited = 0; visited < distinct.trees.size();) {
    distinct.add(distinct.trees[visited++]->content);
  }
  std::erase_if(distinct.trees, [](const TreeType* tree) { return !tree->is_element(); });
  return std::move(distinct.trees);
}

} // namespace manuzio::tequyla
