// Finds which words of a corrected text are those of the old one.
#pragma once

#include <manuzio/persistence/identity.hpp>

#include <functional>
#include <string_view>
#include <vector>

namespace manuzio::persistence {

/// Whether the text between two units ends a line or a sentence.
bool ends_passage(std::string_view separator);

/// A work's units, as far as aligning it needs them.
struct Wording {
  std::vector<Code> forms;
  /// Whether a passage ends before each unit, and after the last.
  std::vector<bool> breaks;
};

/// What a unit of one wording is in the other.
struct Counterpart {
  enum class Kind : std::uint8_t { none, same, respelt };

  Kind kind = Kind::none;
  Serial serial = 0;

  explicit operator bool() const { return kind != Kind::none; }
};

using Spelling = std::function<std::string_view(Code)>;

/// The counterpart in `after` of each unit of `before`. No two units share one, and a unit has none where the
/// texts leave it in doubt.
///
/// It is Heckel's comparison ("A technique for isolating differences between files"), which also finds text
/// that has moved. A shortest edit would not do: it pairs any `the` that went with any `the` that came.
std::vector<Counterpart> align(const Wording& before, const Wording& after, const Spelling& spelling);

} // namespace manuzio::persistence
