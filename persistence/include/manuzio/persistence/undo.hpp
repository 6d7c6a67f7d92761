// Takes back a change to a repository.
#pragma once

#include <manuzio/persistence/change.hpp>

#include <functional>
#include <optional>

namespace manuzio::persistence {

/// A change cannot be undone while these others stand.
class DependedOn : public Error {
public:
  DependedOn(const std::string& message, std::vector<ChangeNumber> dependants)
      : Error(message), dependants(std::move(dependants)) {}

  std::vector<ChangeNumber> dependants; ///< In rising order.
};

struct Undo {
  ChangeNumber number = 0; ///< Of the undo itself.
  std::string summary;
  /// What the change declared and the schema keeps, because the file holds something that needs it.
  std::vector<std::string> kept_declarations;
};

/// Is given live works that may break the schema's constraints, which this library cannot run. If it throws,
/// nothing is stored.
using ConstraintCheck = std::function<void(std::span<const SegmentId>)>;

/// Takes back a change by a new one, in a transaction of its own. To undo an undo brings its change back.
/// With no number it is the latest change that stands and is no undo, so each call goes a step further back.
Undo undo(Repository& repository, std::optional<ChangeNumber> number = std::nullopt,
          const ConstraintCheck& check = {});

/// The number that the open transaction will have as a change, if it writes something.
ChangeNumber next_change(const Repository& repository);

/// Whether there is such a change, and `user` made it, and it does nothing but annotate in `layer` or undo a
/// change that does.
bool only_annotates(const Repository& repository, ChangeNumber number, const std::string& user,
                    const std::string& layer);

} // namespace manuzio::persistence
