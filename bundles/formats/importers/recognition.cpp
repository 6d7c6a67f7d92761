#include "recognition.hpp"

#include <algorithm>

namespace manuzio::importers {
namespace {

/// What a text is made of, sorted. Any two long texts share most of their words, so those give pairs of
/// words.
using Phrases = std::vector<std::uint64_t>;

Phrases phrases_in(const persistence::Work& work, persistence::TypeId unit) {
  constexpr std::size_t longest_short_text = 50;
  const persistence::ObjectTable& units = work.table(unit);
  const auto words = units.values(persistence::ObjectTable::form).read(0, units.size());
  Phrases phrases(words.begin(), words.end());
  for (std::size_t i = 1; words.size() > longest_short_text && i < words.size(); ++i) {
    phrases[i] |= std::uint64_t{words[i - 1]} << 32U;
  }
  std::ranges::sort(phrases);
  return phrases;
}

std::size_t count_shared(const Phrases& one, const Phrases& other) {
  Phrases shared;
  std::ranges::set_intersection(one, other, std::back_inserter(shared));
  return shared.size();
}

/// Dice's coefficient: 1 for equal texts, and 0 for those that share nothing.
double similarity(const Phrases& one, const Phrases& other) {
  return 2.0 * static_cast<double>(count_shared(one, other)) / static_cast<double>(one.size() + other.size());
}

/// Whether most of the shorter text is in the longer.
bool overlap(const Phrases& one, const Phrases& other) {
  return 2 * count_shared(one, other) > std::min(one.size(), other.size());
}

constexpr double least_similarity = 0.5;

bool have_different_ids(const WorkIdentity& one, const WorkIdentity& other) {
  return !one.id.empty() && !other.id.empty() && one.id != other.id;
}

std::string file_name_of(const WorkIdentity& work) {
  return std::filesystem::path(work.origin()).filename().string();
}

class Recognition {
public:
  Recognition(const persistence::Repository& repository, const std::vector<WorkIdentity>& fresh,
              const StoredFiles& stored, const std::set<std::string>& unchanged, bool replaces)
      : repository_(repository), fresh_(fresh), stored_(stored), replaces_(replaces), earlier_(fresh.size()) {
    for (const WorkIdentity& work : fresh) {
      files_read_.insert(work.path);
    }
    for (const StoredFile& file : stored.all()) {
      for (const WorkIdentity& work : file.works) {
        if (!unchanged.contains(file.name)) {
          unclaimed_.push_back(&work);
        }
      }
    }
  }

  std::vector<const WorkIdentity*> run() && {
    in_groups([](const WorkIdentity& work) { return work.id.empty() ? "" : work.id + '\n' + work.origin(); },
              &Recognition::pair_in_order);
    in_groups(&WorkIdentity::id, &Recognition::pair_by_id);
    in_groups([](const WorkIdentity& work) { return work.origin(); }, &Recognition::pair_in_file);

    // A copy of a file that is still in its place is a work of its own.
    std::erase_if(unclaimed_, [&](const WorkIdentity* work) { return !is_missing(*work); });
    in_groups(
        [](const WorkIdentity& work) {
          return work.fingerprint.empty() ? "" : work.fingerprint + file_name_of(work);
        },
        &Recognition::pair_in_order);
    in_groups(&WorkIdentity::fingerprint, &Recognition::pair_in_order);
    // The first release kept no fingerprint.
    in_groups([&](const WorkIdentity& work) { return std::to_string(revision(work).text_size()); },
              &Recognition::pair_unmarked);
    std::erase_if(unclaimed_, [&](const WorkIdentity* work) { return work->is_live && !replaces_; });
    in_groups(file_name_of, &Recognition::pair_by_text);
    return std::move(earlier_);
  }

private:
  using Works = std::vector<const WorkIdentity*>;

  const persistence::Work& revision(const WorkIdentity& work) const {
    return repository_.revision(work.segment);
  }
  Phrases phrases(const WorkIdentity& work) const {
    return phrases_in(revision(work), repository_.schema().unit());
  }
  bool is_missing(const WorkIdentity& work) const {
    return !work.is_live || stored_.named(work.path)->is_gone;
  }
  const WorkIdentity*& earlier_of(const WorkIdentity* work) {
    return earlier_[static_cast<std::size_t>(work - fresh_.data())];
  }
  bool is_paired(const WorkIdentity* work) const { return paired_.contains(work); }

  void pair(const WorkIdentity* before, const WorkIdentity* after) {
    earlier_of(after) = before;
    paired_.insert({before, after});
  }

  /// Hands `match` the earlier and the fresh works that have one key, which is not empty, and no partner yet.
  template <class Key>
  void in_groups(Key key, void (Recognition::*match)(const Works&, const Works&)) {
    std::map<std::string, std::pair<Works, Works>> groups;
    for (const WorkIdentity& work : fresh_) {
      if (!is_paired(&work) && !unclaimed_.empty()) {
        groups[std::invoke(key, work)].second.push_back(&work);
      }
    }
    groups.erase("");
    for (const WorkIdentity* work : unclaimed_) {
      if (const auto group = groups.find(std::invoke(key, *work)); group != groups.end()) {
        group->second.first.push_back(work);
      }
    }
    for (auto& [name, group] : groups) {
      if (!group.first.empty()) {
        (this->*match)(group.first, group.second);
      }
    }
    std::erase_if(unclaimed_, [&](const WorkIdentity* work) { return is_paired(work); });
  }

  Works unpaired(Works works) const {
    std::erase_if(works, [&](const WorkIdentity* work) { return is_paired(work); });
    return works;
  }

  void pair_in_order(const Works& before, const Works& after) {
    for (std::size_t i = 0; i < std::min(before.size(), after.size()); ++i) {
      pair(before[i], after[i]);
    }
  }

  /// Files that were made from one template may all have its id, and then it says nothing.
  void pair_by_id(const Works& before, const Works& after) {
    if (before.size() > 1 || after.size() > 1) {
      return;
    }
    const WorkIdentity& old = *before.front();
    const bool has_left_its_file = replaces_ && (is_missing(old) || files_read_.contains(old.path));
    if (has_left_its_file || ((replaces_ || is_missing(old)) &&
                              similarity(phrases(old), phrases(*after.front())) >= least_similarity)) {
      pair(&old, after.front());
    }
  }

  void pair_in_file(const Works& before, const Works& after) {
    const StoredFile& file = *stored_.named(before.front()->path);
    const bool was_alone =
        !before.front()->part.empty() ||
        (before.front() == &file.works.front() && (file.works.size() == 1 || !file.works[1].is_live));
    // A repository restored from a stand-off file has its works' old revisions as removed works. One of those
    // may be more like the new text, but it is the live work that has the annotations.
    const WorkIdentity& first = *before.front();
    if (was_alone && after.size() == 1 &&
        (before.size() == 1 || (first.is_live && !have_different_ids(first, *after.front()) &&
                                overlap(phrases(first), phrases(*after.front()))))) {
      pair(before.front(), after.front());
      return;
    }
    pair_by_text(before, after);
    if (was_alone && after.size() == 1 && !is_paired(after.front())) {
      pair(before.front(), after.front());
    }
  }

  void pair_unmarked(const Works& before, const Works& after) {
    Works unmarked = before;
    std::erase_if(unmarked, [](const WorkIdentity* work) { return !work->fingerprint.empty(); });
    pair_equal_texts(unmarked, after);
  }

  void pair_equal_texts(const Works& before, const Works& after) {
    const auto digest = [&](const WorkIdentity* work) {
      const persistence::Work& text = revision(*work);
      return std::hash<std::string>()(text.text({0, text.text_size()}));
    };
    std::multimap<std::size_t, const WorkIdentity*> by_digest;
    for (const WorkIdentity* work : before) {
      by_digest.emplace(digest(work), work);
    }
    for (auto work = after.begin(); work != after.end() && !by_digest.empty(); ++work) {
      const auto [equal, end] = by_digest.equal_range(digest(*work));
      if (equal != end && !have_different_ids(*equal->second, **work)) {
        pair(equal->second, *work);
        by_digest.erase(equal);
      }
    }
  }

  /// The likest pairs go first. Works seldom move far, and comparing each with all would be quadratic.
  void pair_by_text(const Works& earlier, const Works& later) {
    constexpr std::size_t reach = 50;
    pair_equal_texts(earlier, later);
    const Works before = unpaired(earlier);
    const Works after = unpaired(later);
    if (before.empty() || after.empty()) {
      return;
    }
    std::vector<Phrases> earlier_phrases;
    std::ranges::transform(before, std::back_inserter(earlier_phrases),
                           [&](const WorkIdentity* work) { return phrases(*work); });
    std::multimap<double, std::pair<const WorkIdentity*, const WorkIdentity*>, std::greater<>> candidates;
    for (std::size_t j = 0; j < after.size(); ++j) {
      const Phrases later_phrases = phrases(*after[j]);
      const std::size_t middle = j * before.size() / after.size();
      for (std::size_t i = middle - std::min(middle, reach); i < std::min(middle + reach, before.size());
           ++i) {
        if (!have_different_ids(*before[i], *after[j])) {
          candidates.emplace(similarity(earlier_phrases[i], later_phrases), std::pair(before[i], after[j]));
        }
      }
    }
    for (const auto& [score, works] : candidates) {
      if (score >= least_similarity && !is_paired(works.first) && !is_paired(works.second)) {
        pair(works.first, works.second);
      }
    }
  }

  const persistence::Repository& repository_;
  const std::vector<WorkIdentity>& fresh_;
  const StoredFiles& stored_;
  bool replaces_;
  std::set<std::string> files_read_;
  Works unclaimed_;
  Works earlier_;
  std::set<const WorkIdentity*> paired_;
};

} // namespace

std::vector<const WorkIdentity*> recognise(const persistence::Repository& repository,
                                           const std::vector<WorkIdentity>& fresh, const StoredFiles& stored,
                                           const std::set<std::string>& unchanged, bool replaces) {
  return Recognition(repository, fresh, stored, unchanged, replaces).run();
}

} // namespace manuzio::importers
