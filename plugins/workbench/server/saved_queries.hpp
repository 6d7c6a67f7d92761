#pragma once

#include "side_file.hpp"

namespace manuzio::workbench {

/// The queries that people have named. Everyone sees them all.
class SavedQueries {
public:
  explicit SavedQueries(const std::filesystem::path& repository);

  Json list() const;
  /// Saves a query and gives its id. It takes the place, and the id, of the author's query of the same name.
  /// One with a `narrowing`, which is what the search form needs to show it, is a subcorpus and has a name
  /// apart.
  std::string save(const Person& author, const std::string& name, const std::string& source,
                   const std::string& narrowing) const;
  /// Only a query's author, or an editor, may have it forgotten.
  void forget(const Person& person, const std::string& id) const;

private:
  SideFile file_;
};

} // namespace manuzio::workbench
