#include "headings.hpp"

#include <counts.hpp>
#include <unicode/locid.h>
#include <unicode/normalizer2.h>
#include <unicode/uchar.h>
#include <unicode/unistr.h>

#include <map>
#include <set>
#include <utility>

namespace manuzio::table_files {
namespace {

std::string in_utf8(const icu::UnicodeString& text) {
  std::string bytes;
  return text.toUTF8String(bytes);
}

/// The heading's words in lower case, with `_` between them. A name cannot start with a digit.
std::string name_for(const std::string& heading, std::size_t number) {
  const icu::UnicodeString lower = icu::UnicodeString::fromUTF8(heading).toLower(icu::Locale::getRoot());
  icu::UnicodeString name;
  bool follows_gap = false;
  for (std::int32_t i = 0; i < lower.length(); i = lower.moveIndex32(i, 1)) {
    const UChar32 character = lower.char32At(i);
    const bool is_kept = (U_GET_GC_MASK(character) & (U_GC_L_MASK | U_GC_M_MASK | U_GC_ND_MASK)) != 0;
    if (std::exchange(follows_gap, !is_kept) && is_kept && name.length() > 0) {
      name.append(u'_');
    }
    if (is_kept) {
      name.append(character);
    }
  }
  if (name.length() == 0) {
    return "column_" + std::to_string(number);
  }
  return (u_isalpha(name.char32At(0)) != 0 ? "" : "column_") + in_utf8(name);
}

icu::UnicodeString in_nfc(std::string_view text) {
  UErrorCode status = U_ZERO_ERROR;
  return icu::Normalizer2::getNFCInstance(status)->normalize(icu::UnicodeString::fromUTF8(text), status);
}

} // namespace

std::string composed(std::string_view text) {
  return in_utf8(in_nfc(text));
}

std::string tidied(std::string_view text) {
  const icu::UnicodeString normal = in_nfc(text);
  std::int32_t begin = 0;
  std::int32_t end = normal.length();
  while (begin < end && u_isUWhiteSpace(normal[begin]) != 0) {
    ++begin;
  }
  while (begin < end && u_isUWhiteSpace(normal[end - 1]) != 0) {
    --end;
  }
  return in_utf8(normal.tempSubStringBetween(begin, end));
}

void check_width(std::size_t columns, const encodings::Input& input, std::size_t line) {
  constexpr std::size_t most_columns = 10'000;
  if (columns > most_columns) {
    throw encodings::file_error(input, line, "a table may have at most " + counted(most_columns, "column"),
                                {}, ErrorKind::limit);
  }
}

std::vector<Column> columns_under(const std::vector<std::string>& headings, const encodings::Input& input) {
  std::vector<Column> columns;
  std::set<std::string> taken;
  std::map<std::string, int> repeats;
  for (const std::string& written : headings) {
    const std::string heading = tidied(written);
    const std::string wanted = name_for(heading, columns.size() + 1);
    std::string name = wanted;
    while (!taken.insert(name).second) {
      name = wanted + "_" + std::to_string(++repeats[wanted] + 1);
    }
    if (name != wanted && input.warn) {
      input.warn("several columns would be named " + code(wanted) + ", so column " +
                 std::to_string(columns.size() + 1) + " is " + code(name));
    }
    columns.push_back({heading, std::move(name)});
  }
  return columns;
}

} // namespace manuzio::table_files
