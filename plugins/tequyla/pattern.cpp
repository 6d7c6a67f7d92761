#include "pattern.hpp"

#include "characters.hpp"

#include <optional>

namespace manuzio::tequyla {

void Pattern::spell(std::u32string& letters, std::string_view text) {
  for (std::size_t next = 0; next < text.size();) {
    if (const char32_t character = next_character(text, next); is_word_character(character)) {
      letters += character;
    } else if (!letters.ends_with(word_break)) {
      letters += word_break;
    }
  }
}

Pattern::Pattern(std::u32string_view letters, Options options)
    : pieces_(1), options_(options), is_by_words_(options.starts_word || options.ends_word) {
  // A context has no break at either end, so one at the end of a pattern means the edge of a word.
  if (letters.starts_with(word_break)) {
    letters.remove_prefix(1);
    options_.starts_word = true;
  }
  if (letters.ends_with(word_break)) {
    letters.remove_suffix(1);
    options_.ends_word = true;
  }
  // A star at a loose end adds nothing to the shortest match.
  while (!options_.starts_word && letters.starts_with(any_letters)) {
    letters.remove_prefix(1);
  }
  while (!options_.ends_word && letters.ends_with(any_letters)) {
    letters.remove_suffix(1);
  }
  for (const char32_t letter : letters) {
    if (letter == any_letters) {
      pieces_.emplace_back();
    } else {
      pieces_.back() += options_.is_case_sensitive ? letter : folded(letter);
    }
  }
}

bool Pattern::matches(std::size_t piece, std::u32string_view text, std::size_t at) const {
  std::size_t end = at;
  for (const char32_t wanted : pieces_[piece]) {
    const char32_t letter = text[end++];
    if (wanted == one_letter ? is_barrier(letter)
                             : wanted != (options_.is_case_sensitive ? letter : folded(letter))) {
      return false;
    }
  }
  const auto has_letter = [&](std::size_t place) { return place < text.size() && !is_break(text[place]); };
  // Before the text, `place` wraps round to a number that is too large.
  return (piece > 0 || !options_.starts_word || (has_letter(at) && !has_letter(at - 1))) &&
         (piece + 1 < pieces_.size() || !options_.ends_word || (has_letter(end - 1) && !has_letter(end)));
}

std::size_t Pattern::next_match(std::size_t piece, std::u32string_view text, std::size_t from,
                                const Machine& machine) const {
  const std::size_t length = pieces_[piece].size();
  for (std::size_t at = from; at + length <= text.size(); ++at) {
    machine.poll();
    if (matches(piece, text, at)) {
      return at;
    }
  }
  return std::u32string_view::npos;
}

void Pattern::find(std::u32string_view text, const Machine& machine, FunctionRef<void(Stretch)> found) const {
  constexpr std::size_t nowhere = std::u32string_view::npos;
  // Each piece takes its first match after the one before. A later start moves no piece back, so what was
  // found for one start serves the next, and no letter is looked at twice for the same piece.
  struct Cursor {
    std::optional<std::size_t> match;
    std::size_t barrier = 0;
  };
  std::vector<Cursor> cursors(pieces_.size() - 1);
  for (std::size_t start = is_void() ? nowhere : next_match(0, text, 0, machine); start != nowhere;
       start = next_match(0, text, start + 1, machine)) {
    std::size_t end = start + pieces_.front().size();
    for (std::size_t piece = 1; piece < pieces_.size() && end != nowhere; ++piece) {
      auto& [match, barrier] = cursors[piece - 1];
      if (!match || *match < end) {
        match = next_match(piece, text, end, machine);
      }
      barrier = std::max(barrier, end);
      while (barrier < text.size() && !is_barrier(text[barrier])) {
        ++barrier;
      }
      end = *match <= barrier ? *match + pieces_[piece].size() : nowhere;
    }
    if (end != nowhere) {
      found({static_cast<Index>(start), static_cast<Index>(end)});
    }
  }
}

} // namespace manuzio::tequyla
