#include "text_pattern.hpp"

#include <unicode/normalizer2.h>
#include <unicode/uchar.h>

#include <algorithm>
#include <cctype>

namespace manuzio::cql {
namespace {

/// As in CQP, a string that has none of these is no regexp, so that `"PRP$"` means what it says.
constexpr std::string_view special = "[](){}.*+|?\\";

bool is_punctuation(char byte) {
  return std::ispunct(static_cast<unsigned char>(byte)) != 0;
}

/// The few strings that a regexp such as `can|may|\?` matches, or nothing if it is of another kind.
std::vector<std::string> spelt_out(std::string_view regexp) {
  if (regexp.starts_with('(') && regexp.ends_with(')')) {
    regexp = regexp.substr(1, regexp.size() - 2);
  }
  std::vector<std::string> strings(1);
  for (std::size_t at = 0; at < regexp.size(); ++at) {
    if (regexp[at] == '|') {
      strings.emplace_back();
    } else if (regexp[at] == '\\' && at + 1 < regexp.size() && is_punctuation(regexp[at + 1])) {
      strings.back() += regexp[++at];
    } else if (special.find(regexp[at]) != std::string_view::npos || regexp[at] == '^' || regexp[at] == '$') {
      return {};
    } else {
      strings.back() += regexp[at];
    }
  }
  return strings;
}

std::string escaped(std::string_view literal) {
  std::string regexp;
  for (const char byte : literal) {
    regexp.append(is_punctuation(byte) ? 1 : 0, '\\').push_back(byte);
  }
  return regexp;
}

} // namespace

std::string without_diacritics(std::string_view text) {
  if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; })) {
    return std::string(text);
  }
  UErrorCode status = U_ZERO_ERROR;
  const icu::UnicodeString apart =
      icu::Normalizer2::getNFDInstance(status)->normalize(icu::UnicodeString::fromUTF8(text), status);
  icu::UnicodeString bare;
  for (std::int32_t at = 0; at < apart.length(); at = apart.moveIndex32(at, 1)) {
    if ((U_GET_GC_MASK(apart.char32At(at)) & U_GC_M_MASK) == 0) {
      bare.append(apart.char32At(at));
    }
  }
  std::string bytes;
  return icu::Normalizer2::getNFCInstance(status)->normalize(bare, status).toUTF8String(bytes);
}

std::vector<std::string_view> members_of(std::string_view set) {
  std::vector<std::string_view> members;
  for (std::size_t begin = 0; begin < set.size() && set != nil_text;) {
    const std::size_t end = std::min(set.find('|', begin), set.size());
    if (end != begin) {
      members.push_back(set.substr(begin, end - begin));
    }
    begin = end + 1;
  }
  return members;
}

TextPattern::TextPattern(const UsedBundles& bundles, const std::vector<std::string>& patterns, Flags flags,
                         Formula::Kind kind, const Span& span)
    : flags_(flags), kind_(kind) {
  for (const std::string& written : patterns) {
    const Value composed = bundles.strings.normalise(written);
    const std::string_view as_stored = composed.as<strings::String>().text();
    const std::string pattern =
        flags.ignores_diacritics ? without_diacritics(as_stored) : std::string(as_stored);
    const bool is_literal = flags.is_literal || pattern.find_first_of(special) == std::string::npos;
    const std::vector<std::string> strings = is_literal ? std::vector{pattern} : spelt_out(pattern);
    if (!strings.empty() && !flags.ignores_case) {
      literals_.insert(strings.begin(), strings.end());
      continue;
    }
    const std::string regexp = is_literal ? escaped(pattern) : pattern;
    // Alone first, since `a)(b` would be sound between parentheses.
    bundles.regexps.compile(regexp, span);
    regexps_.push_back(bundles.regexps.compile(
        std::string(flags.ignores_case ? "(?si)" : "(?s)").append("\\A(?:").append(regexp).append("\\E)\\z"),
        span));
  }
}

bool TextPattern::matches(std::string_view text) const {
  const std::string bare = flags_.ignores_diacritics ? without_diacritics(text) : std::string();
  const std::string_view tested = flags_.ignores_diacritics ? bare : text;
  return literals_.contains(tested) || std::ranges::any_of(regexps_, [&](const Value& regexp) {
           return regexp.as<regexps::Regexp>().occurs_in(tested);
         });
}

bool TextPattern::passes(std::string_view text) const {
  if (!is_of_sets()) {
    return matches(text);
  }
  const std::vector<std::string_view> members = members_of(text);
  const auto count = std::ranges::count_if(members, [&](std::string_view member) { return matches(member); });
  return count != 0 && (kind_ == Formula::Kind::contains || count == std::ssize(members));
}

} // namespace manuzio::cql
