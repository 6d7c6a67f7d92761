#include "unicode.hpp"

#include <encodings/fields.hpp>

#include <unicode/bytestream.h>
#include <unicode/normalizer2.h>
#include <unicode/uchar.h>
#include <unicode/utf8.h>

#include <algorithm>

namespace manuzio::importers {
namespace {

const icu::Normalizer2& composition() {
  UErrorCode status = U_ZERO_ERROR;
  return *icu::Normalizer2::getNFCInstance(status);
}

bool is_of_category(char32_t character, std::uint32_t categories) {
  return (U_GET_GC_MASK(static_cast<UChar32>(character)) & categories) != 0;
}

} // namespace

bool is_ascii(std::string_view text) {
  return encodings::ascii_prefix(text) == text.size();
}

char32_t first_character(std::string_view text) {
  UChar32 character = 0;
  if (std::size_t next = 0; !text.empty()) {
    U8_NEXT_OR_FFFD(reinterpret_cast<const std::uint8_t*>(text.data()), next, text.size(), character);
  }
  return static_cast<char32_t>(character);
}

char32_t last_character(std::string_view text) {
  std::size_t start = text.size();
  while (start > 0 && U8_IS_TRAIL(text[--start])) {
  }
  return first_character(text.substr(start));
}

std::size_t encoded_size(char32_t character) {
  return static_cast<std::size_t>(U8_LENGTH(character));
}

std::string_view first_bytes(std::string_view text, std::size_t most) {
  while (most > 0 && most < text.size() && U8_IS_TRAIL(text[most])) {
    --most;
  }
  return text.substr(0, most);
}

std::string_view last_bytes(std::string_view text, std::size_t most) {
  text.remove_prefix(text.size() - std::min(most, text.size()));
  while (!text.empty() && U8_IS_TRAIL(text.front())) {
    text.remove_prefix(1);
  }
  return text;
}

bool is_word_character(char32_t character) {
  return is_of_category(character, U_GC_L_MASK | U_GC_M_MASK | U_GC_N_MASK);
}

bool is_capital(char32_t character) {
  return is_of_category(character, U_GC_LU_MASK | U_GC_LT_MASK);
}

bool is_small_letter(char32_t character) {
  return is_of_category(character, U_GC_LL_MASK);
}

bool is_opening_punctuation(char32_t character) {
  return is_of_category(character, U_GC_PS_MASK);
}

bool is_closing_punctuation(char32_t character) {
  return is_of_category(character, U_GC_PE_MASK) ||
         u_hasBinaryProperty(static_cast<UChar32>(character), UCHAR_TERMINAL_PUNCTUATION) != 0;
}

bool is_wide(char32_t character) {
  const auto code = static_cast<UChar32>(character);
  const std::int32_t width = u_getIntPropertyValue(code, UCHAR_EAST_ASIAN_WIDTH);
  return (width == U_EA_WIDE || width == U_EA_FULLWIDTH) &&
         u_getIntPropertyValue(code, UCHAR_HANGUL_SYLLABLE_TYPE) == U_HST_NOT_APPLICABLE;
}

bool combines_backward(char32_t character) {
  return composition().hasBoundaryBefore(static_cast<UChar32>(character)) == 0;
}

std::string nfc(std::string_view text) {
  if (is_ascii(text)) {
    return std::string(text);
  }
  std::string composed;
  icu::StringByteSink<std::string> sink(&composed);
  UErrorCode status = U_ZERO_ERROR;
  composition().normalizeUTF8(0, {text.data(), static_cast<std::int32_t>(text.size())}, sink, nullptr,
                              status);
  return composed;
}

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(white_space), text.size()));
  return text.substr(0, text.find_last_not_of(white_space) + 1);
}

std::string tidied(std::string_view text) {
  std::string tidy = nfc(trimmed(text));
  std::ranges::replace_if(tidy, is_white_space, ' ');
  const auto are_spaces = [](char left, char right) { return left == ' ' && right == ' '; };
  tidy.erase(std::unique(tidy.begin(), tidy.end(), are_spaces), tidy.end());
  return tidy;
}

} // namespace manuzio::importers
