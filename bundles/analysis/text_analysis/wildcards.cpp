#include "wildcards.hpp"

#include "unicode.hpp"

#include <unicode/uchar.h>

#include <algorithm>
#include <numeric>

namespace manuzio::text_analysis {
namespace {

using persistence::Code;

// They lie beyond Unicode, so no word has them.
constexpr char32_t any_characters = 0x110000;
constexpr char32_t one_character = 0x110001;

/// One alternative: the characters of a key, and wildcards.
using Glob = std::u32string;

/// Where the character at `at` ends, with the marks that it bears.
std::size_t end_of_character(std::u32string_view word, std::size_t at) {
  do {
    ++at;
  } while (at < word.size() && u_charType(static_cast<UChar32>(word[at])) == U_NON_SPACING_MARK);
  return at;
}

// Only the last star need ever take more, so the time is at most the product of the lengths.
bool fits(const Glob& glob, std::u32string_view word) {
  std::optional<std::size_t> after_star;
  std::size_t starred_to = 0;
  std::size_t next = 0;
  for (std::size_t at = 0; at < word.size();) {
    if (next < glob.size() && glob[next] == any_characters) {
      after_star = ++next;
      starred_to = at;
    } else if (next < glob.size() && (glob[next] == one_character || glob[next] == word[at])) {
      at = glob[next++] == one_character ? end_of_character(word, at) : at + 1;
    } else if (after_star) {
      next = *after_star;
      at = ++starred_to;
    } else {
      return false;
    }
  }
  return glob.find_first_not_of(any_characters, next) == Glob::npos;
}

std::vector<Glob> globs_of(std::string_view pattern, FunctionRef<std::string(std::string_view)> key) {
  std::vector<Glob> globs(1);
  std::string literal;
  const auto end_literal = [&] { globs.back() += code_points(key(std::exchange(literal, {}))); };
  for (std::size_t at = 0; at < pattern.size(); ++at) {
    if (pattern[at] == '|') {
      end_literal();
      globs.emplace_back();
    } else if (pattern[at] == '*' || pattern[at] == '?') {
      end_literal();
      globs.back() += pattern[at] == '*' ? any_characters : one_character;
    } else {
      at += pattern[at] == '\\' && at + 1 < pattern.size() ? 1U : 0U;
      literal += pattern[at];
    }
  }
  end_literal();
  std::erase(globs, Glob());
  return globs;
}

} // namespace

bool is_wildcard(char32_t character) {
  return character == U'*' || character == U'?' || character == U'|';
}

std::vector<Code> codes_like(std::string_view pattern, Accents accents, const persistence::CodedColumn& forms,
                             Orthography orthography, const Machine& machine) {
  std::vector<Code> codes;
  if (pattern == "*") {
    codes.resize(std::max<Code>(forms.size(), 1) - 1);
    std::iota(codes.begin(), codes.end(), Code{1});
    return codes;
  }
  const auto key = [&](std::string_view word) {
    const std::string exact = key_of(spelling_of(word, orthography));
    return accents == Accents::ignored ? unaccented(exact) : exact;
  };
  const std::vector<Glob> globs = globs_of(pattern, key);
  for (Code code = 1; code < forms.size(); ++code) {
    machine.poll();
    const std::u32string word = code_points(key(forms.text(code).value_or("")));
    if (std::ranges::any_of(globs, [&](const Glob& glob) { return fits(glob, word); })) {
      codes.push_back(code);
    }
  }
  return codes;
}

} // namespace manuzio::text_analysis
