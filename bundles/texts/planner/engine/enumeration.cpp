#include "engine/enumeration.hpp"

#include "engine/kernels.hpp"

namespace manuzio::planner {

using persistence::Work;

bool Enumeration::Filler::enter(const Work& work, const Listing* listing) {
  work_ = &work;
  listed_ = {};
  cursor_ = 0;
  if (listing == nullptr) {
    return true;
  }
  if (const auto found = listing->find(work.segment()); found != listing->end()) {
    listed_ = found->second;
  }
  return !listed_.empty();
}

Serial Enumeration::Filler::add(Serial begin, Serial end, Word origin) {
  if (!listed_.empty()) {
    return add_listed(begin, end, origin);
  }
  const Word count = std::min(end - begin, static_cast<Word>(most_rows - size_));
  is_run_ = is_run_ && (size_ == 0 || serials_[size_ - 1] + 1 == begin);
  if (count == 1) {
    serials_[size_] = begin;
    origins_[size_] = origin;
  } else if (count <= 2 * stride) {
    for (Word done = 0; done < count; done += stride) {
      Serial* const serials = &serials_[size_ + done];
      Word* const origins = &origins_[size_ + done];
#pragma GCC unroll 16
      for (Word i = 0; i < stride; ++i) {
        serials[i] = begin + done + i;
      }
#pragma GCC unroll 16
      for (Word i = 0; i < stride; ++i) {
        origins[i] = origin;
      }
    }
  } else {
    kernels().count_up(begin, 1, count, &serials_[size_]);
    kernels().count_up(origin, 0, count, &origins_[size_]);
  }
  size_ += count;
  return begin + count;
}

Serial Enumeration::Filler::add_listed(Serial begin, Serial end, Word origin) {
  // One range most often follows the last, with nothing listed between them.
  if ((cursor_ > 0 && listed_[cursor_ - 1] >= begin) ||
      (cursor_ < listed_.size() && listed_[cursor_] < begin)) {
    cursor_ = static_cast<std::size_t>(std::ranges::lower_bound(listed_, begin) - listed_.begin());
  }
  is_run_ = false;
  for (; cursor_ < listed_.size() && listed_[cursor_] < end; ++cursor_) {
    if (is_full()) {
      return listed_[cursor_];
    }
    serials_[size_] = listed_[cursor_];
    origins_[size_++] = origin;
  }
  return end;
}

Enumeration::Enumeration(Level& level, const std::shared_ptr<ObjectDomain>& domain)
    : objects(
          given_objects(level, domain, false, [this](Worker& worker) { return fillers_.of(worker).batch_; })),
      level_(level) {}

Enumeration::Filler& Enumeration::filler(const Worker& worker) {
  Filler& own = fillers_.of(worker);
  own.size_ = 0;
  own.is_run_ = true;
  return own;
}

bool Enumeration::flush(Worker& worker, Next next) {
  worker.team.poll();
  Filler& own = fillers_.of(worker);
  own.batch_ = {own.work_, own.serials_.data(), std::exchange(own.is_run_, true)};
  level_.set_batch(worker, own.size_, own.origins_.data());
  return std::exchange(own.size_, 0) == 0 || next();
}

void Parts::prepare(const Outset& outset) {
  if (reach.wholes != nullptr) {
    const persistence::Repository& repository = outset.repository;
    const double share =
        static_cast<double>(outset.units) /
        std::max(static_cast<double>(persistence::count(repository, repository.schema().unit())), 1.0);
    enumeration.shortlist.begin(static_cast<std::size_t>(
        share * static_cast<double>(persistence::count(repository, reach.domain->family))));
  }
}

void Parts::count(Worker& worker, Int* counts) {
  for (const Reach::Share& share : reach.shares(worker, skipped(worker))) {
    counts[share.row] += share.end - share.begin;
  }
}

bool Parts::pass(Worker& worker, Next next) {
  Enumeration::Filler& filler = enumeration.filler(worker);
  const Listing* listing = enumeration.shortlist.listing();
  if (listing != nullptr && !reach.wholes->may_be_absent &&
      !listing->contains(reach.wholes->serials(worker).work->segment())) {
    return true;
  }
  const Buffer<bool>& passed_over = skipped(worker);
  const Work* entered = nullptr;
  bool has_any = false;
  for (auto [row, begin, end, work] : reach.shares(worker, passed_over)) {
    if (std::exchange(entered, work) != work) {
      if (!enumeration.flush(worker, next)) {
        return false;
      }
      has_any = filler.enter(*work, listing);
    }
    while (has_any && begin < end && !filler.is_between_listed(begin, end) && !passed_over[row]) {
      begin = filler.add(begin, end, row);
      if (filler.is_full() && !enumeration.flush(worker, next)) {
        return false;
      }
    }
  }
  return enumeration.flush(worker, next);
}

} // namespace manuzio::planner
