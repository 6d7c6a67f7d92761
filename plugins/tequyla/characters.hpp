// What a character is to a search.
#pragma once

#include <unicode/uchar.h>
#include <unicode/utf8.h>

#include <string>
#include <string_view>

namespace manuzio::tequyla {

/// The character at `offset` of valid UTF-8. It moves `offset` past it.
inline char32_t next_character(std::string_view text, std::size_t& offset) {
  char32_t character = 0;
  U8_NEXT_UNSAFE(reinterpret_cast<const std::uint8_t*>(text.data()), offset, character);
  return character;
}

inline void append_character(std::string& text, char32_t character) {
  std::size_t end = text.size();
  text.resize(end + U8_LENGTH(character));
  U8_APPEND_UNSAFE(reinterpret_cast<std::uint8_t*>(text.data()), end, character);
}

/// Letters, marks and digits make words, and all else parts them.
inline bool is_word_character(char32_t character) {
  if (character < 0x80) {
    return (character | 0x20U) - U'a' < 26 || character - U'0' < 10;
  }
  return (U_GET_GC_MASK(static_cast<UChar32>(character)) & (U_GC_L_MASK | U_GC_M_MASK | U_GC_N_MASK)) != 0;
}

/// Unicode's simple case folding, which keeps a text's length and so its positions.
inline char32_t folded(char32_t character) {
  if (character < 0x80) {
    return character - U'A' < 26 ? character | 0x20U : character;
  }
  return static_cast<char32_t>(u_foldCase(static_cast<UChar32>(character), U_FOLD_CASE_DEFAULT));
}

inline constexpr std::string_view white_space = " \t\n\r";

inline bool is_blank(std::string_view text) {
  return text.find_first_not_of(white_space) == std::string_view::npos;
}

} // namespace manuzio::tequyla
