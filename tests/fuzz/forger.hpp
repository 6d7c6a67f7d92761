// Damage that no checksum reveals, as a hostile file would have it.
#pragma once

#include "database.hpp"

namespace manuzio::fuzz {

/// Changes one of a repository's sealed blobs at a time, and seals it again.
class Forger {
public:
  explicit Forger(const std::filesystem::path& repository);

  /// Undoes the last forgery and makes another, unless the recipe is too short. It has two bytes that choose
  /// a blob, two that choose a place in it, a signed byte by which it shrinks, and then what to write there.
  /// So most of a blob stays sound, and a short input reaches far into it.
  bool forge(std::string_view recipe);

private:
  struct Original {
    std::string_view update;
    std::int64_t row;
    std::string bytes;
    std::uint64_t seed;
  };

  void write(const Original& place, std::string bytes);
  void advance_generation();

  persistence::Database database_;
  std::vector<Original> originals_;
  const Original* forged_ = nullptr;
  std::uint64_t generation_ = 0;
};

} // namespace manuzio::fuzz
