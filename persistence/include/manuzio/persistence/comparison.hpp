// Lists, compares and merges layers of annotations.
#pragma once

#include <manuzio/persistence/annotation.hpp>

// Layers side by side. Each stands for its own annotations in force, less its orphans: what it sees of `main`
// or of the imported values plays no part. Marks count as annotations of their `mark_attribute`. To name a
// layer that does not exist is an `Error`.
namespace manuzio::persistence {

struct LayerSummary {
  std::string name;
  std::size_t entries = 0;  ///< All that was ever written to it.
  std::size_t in_force = 0; ///< Neither superseded, withdrawn nor orphaned.
  std::vector<std::string> users;
  std::string last_change; ///< Empty if it has none.
};

/// `main`, and then the others by name.
std::vector<LayerSummary> list_layers(const Repository& repository);

/// The names alone, in no order. It reads no annotation.
std::vector<std::string> layer_names(const Repository& repository);

/// What two layers say of one attribute of one target. At least one says something.
struct Difference {
  std::optional<Annotation> first;
  std::optional<Annotation> second;

  const Annotation& either() const { return first ? *first : *second; }
};

/// How far two layers agree on the targets to which both give a value of one attribute.
struct Agreement {
  AttributeId attribute;
  std::size_t shared = 0;
  std::size_t agreed = 0;
  /// Cohen's. It is undefined where both layers give one and the same value throughout.
  std::optional<double> kappa;
};

struct Comparison {
  std::vector<Difference> differences;
  std::vector<Agreement> agreements;
};

Comparison compare_layers(const Repository& repository, const std::string& first, const std::string& second);

using DifferenceVisitor = std::function<void(const Difference&)>;

/// The same, in little memory: the differences go to `visit` as they are found.
std::vector<Agreement> compare_layers(const Repository& repository, const std::string& first,
                                      const std::string& second, const DifferenceVisitor& visit);

/// Whose value stands where both layers have one.
enum class Preference { neither, from, into };

struct Merge {
  /// False if there were conflicts and no preference, for then nothing was changed.
  bool done = false;
  std::size_t copied = 0;
  /// `first` is the annotation of `from`.
  std::vector<Difference> conflicts;
  /// How many of the copies mark or unmark an object.
  std::size_t marks = 0;
};

/// Adds to `into`, which may be new, what only `from` says. A copy keeps its user and has the present time.
Merge merge_layers(Repository& repository, const std::string& from, const std::string& into,
                   Preference preference);

/// The same, in little memory: the conflicts go to `visit` as they are found, and not into the result.
Merge merge_layers(Repository& repository, const std::string& from, const std::string& into,
                   Preference preference, const DifferenceVisitor& visit);

} // namespace manuzio::persistence
