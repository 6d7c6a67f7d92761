#include "syntax/text.hpp"

#include <manuzio/error.hpp>
#include <manuzio/utf8.hpp>

#include <boost/locale/encoding_utf.hpp>

#include <algorithm>
#include <clocale>
#include <cwctype>

namespace manuzio {
namespace {

/// The C library knows Unicode's letters, so the kernel starts without ICU.
bool is_wide_letter(char32_t character, bool or_mark) {
  // Each start meets quotation marks and mathematical signs, in the bundles' hints, and need not read a
  // locale.
  if ((character >= U'\u2010' && character <= U'\u2027') ||
      (character >= U'\u2190' && character <= U'\u22FF')) {
    return false;
  }
  static const locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", nullptr);
  if (unicode == nullptr) {
    return true;
  }
  return iswalnum_l(character, unicode) != 0 ||
         (or_mark && iswctype_l(character, wctype_l("combining", unicode), unicode) != 0);
}

std::string from_utf16(std::string_view bytes) {
  const std::size_t high = bytes[0] == '\xFE' ? 0 : 1;
  std::u16string units;
  for (std::size_t i = 0; i + 1 < bytes.size(); i += 2) {
    const auto byte = [&](std::size_t which) { return static_cast<unsigned char>(bytes[i + which]); };
    units.push_back(static_cast<char16_t>(byte(high) << 8U | byte(1 - high)));
  }
  return boost::locale::conv::utf_to_utf<char>(units);
}

void unify_line_ends(std::string& text) {
  std::size_t kept = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (text[i] != '\r' || text[i + 1] != '\n') {
      text[kept++] = text[i] == '\r' ? '\n' : text[i];
    }
  }
  text.resize(kept);
}

} // namespace

CodePoint first_code_point(std::string_view text) {
  namespace utf = boost::locale::utf;
  const char* end = text.data();
  const utf::code_point value = utf::utf_traits<char>::decode(end, text.data() + text.size());
  if (value == utf::illegal || value == utf::incomplete) {
    return {};
  }
  return {value, static_cast<std::size_t>(end - text.data())};
}

std::size_t word_length(std::string_view text) {
  std::size_t length = 0;
  for (;;) {
    const auto [c, bytes] = first_code_point(text.substr(length));
    const bool is_letter = c == '_' || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    const bool is_inner_digit = length > 0 && c >= '0' && c <= '9';
    if (!is_letter && !is_inner_digit && (bytes <= 1 || !is_wide_letter(c, length > 0))) {
      return length;
    }
    length += bytes;
  }
}

bool is_word(std::string_view text) {
  return !text.empty() && word_length(text) == text.size();
}

void clean(Source& source) {
  std::string& text = source.text;
  if (text.starts_with("\xFF\xFE") || text.starts_with("\xFE\xFF")) {
    text = from_utf16(text);
  }
  if (text.starts_with("\xEF\xBB\xBF")) {
    text.erase(0, 3);
  }
  unify_line_ends(text);
  for (std::size_t offset = 0; offset < text.size();) {
    const CodePoint next = first_code_point(std::string_view(text).substr(offset));
    if (next.value == 0) {
      Place place = Span{&source, offset, offset}.place();
      place.excerpt.clear();
      throw Error(ErrorKind::syntax, std::move(place), "this is not text in UTF-8")
          .with_help("save the program in the encoding UTF-8");
    }
    offset += next.length;
  }
}

std::string comment_above(const Span& sentence) {
  const std::string_view text = sentence.source->text;
  std::string comment;
  for (std::size_t end = text.rfind('\n', sentence.begin); end != std::string_view::npos && end > 0;) {
    const std::size_t before = text.rfind('\n', end - 1);
    std::string_view line = text.substr(before + 1, end - (before + 1));
    line.remove_prefix(std::min(line.find_first_not_of(" \t"), line.size()));
    if (!line.starts_with('#') || line.starts_with("#!")) {
      break;
    }
    line.remove_prefix(std::min(line.find_first_not_of("# \t"), line.size()));
    comment.insert(0, std::string(line) + (comment.empty() || line.empty() ? "" : " "));
    end = before;
  }
  return comment;
}

void keep_verbatim(Error& error) {
  std::vector<std::string_view> texts{error.message, error.help};
  texts.insert(texts.end(), error.notes.begin(), error.notes.end());
  for (const std::string_view text : texts) {
    std::ranges::copy(quoted_in(text), std::back_inserter(error.verbatim));
  }
}

std::vector<std::string> quoted_in(std::string_view text) {
  std::vector<std::string> fragments;
  for (std::size_t begin = text.find('`'); begin != std::string_view::npos;) {
    const std::size_t end = text.find('`', begin + 1);
    if (end == std::string_view::npos) {
      break;
    }
    fragments.emplace_back(text.substr(begin + 1, end - begin - 1));
    begin = text.find('`', end + 1);
  }
  return fragments;
}

std::string_view Span::text() const {
  return source == nullptr ? std::string_view() : std::string_view(source->text).substr(begin, end - begin);
}

Place Span::place() const {
  if (source == nullptr) {
    return {};
  }
  const std::string_view all = source->text;
  const std::string_view before = all.substr(0, begin);
  const std::size_t line_start = before.rfind('\n') + 1;
  const std::size_t line_end = std::min(all.find('\n', before.size()), all.size());
  return {.file = source->name,
          .line = source->first_line + static_cast<std::size_t>(std::ranges::count(before, '\n')),
          .column = 1 + count_characters(before.substr(line_start)),
          .excerpt = std::string(all.substr(line_start, line_end - line_start)),
          .width = count_characters(all.substr(before.size(), std::min(end, line_end) - before.size()))};
}

} // namespace manuzio
