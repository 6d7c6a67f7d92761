#include "token_alignment.hpp"

#include <algorithm>

namespace manuzio::annotation_files {
namespace {

/// How many letters must agree for the walk to go on after a few words, and after a leap.
constexpr std::size_t near_anchor = 12;
constexpr std::size_t far_anchor = 32;
/// How many words and tokens together a slip may pass over before it counts as a leap.
constexpr std::size_t longest_slip = 24;

std::size_t common_length(std::string_view one, std::string_view other) {
  return static_cast<std::size_t>(std::ranges::mismatch(one, other).in1 - one.begin());
}

/// A word and a token that begin together.
struct Step {
  std::size_t word = 0;
  std::size_t token = 0;
};

class Aligner {
public:
  Aligner(const Letters& words, std::span<const std::size_t> openings, const Letters& tokens)
      : words_(words), openings_(openings), tokens_(tokens), result_{std::vector(words.size(), no_token)} {}

  TokenAlignment align(std::size_t most_slips, FunctionRef<void()> poll) && {
    for (Step at = lettered({}); at.token < tokens_.size() && result_.slips <= most_slips;) {
      poll();
      at = at_best_opening(at);
      if (const std::optional<Step> end = end_of_group(at)) {
        assign(at, *end);
        at = lettered(*end);
      } else if (const std::optional<Step> after = after_contraction(at, 3)) {
        result_.tokens[at.word] = at.token;
        at = *after;
      } else {
        result_.first_slip = result_.first_slip.value_or(std::pair(at.word, at.token));
        at = after_slip(at);
      }
    }
    return std::move(result_);
  }

private:
  Step lettered(Step step) const {
    return {words_.next_lettered(step.word), tokens_.next_lettered(step.token)};
  }

  /// Between two works, it goes to the one with which the tokens go on for longest.
  Step at_best_opening(Step at) const {
    const auto next = std::ranges::upper_bound(openings_, at.word);
    if (at.word < words_.size() && words_.next_lettered(next[-1]) != at.word) {
      return at;
    }
    const std::string_view rest = tokens_.from(at.token);
    const std::string_view own = words_.of(at.word, next == openings_.end() ? words_.size() : *next);
    std::size_t best = common_length(own, rest);
    if (best == own.size() && !own.empty() && (best == rest.size() || at.token != tokens_.next_lettered(0))) {
      return at;
    }
    best = std::max(common_length(words_.from(at.word), rest), std::min(rest.size() - 1, near_anchor));
    for (const std::size_t opening : openings_) {
      const std::size_t word = words_.next_lettered(opening);
      if (const std::size_t length = common_length(words_.from(word), rest);
          length > best && result_.tokens[word] == no_token) {
        best = length;
        at.word = word;
      }
    }
    return at;
  }

  /// The next point at which a word and a token end together, if their letters agree up to there.
  std::optional<Step> end_of_group(Step from) const {
    Step end = from;
    std::size_t agreed = 0;
    do {
      const bool word_is_behind =
          words_.of(from.word, end.word).size() <= tokens_.of(from.token, end.token).size();
      if (word_is_behind ? end.word++ == words_.size() : end.token++ == tokens_.size()) {
        return std::nullopt;
      }
      const std::string_view one = words_.of(from.word, end.word).substr(agreed);
      const std::string_view other = tokens_.of(from.token, end.token).substr(agreed);
      const std::size_t shorter = std::min(one.size(), other.size());
      if (common_length(one, other) < shorter) {
        return std::nullopt;
      }
      agreed += shorter;
    } while (agreed != words_.of(from.word, end.word).size() ||
             agreed != tokens_.of(from.token, end.token).size());
    return end;
  }

  void assign(Step from, Step end) {
    std::size_t token = from.token;
    for (std::size_t word = words_.next_lettered(from.word); word < end.word;
         word = words_.next_lettered(word + 1)) {
      while (tokens_.of(from.token, token + 1).size() <= words_.of(from.word, word).size()) {
        ++token;
      }
      result_.tokens[word] = token;
    }
  }

  /// Where the walk goes on if the word has been spelt out as several tokens, as `won't` is in `will not`,
  /// with no multiword token to say so. Up to `depth` such words may follow each other.
  std::optional<Step> after_contraction(Step at, int depth) const {
    constexpr std::size_t most_parts = 3;
    if (depth == 0 || at.word == words_.size() || at.token == tokens_.size()) {
      return std::nullopt;
    }
    const std::string_view word = words_.of(at.word);
    Step after = lettered({at.word + 1, at.token + 1});
    for (std::size_t parts = 2; parts <= most_parts && after.token < tokens_.size(); ++parts) {
      after = lettered({after.word, after.token + 1});
      const std::string_view spelt = tokens_.of(at.token, after.token);
      const bool is_alike = spelt.size() <= 2 * word.size() + 2 && !spelt.ends_with(word) &&
                            (spelt.front() == word.front() || spelt.back() == word.back());
      if (is_alike &&
          (after.token == tokens_.size() || end_of_group(after) || after_contraction(after, depth - 1))) {
        return after;
      }
    }
    return std::nullopt;
  }

  Step after_slip(Step at) {
    std::vector<Step> ahead{at};
    while (ahead.size() <= longest_slip) {
      const Step last = ahead.back();
      ahead.push_back(
          lettered({std::min(last.word + 1, words_.size()), std::min(last.token + 1, tokens_.size())}));
    }
    for (std::size_t skipped = 1; skipped <= longest_slip; ++skipped) {
      for (std::size_t words = 0; words <= skipped; ++words) {
        const Step step{ahead[words].word, ahead[skipped - words].token};
        if (words_.from(step.word).starts_with(tokens_.from(step.token).substr(0, near_anchor))) {
          result_.slips += std::max(words, skipped - words);
          return step;
        }
      }
    }
    ++result_.slips;
    const std::optional<std::size_t> word = find(tokens_.from(at.token).substr(0, far_anchor), at.word);
    return word && *word != at.word ? Step{*word, at.token} : Step{at.word, ahead[1].token};
  }

  /// The nearest word from `near` on, or else the first, with which the text goes on as `letters` does and
  /// which has no token yet.
  std::optional<std::size_t> find(std::string_view letters, std::size_t near) {
    const auto opening_of = [&](std::size_t word) { return words_.from(word).substr(0, far_anchor); };
    if (by_letters_.empty()) {
      for (std::size_t word = words_.next_lettered(0); word < words_.size();
           word = words_.next_lettered(word + 1)) {
        by_letters_.push_back(word);
      }
      std::ranges::stable_sort(by_letters_, {}, opening_of);
    }
    const auto begin = std::ranges::lower_bound(by_letters_, letters, {}, opening_of);
    const auto end = std::ranges::upper_bound(by_letters_, letters, {}, opening_of);
    const auto is_free = [&](std::size_t word) { return result_.tokens[word] == no_token; };
    for (const auto first : {std::lower_bound(begin, end, near), begin}) {
      if (const auto word = std::find_if(first, end, is_free); word != end) {
        return *word;
      }
    }
    return std::nullopt;
  }

  const Letters& words_;
  std::span<const std::size_t> openings_;
  const Letters& tokens_;
  TokenAlignment result_;
  /// The words in the order of the letters from them on. It is made at the first leap.
  std::vector<std::size_t> by_letters_;
};

} // namespace

TokenAlignment align_tokens(const Letters& words, std::span<const std::size_t> openings,
                            const Letters& tokens, std::size_t most_slips, FunctionRef<void()> poll) {
  return Aligner(words, openings, tokens).align(most_slips, poll);
}

} // namespace manuzio::annotation_files
