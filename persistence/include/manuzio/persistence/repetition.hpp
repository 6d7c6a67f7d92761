// Repetitions, and the operations on sets that join and part them.
#pragma once

#include <manuzio/persistence/identity.hpp>

#include <cstddef>
#include <span>
#include <vector>

namespace manuzio::persistence {

/// A set of objects of one family in text order, held as runs of serials: most often one run a work.
/// Adjacent runs are always joined, so equal sets have equal runs. A single run allocates nothing.
class Repetition {
public:
  class Iterator;

  explicit Repetition(TypeId family = 0) : family_(family) {}
  Repetition(TypeId family, Run run) : family_(family) { append(run); }
  explicit Repetition(ObjectId only) : family_(only.family) { append(only); }

  /// Adds objects that follow, in the text, all that are here. `repetition_of` takes them in any order.
  void append(Run run) {
    if (run.begin >= run.end) {
      return;
    }
    if (size_ == 0) {
      only_ = run;
    } else if (Run& last = runs_.empty() ? only_ : runs_.back();
               last.segment == run.segment && last.end == run.begin) {
      last.end = run.end;
    } else {
      begin_run(run);
    }
    size_ += run.size();
  }
  void append(ObjectId object) { append(Run{object.segment, object.serial, object.serial + 1}); }

  TypeId family() const { return family_; }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }
  std::span<const Run> runs() const {
    return runs_.empty() ? std::span<const Run>(&only_, size_ == 0 ? 0 : 1) : std::span<const Run>(runs_);
  }

  /// The element at `index`, which counts from 0 and is less than `size()`.
  ObjectId operator[](std::size_t index) const {
    return runs_.empty() ? ObjectId{family_, only_.segment, only_.begin + static_cast<Serial>(index)}
                         : search(index);
  }

  /// The elements from `begin` up to but not including `end`; both are clamped.
  Repetition slice(std::size_t begin, std::size_t end) const;

  Iterator begin() const;
  Iterator end() const;

  friend bool operator==(const Repetition& left, const Repetition& right);

private:
  void begin_run(Run run);
  std::size_t run_holding(std::size_t index) const;
  ObjectId search(std::size_t index) const;

  TypeId family_;
  Run only_;
  std::size_t size_ = 0;
  std::vector<Run> runs_;           // Empty until there are two.
  std::vector<std::size_t> starts_; // The index of each run's first element.
};

class Repetition::Iterator {
public:
  Iterator(TypeId family, const Run* run) : family_(family), run_(run) {}

  ObjectId operator*() const { return {family_, run_->segment, run_->begin + offset_}; }
  Iterator& operator++() {
    if (++offset_ == run_->size()) {
      ++run_;
      offset_ = 0;
    }
    return *this;
  }
  friend bool operator==(const Iterator&, const Iterator&) = default;

private:
  TypeId family_;
  const Run* run_;
  Serial offset_ = 0;
};

inline Repetition::Iterator Repetition::begin() const {
  return {family_, runs().data()};
}

inline Repetition::Iterator Repetition::end() const {
  return {family_, runs().data() + runs().size()};
}

} // namespace manuzio::persistence
