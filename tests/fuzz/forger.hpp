#pragma once

#include "database.hpp"

namespace manuzio::fuzz {

/// Puts other bytes in the place of one of a repository's blobs, under a sound checksum.
class Forger {
public:
  explicit Forger(const std::filesystem::path& repository);

  /// Undoes the last forgery too. `choice` counts through the columns' blobs, the manifests and the maps
  /// between revisions, as `run.py` does.
  void forge(std::size_t choice, std::string_view bytes);

private:
  struct Original {
    std::string_view update;
    std::int64_t row;
    std::string sealed;
    std::uint64_t seed;
  };

  void advance_generation();

  persistence::Database database_;
  std::vector<Original> originals_;
  const Original* forged_ = nullptr;
  std::uint64_t generation_ = 0;
};

} // namespace manuzio::fuzz
