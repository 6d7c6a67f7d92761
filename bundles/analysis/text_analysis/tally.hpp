// Counting words.
#pragma once

#include "passages.hpp"

#include <algorithm>

namespace manuzio::text_analysis {

/// How often each spelling occurs.
class Counts {
public:
  void add(Spelling spelling, std::uint64_t count = 1) {
    if (spelling >= counts_.size()) {
      counts_.resize(std::size_t{spelling} + 1);
    }
    if (counts_[spelling] == 0 && count != 0) {
      spellings_.push_back(spelling);
    }
    counts_[spelling] += count;
  }

  std::uint64_t operator[](Spelling spelling) const {
    return spelling < counts_.size() ? counts_[spelling] : 0;
  }
  /// The spellings that occur.
  const std::vector<Spelling>& spellings() const { return spellings_; }

private:
  std::vector<std::uint64_t> counts_;
  std::vector<Spelling> spellings_;
};

/// A type of value whose words can be counted, and how.
struct Countable {
  Type type;
  Counts (*count)(Library& library, const Value& value) = nullptr;
};

/// The types of `text_types`, and `[String]`.
std::vector<Countable> countable_types(Library& library, const std::string& name = "Text");

Counts count_collection(Lexicon& lexicon, const Repository& repository);

/// How often each word occurs, in all its spellings together.
class Tally {
public:
  Tally(const Vocabulary& vocabulary, const Counts& counts);

  std::uint64_t operator[](Term term) const { return term < entries_.size() ? entries_[term].count : 0; }
  /// The commonest spelling of a term that occurs.
  const std::string& form(Term term) const { return *entries_[term].form; }
  /// The terms that occur.
  const std::vector<Term>& terms() const { return terms_; }
  std::uint64_t total() const { return total_; }

private:
  struct Entry {
    std::uint64_t count = 0;
    std::uint64_t count_of_form = 0;
    const std::string* form = nullptr;
  };

  std::vector<Entry> entries_;
  std::vector<Term> terms_;
  std::uint64_t total_ = 0;
};

/// Gives rows in order. Most readers want the top of a table, so the rest is sorted only if they go on.
template <class Row, class Before, class Consume>
bool each_in_order(std::vector<Row>& rows, Before before, Consume consume) {
  constexpr std::size_t top = 256;
  const auto middle = rows.begin() + static_cast<std::ptrdiff_t>(std::min(top, rows.size()));
  std::partial_sort(rows.begin(), middle, rows.end(), before);
  if (!std::all_of(rows.begin(), middle, consume)) {
    return false;
  }
  std::sort(middle, rows.end(), before);
  return std::all_of(middle, rows.end(), consume);
}

} // namespace manuzio::text_analysis
