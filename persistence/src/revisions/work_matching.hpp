// How a pull knows the works of the other copy.
#pragma once

#include <manuzio/persistence/repository.hpp>

#include <map>

namespace manuzio::persistence {

/// Finds the live work of a repository that a revision in a copy of it belongs to. The two may each have
/// imported, replaced and moved works since they parted, so a segment's number alone says nothing.
class WorkMatching {
public:
  WorkMatching(const Repository& repository, const Repository& copy);

  /// Null if there is none.
  const Work* find(const Work& revision) const;

private:
  const Work* by_origin(const Work& revision) const;
  const Work* by_text(const Work& revision) const;
  const Work* by_path(const Work& revision) const;

  const Repository& repository_;
  const Repository& copy_;
  std::map<std::uint32_t, const Work*> by_first_segment_;
  std::multimap<std::uint32_t, const Work*> by_text_size_;
  std::multimap<std::string, const Work*> by_path_;
  std::map<std::string, std::size_t> works_in_copy_; // By path.
};

} // namespace manuzio::persistence
