// Brings two copies of a repository together.
#pragma once

#include <manuzio/persistence/comparison.hpp>
#include <manuzio/persistence/undo.hpp>

namespace manuzio::persistence {

struct Pull {
  /// False if there were conflicts and no preference, for then nothing was changed.
  bool done = false;
  std::size_t annotations = 0;
  std::size_t marks = 0; ///< Entries that mark or unmark.
  std::vector<std::string> declarations;
  std::size_t conflicts = 0;
  /// For each of the copy's files, how many of its entries were left out because their text is not here.
  std::map<std::string, std::size_t> without_text;
  /// Entries that stand here, and stay, though the copy has undone them.
  std::size_t undone_in_copy = 0;
};

/// Is given what the copy says as `first`, and what the repository says as `second`.
using ConflictVisitor = std::function<void(const Difference&)>;

/// Takes in the declarations, annotations and marks that a copy of the repository has and it lacks, in a
/// transaction of its own. They go to the same text, even if either side has replaced it since. There is a
/// conflict where both sides have set a value in one layer, each without knowing of the other's.
Pull pull(Repository& repository, Repository& copy, Preference preference, const ConflictVisitor& visit = {},
          const ConstraintCheck& check = {});

} // namespace manuzio::persistence
