// Batches of objects from ranges of serials: those of a repetition, or those inside other objects.
#pragma once

#include "engine/reach.hpp"
#include "engine/stages.hpp"

namespace manuzio::planner {

/// Fills the batches of a level with objects, and leaves out those that its shortlist lacks.
class Enumeration {
public:
  /// One worker's batch, while it fills.
  class Filler {
  public:
    /// The batch must be empty. False if the shortlist has nothing of this work.
    bool enter(const persistence::Work& work, const Listing* listing);
    /// Adds objects from `begin` up to `end`, as many as fit, and gives the serial to go on from.
    Serial add(Serial begin, Serial end, Word origin);
    /// For a census.
    void add_code(Word code) {
      work_ = nullptr;
      is_run_ = false;
      serials_[size_++] = code;
    }
    /// Whether it is plain that the shortlist has none of these.
    bool is_between_listed(Serial begin, Serial end) const {
      return !listed_.empty() && (cursor_ == listed_.size() || end <= listed_[cursor_]) &&
             (cursor_ == 0 || listed_[cursor_ - 1] < begin);
    }
    bool is_full() const { return size_ == most_rows; }

  private:
    friend Enumeration;
    /// A short range is written as a whole stride, which takes no branch.
    static constexpr Word stride = 16;

    Serial add_listed(Serial begin, Serial end, Word origin);

    const persistence::Work* work_ = nullptr;
    std::size_t size_ = 0;
    bool is_run_ = true;
    std::span<const Serial> listed_;
    std::size_t cursor_ = 0;
    Serials batch_;
    std::array<Serial, most_rows + stride> serials_;
    std::array<Word, most_rows + stride> origins_;
  };

  Enumeration(Level& level, const std::shared_ptr<ObjectDomain>& domain);

  /// With an empty batch.
  Filler& filler(const Worker& worker);
  /// Passes on the worker's batch, if it has any rows, and empties it.
  bool flush(Worker& worker, Next next);

  const ObjectsPtr objects;
  Shortlist shortlist;

private:
  Level& level_;
  PerWorker<Filler> fillers_;
};

/// A row for each object that a row of the level above reaches.
class Parts final : public Stage {
public:
  explicit Parts(Reach& reach) : Stage(reach.level), reach(reach), enumeration(*this, reach.domain) {}

  /// For each row of the level above, whether the worker is to pass over what is left of it.
  Buffer<bool>& skipped(const Worker& worker) { return skipped_.of(worker, Buffer<bool>{}); }
  /// Adds to each of `counts` how many parts its row has, without making them rows.
  void count(Worker& worker, Int* counts);

  void prepare(const Outset& outset) override;
  bool pass(Worker& worker, Next next) override;

  Reach& reach;
  Enumeration enumeration;

private:
  void need_inputs() override { reach.need(); }

  PerWorker<Buffer<bool>> skipped_;
};

} // namespace manuzio::planner
