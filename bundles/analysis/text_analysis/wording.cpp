#include "wording.hpp"

#include "unicode.hpp"
#include "wildcards.hpp"

#include <manuzio/persistence/posting_lists.hpp>

namespace manuzio::text_analysis {
namespace {

using persistence::Code;

class PhraseReader {
public:
  using FormFinder = FunctionRef<std::vector<Code>(std::string_view)>;

  PhraseReader(FormFinder codes_of, const Machine& machine, std::string_view phrase, bool has_wildcards)
      : codes_of_(codes_of), machine_(machine), text_(code_points(phrase)),
        roles_(text_.size(), Role::plain) {
    // Unicode takes this apostrophe for a letter, but a word may end at it.
    std::ranges::replace(text_, U'ʼ', U'\'');
    for (std::size_t at = 0; has_wildcards && at < text_.size(); ++at) {
      if (text_[at] == U'\\' && at + 1 < text_.size()) {
        roles_[++at] = Role::escaped;
      } else if (is_wildcard(text_[at])) {
        roles_[at] = Role::wildcard;
      }
    }
  }

  Wording read() {
    Wording wording;
    for (std::size_t at = 0; at < text_.size();) {
      machine_.poll();
      if (const std::size_t end = take_form(at, wording); end != at) {
        at = end;
      } else if (is_of_word(at)) {
        return {};
      } else {
        at += at + 1 < text_.size() && roles_[at + 1] == Role::escaped && !is_of_word(at + 1) ? 2U : 1U;
      }
    }
    return wording;
  }

private:
  enum class Role : std::uint8_t { plain, wildcard, escaped };

  /// In characters. It keeps the search linear in a phrase without spaces.
  static constexpr std::size_t longest_cut = 64;

  // Scripts that are written without spaces lie from Thai to Myanmar, in Khmer, and from the CJK radicals on.
  static bool needs_no_space(char32_t c) {
    return (c >= 0x0E00 && c < 0x10A0) || (c >= 0x1780 && c < 0x1800) || (c >= 0x2E80 && c < 0xA000) ||
           (c >= 0x20000 && c < 0x40000);
  }

  bool is_of_word(std::size_t at) const {
    return roles_[at] == Role::wildcard || is_word_character(text_[at]);
  }

  // Alternatives are not cut apart, or the end of one would go on with the next.
  bool can_end_at(std::size_t at) const {
    return at > after_bar_ && roles_[at] != Role::escaped &&
           (!is_of_word(at - 1) || !is_of_word(at) || needs_no_space(text_[at - 1]) ||
            needs_no_space(text_[at]));
  }

  std::size_t take_form(std::size_t begin, Wording& wording) {
    const auto take = [&](std::size_t end) {
      std::vector<Code> codes = codes_of_(utf8(text_.substr(begin, end - begin)));
      return !codes.empty() && (wording.push_back(std::move(codes)), true);
    };
    for (; token_end_ < text_.size() && (token_end_ < begin || !is_white_space(text_[token_end_]));) {
      const bool is_bar = text_[token_end_] == U'|' && roles_[token_end_] == Role::wildcard;
      ++token_end_;
      after_bar_ = is_bar ? token_end_ : after_bar_;
    }
    const bool starts_token = begin == 0 || is_white_space(text_[begin - 1]);
    const std::size_t longest = starts_token ? token_end_ : std::min(token_end_, begin + longest_cut);
    for (std::size_t end = longest; end > begin; end = std::min(end - 1, begin + longest_cut)) {
      if ((end == token_end_ || can_end_at(end)) && take(end)) {
        return end;
      }
    }
    return begin;
  }

  FormFinder codes_of_;
  const Machine& machine_;
  std::u32string text_;
  std::vector<Role> roles_;
  std::size_t token_end_ = 0;
  /// Where the last alternative before `token_end_` begins.
  std::size_t after_bar_ = 0;
};

} // namespace

Wording wording_of(std::string_view phrase, Matching matching, Wordlist& words, Library& library,
                   Connection& connection) {
  Lexicon& lexicon = library.lexicon(connection);
  const Repository& repository = connection.repository();
  const auto codes_of = [&](std::string_view word) {
    const Accents accents =
        matching == Matching::wildcards_without_accents ? Accents::ignored : Accents::count;
    const bool is_one_word =
        matching == Matching::same_word ||
        (accents == Accents::count && word.find_first_of("*?|\\") == std::string_view::npos);
    std::vector<Code> codes =
        is_one_word ? words.codes(word)
                    : codes_like(word, accents, repository.forms(), words.orthography(), library.machine);
    // An English work may have `d'or` as one word, where a French one beside it has two.
    if (key_of(word).find('\'') != std::string::npos) {
      bool occurs = false;
      each_posting(repository.forms(), codes,
                   [&](persistence::SegmentId segment, std::span<const Serial> /*units*/) {
                     occurs = occurs || &lexicon.wordlist(repository.work(segment)) == &words;
                   });
      codes.resize(occurs ? codes.size() : 0);
    }
    return codes;
  };
  return PhraseReader(codes_of, library.machine, phrase, matching != Matching::same_word).read();
}

} // namespace manuzio::text_analysis
