// Highway includes this file again for each kind of processor. What the compiler makes into vector
// instructions by itself is left as a plain loop.

#include "engine/kernels.hpp"

#include <manuzio/persistence/vector_targets.hpp>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "engine/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

#include <manuzio/persistence/lane_places.hpp>

HWY_BEFORE_NAMESPACE();
namespace manuzio::planner::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

/// Calls `step(tag, at)` on whole vectors, and then on single lanes for the rest.
template <class Step>
HWY_INLINE void sweep(std::size_t size, const Step& step) {
  const hn::ScalableTag<Word> wide;
  std::size_t at = 0;
  for (; at + hn::Lanes(wide) <= size; at += hn::Lanes(wide)) {
    step(wide, at);
  }
  for (; at < size; ++at) {
    step(hn::CappedTag<Word, 1>(), at);
  }
}

template <class Tag, class Vector>
HWY_INLINE Vector entries_at(Tag tag, const Word* table, Vector indices) {
  return hn::GatherIndex(tag, table, hn::BitCast(hn::RebindToSigned<Tag>(), indices));
}

class VectorKernels final : public Kernels {
  Word least(const Word* words, std::size_t size) const override {
    Word fewest = ~Word{0};
    for (std::size_t i = 0; i < size; ++i) {
      fewest = HWY_MIN(fewest, words[i]);
    }
    return fewest;
  }

  Word greatest(const Word* words, std::size_t size) const override {
    Word most = 0;
    for (std::size_t i = 0; i < size; ++i) {
      most = HWY_MAX(most, words[i]);
    }
    return most;
  }

  bool has_failure(const Int* numbers, std::size_t size) const override {
    Int failures = 0;
    for (std::size_t i = 0; i < size; ++i) {
      failures += numbers[i] == failed_integer ? 1 : 0;
    }
    return failures != 0;
  }

  std::size_t count(const Word* words, Word sought, std::size_t size) const override {
    Word found = 0;
    for (std::size_t i = 0; i < size; ++i) {
      found += words[i] == sought ? 1 : 0;
    }
    return found;
  }

  std::size_t find(const Word* words, Word sought, bool has, std::size_t size, Word* out) const override {
    std::size_t found = 0;
    sweep(size, [=, &found](auto tag, std::size_t at) HWY_ATTR {
      const auto is_sought = hn::Eq(hn::LoadU(tag, words + at), hn::Set(tag, sought));
      const auto is_wanted = has ? is_sought : hn::Not(is_sought);
      found += persistence::HWY_NAMESPACE::store_places(tag, is_wanted, static_cast<Word>(at), out + found);
    });
    return found;
  }

  void count_up(Word first, Word step, std::size_t size, Word* out) const override {
    for (std::size_t i = 0; i < size; ++i, first += step) {
      out[i] = first;
    }
  }

  void add(const Word* words, Word addend, std::size_t size, Word* out) const override {
    for (std::size_t i = 0; i < size; ++i) {
      out[i] = words[i] + addend;
    }
  }

  void replace_from(const Word* words, Word bound, const Word* below, Word word, std::size_t size,
                    Word* out) const override {
    sweep(size, [=](auto tag, std::size_t at) HWY_ATTR {
      const auto is_below = hn::Lt(hn::LoadU(tag, words + at), hn::Set(tag, bound));
      hn::StoreU(hn::IfThenElse(is_below, hn::LoadU(tag, below + at), hn::Set(tag, word)), tag, out + at);
    });
  }

  void pack(const Word* words, Word factor, std::size_t size, Word* out) const override {
    for (std::size_t i = 0; i < size; ++i) {
      out[i] = out[i] * factor + words[i];
    }
  }

  void pack(const Word* words, std::uint64_t factor, std::size_t size, std::uint64_t* out) const override {
    for (std::size_t i = 0; i < size; ++i) {
      out[i] = out[i] * factor + words[i];
    }
  }

  void gather(const Word* table, const Word* indices, std::size_t size, Word* out) const override {
    sweep(size, [=](auto tag, std::size_t at) HWY_ATTR {
      hn::StoreU(entries_at(tag, table, hn::LoadU(tag, indices + at)), tag, out + at);
    });
  }

  bool look_up(const Word* table, Word last, const Word* indices, Word offset, std::size_t size,
               Word* out) const override {
    sweep(size, [=](auto tag, std::size_t at) HWY_ATTR {
      const auto places = hn::Add(hn::LoadU(tag, indices + at), hn::Set(tag, offset));
      hn::StoreU(entries_at(tag, table, hn::Min(places, hn::Set(tag, last))), tag, out + at);
    });
    return count(out, unknown_code, size) != 0;
  }

  void compare(const Word* a, const Word* b, Word failed, bool negated, std::size_t size,
               Word* out) const override {
    const Word same = truth_code(!negated);
    const Word different = truth_code(negated);
    for (std::size_t i = 0; i < size; ++i) {
      out[i] = (a[i] == b[i] ? same : different) | (a[i] == failed ? failed_code : 0) |
               (b[i] == failed ? failed_code : 0);
    }
  }

  void compare(const Int* a, const Int* b, unsigned accepted, Int refused, std::size_t size,
               Word* out) const override {
    const Int less = truth_code((accepted & 1U) != 0);
    const Int equal = truth_code((accepted & 2U) != 0);
    const Int greater = truth_code((accepted & 4U) != 0);
    for (std::size_t i = 0; i < size; ++i) {
      const Int truth = a[i] < b[i] ? less : (a[i] == b[i] ? equal : greater);
      out[i] = static_cast<Word>(HWY_MIN(a[i], b[i]) <= refused ? Int{failed_code} : truth);
    }
  }

  void add(const Int* a, const Int* b, bool subtracts, std::size_t size, Int* out) const override {
    const Int sign = subtracts ? -1 : 0;
    for (std::size_t i = 0; i < size; ++i) {
      const bool are_numbers = HWY_MIN(a[i], b[i]) > nil_integer;
      const Int sum = (are_numbers ? a[i] : failed_integer) + (((are_numbers ? b[i] : 0) ^ sign) - sign);
      out[i] = fits(sum) ? sum : failed_integer;
    }
  }

  void widen(const Word* words, Word bound, Int addend, Int otherwise, std::size_t size,
             Int* out) const override {
    for (std::size_t i = 0; i < size; ++i) {
      out[i] = Int{words[i]} < Int{bound} ? words[i] + addend : otherwise;
    }
  }

  void split(const Int* numbers, std::size_t size, Word* first, Word* second) const override {
    for (std::size_t i = 0; i < size; ++i) {
      const std::uint64_t words = words_of(numbers[i]);
      first[i] = static_cast<Word>(words);
      second[i] = static_cast<Word>(words >> 32U);
    }
  }

  void join(const Word* first, const Word* second, std::size_t size, Int* out) const override {
    for (std::size_t i = 0; i < size; ++i) {
      out[i] = integer_of(first[i], second[i]);
    }
  }
};

const Kernels& vector_kernels() {
  static constexpr VectorKernels own;
  return own;
}

} // namespace manuzio::planner::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
const manuzio::planner::Kernels& manuzio::planner::kernels() {
  static const Kernels& best = MANUZIO_BEST_TARGET(vector_kernels)();
  return best;
}
#endif
