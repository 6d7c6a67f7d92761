#include "alignment.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <numeric>
#include <span>

namespace manuzio::persistence {
namespace {

/// Five words in a row seldom come twice by chance. Fewer are trusted only between two longer matches.
constexpr std::array<Serial, 4> anchor_lengths{5, 3, 2, 1};

/// How many units on each side of a match have a say in whether it is one.
constexpr Serial context_reach = 8;

/// More unmatched units in a row than this are new text rather than new spellings.
constexpr Serial longest_respelling = 16;

/// Arrays of two hold something of the old wording, then of the new.
using Region = std::array<Range, 2>;

/// Consecutive units that read alike in both wordings.
struct Match {
  std::array<Serial, 2> begin{};
  Serial size = 0;

  Serial end(std::size_t side) const { return begin[side] + size; }
  void drop_first(Serial count) {
    begin = {begin[0] + count, begin[1] + count};
    size -= count;
  }
};

struct Fingerprint {
  std::uint64_t hash = 0;
  Serial begin = 0;

  friend auto operator<=>(const Fingerprint&, const Fingerprint&) = default;
};

/// The phrases of `length` units that `range` has just once, in order of hash.
std::vector<Fingerprint> unique_phrases(const Wording& wording, Range range, Serial length) {
  std::vector<Fingerprint> phrases;
  for (Serial begin = range.begin; begin + length <= range.end; ++begin) {
    std::uint64_t hash = 0;
    for (const Code form : std::span(wording.forms).subspan(begin, length)) {
      hash = (hash + form) * 0x9E3779B97F4A7C15U;
    }
    phrases.push_back({hash, begin});
  }
  std::ranges::sort(phrases);
  std::vector<Fingerprint> unique;
  for (std::size_t i = 0; i < phrases.size(); ++i) {
    if ((i == 0 || phrases[i - 1].hash != phrases[i].hash) &&
        (i + 1 == phrases.size() || phrases[i + 1].hash != phrases[i].hash)) {
      unique.push_back(phrases[i]);
    }
  }
  return unique;
}

/// Whether edits to a third of the letters, at most, turn one word into the other.
bool is_respelling(std::string_view before, std::string_view after) {
  constexpr std::size_t longest_word = 100;
  const std::size_t length = std::max(before.size(), after.size());
  if (before == after || length > longest_word) {
    return false;
  }
  const auto lower = [](char letter) { return std::tolower(static_cast<unsigned char>(letter)); };
  std::vector<std::size_t> distances(after.size() + 1);
  std::iota(distances.begin(), distances.end(), 0);
  for (const char letter : before) {
    std::size_t diagonal = distances[0]++;
    for (std::size_t i = 1; i < distances.size(); ++i) {
      const std::size_t replaced = diagonal + (lower(letter) == lower(after[i - 1]) ? 0 : 1);
      diagonal = distances[i];
      distances[i] = std::min({replaced, distances[i] + 1, distances[i - 1] + 1});
    }
  }
  return 3 * distances.back() <= length;
}

class Aligner {
public:
  Aligner(const Wording& before, const Wording& after, const Spelling& spelling)
      : wordings_{&before, &after}, spelling_(spelling),
        counterparts_{std::vector<Counterpart>(before.forms.size()),
                      std::vector<Counterpart>(after.forms.size())} {}

  std::vector<Counterpart> run() {
    align_region({Range{0, size(0)}, Range{0, size(1)}}, anchor_lengths);
    std::vector<Counterpart> confirmed = counterparts_[0];
    for (Serial unit = 0; unit < size(0); ++unit) {
      if (confirmed[unit] && !has_context(0, unit) && !has_context(1, confirmed[unit].serial)) {
        confirmed[unit] = {};
      }
    }
    return confirmed;
  }

private:
  Serial size(std::size_t side) const { return static_cast<Serial>(wordings_[side]->forms.size()); }
  Code form(std::size_t side, Serial unit) const { return wordings_[side]->forms[unit]; }
  Break break_before(std::size_t side, Serial unit) const { return wordings_[side]->breaks[unit]; }

  void pair(Serial before, Serial after, Counterpart::Kind kind) {
    counterparts_[0][before] = {kind, after};
    counterparts_[1][after] = {kind, before};
  }

  void align_region(const Region& region, std::span<const Serial> lengths) {
    if (region[0].size() == 0 || region[1].size() == 0) {
      return;
    }
    if (lengths.empty()) {
      pair_respellings(region);
      return;
    }
    std::vector<Match> matches = find_matches(region, lengths.front());
    settle_overlaps(matches, 1);
    settle_overlaps(matches, 0);
    for (const Match& match : matches) {
      for (Serial i = 0; i < match.size; ++i) {
        pair(match.begin[0] + i, match.begin[1] + i, Counterpart::Kind::same);
      }
    }
    for (const Region& gap : gaps_between(matches, region)) {
      align_region(gap, lengths.subspan(1));
    }
  }

  /// The longest match through the point before these two units.
  Match grow(std::array<Serial, 2> point, const Region& region) const {
    Match match{point};
    while (match.begin[0] > region[0].begin && match.begin[1] > region[1].begin &&
           form(0, match.begin[0] - 1) == form(1, match.begin[1] - 1)) {
      match = {{match.begin[0] - 1, match.begin[1] - 1}, match.size + 1};
    }
    while (match.end(0) < region[0].end && match.end(1) < region[1].end &&
           form(0, match.end(0)) == form(1, match.end(1))) {
      ++match.size;
    }
    return match;
  }

  /// The matches that touch an end of the region, or hold a phrase that each side has just once.
  std::vector<Match> find_matches(const Region& region, Serial length) const {
    const std::vector<Fingerprint> after = unique_phrases(*wordings_[1], region[1], length);
    std::vector<std::array<Serial, 2>> anchors;
    auto twin = after.begin();
    for (const Fingerprint& phrase : unique_phrases(*wordings_[0], region[0], length)) {
      twin = std::find_if(twin, after.end(), [&](const auto& other) { return other.hash >= phrase.hash; });
      if (twin != after.end() && twin->hash == phrase.hash) {
        anchors.push_back({phrase.begin, twin->begin});
      }
    }
    std::ranges::sort(anchors);
    anchors.push_back({region[0].end, region[1].end});

    std::vector<Match> matches{grow({region[0].begin, region[1].begin}, region)};
    for (const auto& anchor : anchors) {
      const Match& last = matches.back();
      if (anchor[0] > last.end(0) || anchor[0] - last.begin[0] != anchor[1] - last.begin[1]) {
        matches.push_back(grow(anchor, region));
      }
    }
    return matches;
  }

  /// Leaves no unit of `side` in two matches, and the matches in the order of that side.
  void settle_overlaps(std::vector<Match>& matches, std::size_t side) const {
    const auto is_empty = [](const Match& match) { return match.size == 0; };
    std::erase_if(matches, is_empty);
    std::ranges::sort(matches, {},
                      [&](const Match& match) { return std::pair(match.begin[side], match.size); });
    Match* left = nullptr;
    for (Match& right : matches) {
      if (left != nullptr && right.end(side) < left->end(side)) {
        right.size = 0;
        continue;
      }
      if (left != nullptr && right.begin[side] < left->end(side)) {
        divide(*left, right, side);
      }
      left = &right;
    }
    std::erase_if(matches, is_empty);
  }

  /// Two matches claim the same units where an edit could have begun at any of them. People add and remove
  /// whole lines and sentences, so the firmest break decides. Units between equally firm ones go to neither.
  void divide(Match& left, Match& right, std::size_t side) const {
    const std::size_t other = 1 - side;
    int firmest = -1;
    Range cuts;
    for (Serial cut = std::max(left.begin[side], right.begin[side]); cut <= left.end(side); ++cut) {
      const int firmness =
          static_cast<int>(break_before(side, cut)) +
          static_cast<int>(break_before(other, left.begin[other] + cut - left.begin[side])) +
          static_cast<int>(break_before(other, right.begin[other] + cut - right.begin[side]));
      if (firmness >= firmest) {
        cuts = {firmness > firmest ? cut : cuts.begin, cut};
        firmest = firmness;
      }
    }
    left.size = cuts.begin - left.begin[side];
    right.drop_first(cuts.end - right.begin[side]);
  }

  /// The unmatched stretches that lie between the same two matches in both wordings.
  std::vector<Region> gaps_between(std::vector<Match> matches, const Region& region) const {
    matches.push_back({{region[0].end, region[1].end}});
    std::vector<Region> gaps;
    Match last{{region[0].begin, region[1].begin}};
    for (const Match& next : matches) {
      Serial end = last.end(1);
      while (end < next.begin[1] && !counterparts_[1][end]) {
        ++end;
      }
      if (end == next.begin[1]) {
        gaps.push_back({Range{last.end(0), next.begin[0]}, Range{last.end(1), end}});
      }
      last = next;
    }
    return gaps;
  }

  void pair_respellings(const Region& region) {
    if (std::max(region[0].size(), region[1].size()) > longest_respelling) {
      return;
    }
    Serial free = region[1].begin;
    for (Serial before = region[0].begin; before < region[0].end; ++before) {
      for (Serial after = free; after < region[1].end; ++after) {
        if (is_respelling(spelling_(form(0, before)), spelling_(form(1, after)))) {
          pair(before, after, Counterpart::Kind::respelt);
          free = after + 1;
          break;
        }
      }
    }
  }

  /// Whether more than a third of the nearby units of its passage went where `unit` did. Without them it is
  /// only a word that two different passages happen to share.
  bool has_context(std::size_t side, Serial unit) const {
    Range context{unit, unit + 1};
    while (unit - context.begin < context_reach && break_before(side, context.begin) != Break::passage) {
      --context.begin;
    }
    while (context.end - unit <= context_reach && break_before(side, context.end) != Break::passage) {
      ++context.end;
    }
    const auto shift = [&](Serial of) { return std::int64_t{counterparts_[side][of].serial} - of; };
    Serial alongside = 0;
    for (Serial near = context.begin; near < context.end; ++near) {
      if (counterparts_[side][near] && std::abs(shift(near) - shift(unit)) <= context_reach) {
        ++alongside;
      }
    }
    return 3 * alongside > context.size();
  }

  std::array<const Wording*, 2> wordings_;
  const Spelling& spelling_;
  std::array<std::vector<Counterpart>, 2> counterparts_;
};

} // namespace

Break break_of(std::string_view separator) {
  for (const std::string_view stop : {"\n", ".", "!", "?", "…", "。", "！", "？", "।", "؟"}) {
    if (separator.find(stop) != std::string_view::npos) {
      return Break::passage;
    }
  }
  return separator.find_first_not_of(" \t") == std::string_view::npos ? Break::space : Break::punctuation;
}

std::vector<Counterpart> align(const Wording& before, const Wording& after, const Spelling& spelling) {
  return Aligner(before, after, spelling).run();
}

} // namespace manuzio::persistence
