// Sets two layers side by side: their differences, their kappa, and the merging of one into the other.

#include <manuzio/persistence/comparison.hpp>

#include "subjects.hpp"

#include <unordered_map>

namespace manuzio::persistence {
namespace {

Difference difference_of(const Annotation* first, const Annotation* second) {
  return {first != nullptr ? std::optional(*first) : std::nullopt,
          second != nullptr ? std::optional(*second) : std::nullopt};
}

/// The margins and the diagonal of a contingency table, which are all that kappa needs.
class Contingency {
public:
  bool is_empty() const { return shared_ == 0; }

  void add(const Datum& first, const Datum& second) {
    ++margins_[category_of(first)].first;
    ++margins_[category_of(second)].second;
    ++shared_;
    agreed_ += first == second ? 1 : 0;
  }

  Agreement agreement(AttributeId attribute) const {
    if (margins_.size() == 1) {
      return {attribute, shared_, agreed_, std::nullopt};
    }
    const auto total = static_cast<double>(shared_);
    double by_chance = 0;
    for (const auto& [value, counts] : margins_) {
      by_chance += counts.first / total * (counts.second / total);
    }
    return {attribute, shared_, agreed_,
            (static_cast<double>(agreed_) / total - by_chance) / (1 - by_chance)};
  }

private:
  std::unordered_map<Category, std::pair<double, double>> margins_;
  std::size_t shared_ = 0;
  std::size_t agreed_ = 0;
};

} // namespace

std::vector<LayerSummary> list_layers(const Repository& repository) {
  std::map<std::string, LayerSummary> layers{{std::string(main_layer), {}}};
  each_entry(repository, [&](const Annotation& annotation) {
    LayerSummary& layer = layers[annotation.layer];
    ++layer.entries;
    layer.last_change = std::max(layer.last_change, annotation.time);
    const auto place = std::ranges::lower_bound(layer.users, annotation.user);
    if (place == layer.users.end() || *place != annotation.user) {
      layer.users.insert(place, annotation.user);
    }
  });
  for (const AttributeId attribute : attributes_with_marks(repository.schema())) {
    each_subject(repository, attribute, [&](std::span<const Annotation> said) {
      for (const Annotation& annotation : said) {
        layers[annotation.layer].in_force += annotation.value.is_nil() ? 0 : 1;
      }
    });
  }
  std::vector<LayerSummary> summaries;
  for (auto& [name, layer] : layers) {
    layer.name = name;
    summaries.insert(name == main_layer ? summaries.begin() : summaries.end(), std::move(layer));
  }
  return summaries;
}

std::vector<std::string> layer_names(const Repository& repository) {
  std::vector<std::string> names{std::string(main_layer)};
  for (std::int64_t id = 1; id <= repository.store().ledger().totals().layers; ++id) {
    if (const std::string& name = annotation_log(repository).layer_name(id);
        name != main_layer && sight_of(repository).reaches(name)) {
      names.push_back(name);
    }
  }
  return names;
}

std::vector<Agreement> compare_layers(const Repository& repository, const std::string& first,
                                      const std::string& second, const DifferenceVisitor& visit) {
  require_layer(repository, first);
  require_layer(repository, second);
  std::vector<Agreement> agreements;
  for (const AttributeId attribute : attributes_with_marks(repository.schema())) {
    Contingency table;
    each_subject(repository, attribute, [&](std::span<const Annotation> said) {
      const Annotation* one = said_by(first, said);
      const Annotation* other = said_by(second, said);
      const bool is_shared = one != nullptr && other != nullptr;
      if (is_shared && !is_mark(attribute) && !one->value.is_nil() && !other->value.is_nil()) {
        table.add(one->value, other->value);
      }
      if (is_shared ? one->value != other->value : one != other) {
        visit(difference_of(one, other));
      }
    });
    if (!table.is_empty()) {
      agreements.push_back(table.agreement(attribute));
    }
  }
  return agreements;
}

Comparison compare_layers(const Repository& repository, const std::string& first, const std::string& second) {
  Comparison comparison;
  comparison.agreements = compare_layers(repository, first, second, [&](const Difference& difference) {
    comparison.differences.push_back(difference);
  });
  return comparison;
}

Merge merge_layers(Repository& repository, const std::string& from, const std::string& into,
                   Preference preference, const DifferenceVisitor& visit) {
  Transaction transaction(repository, Access::write);
  require_layer(repository, from);
  const std::string now = time_now();
  Merge merge{.done = true};
  for (const AttributeId attribute : attributes_with_marks(repository.schema())) {
    each_subject(repository, attribute, [&](std::span<const Annotation> said) {
      const Annotation* offered = said_by(from, said);
      const Annotation* standing = said_by(into, said);
      if (offered == nullptr || (standing != nullptr && standing->value == offered->value)) {
        return;
      }
      if (standing != nullptr) {
        merge.done = preference != Preference::neither;
        visit(difference_of(offered, standing));
      }
      if (merge.done && (standing == nullptr || preference == Preference::from)) {
        append(repository, {attribute, offered->target, offered->value, into, offered->user, now});
        ++merge.copied;
        merge.marks += is_mark(attribute) ? 1 : 0;
      }
    });
  }
  if (!merge.done) {
    return {};
  }
  transaction.commit();
  return merge;
}

Merge merge_layers(Repository& repository, const std::string& from, const std::string& into,
                   Preference preference) {
  std::vector<Difference> conflicts;
  Merge merge = merge_layers(repository, from, into, preference,
                             [&](const Difference& conflict) { conflicts.push_back(conflict); });
  merge.conflicts = std::move(conflicts);
  return merge;
}

} // namespace manuzio::persistence
