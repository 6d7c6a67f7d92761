// Those loops, which Highway compiles for each kind of processor.

#include "vector_loops.hpp"

#include <manuzio/persistence/vector_targets.hpp>

#include <algorithm>
#include <array>
#include <bit>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "vector_loops.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include <manuzio/persistence/lane_places.hpp>

HWY_BEFORE_NAMESPACE();
namespace manuzio::matcher::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Unsigned = hn::CappedTag<std::uint32_t, 16>;
using Signed = hn::RebindToSigned<Unsigned>;
using Vector = hn::Vec<Unsigned>;
using Mask = hn::Mask<Unsigned>;

constexpr Unsigned tag;
constexpr std::size_t word_size = 64;

template <class Passes>
HWY_INLINE std::uint64_t word_of(const std::uint32_t* codes, const std::uint32_t* others, Passes& passes) {
  std::uint64_t word = 0;
  for (std::size_t at = 0; at < word_size; at += hn::Lanes(tag)) {
    std::array<std::uint8_t, 8> bytes{};
    hn::StoreMaskBits(tag, passes(hn::LoadU(tag, codes + at), hn::LoadU(tag, others + at)), bytes.data());
    word |= (std::uint64_t{bytes[0]} | std::uint64_t{bytes[1]} << 8U) << at;
  }
  return word;
}

template <class Passes>
HWY_INLINE void mark(Codes codes, const std::uint32_t* others, std::uint64_t* words, Passes& passes) {
  const std::size_t rest = codes.size() % word_size;
  const std::size_t whole = codes.size() - rest;
  for (std::size_t at = 0; at < whole; at += word_size) {
    *words++ = word_of(codes.data() + at, others + at, passes);
  }
  if (rest != 0) {
    std::array<std::uint32_t, 2 * word_size> padded;
    padded.fill(codes.back());
    std::copy_n(codes.data() + whole, rest, padded.data());
    std::copy_n(others + whole, rest, padded.data() + word_size);
    *words = word_of(padded.data(), padded.data() + word_size, passes) & ((std::uint64_t{1} << rest) - 1);
  }
}

// These are no lambdas, since a lambda would not be compiled for the target.

struct IsOne {
  HWY_INLINE Mask operator()(Vector codes, Vector /*others*/) const {
    return hn::Eq(codes, hn::Set(tag, one));
  }
  std::uint32_t one;
};

struct IsAmong {
  HWY_INLINE Mask operator()(Vector codes, Vector /*others*/) const {
    Mask found = hn::FirstN(tag, 0);
    for (const std::uint32_t code : few) {
      found = hn::Or(found, hn::Eq(codes, hn::Set(tag, code)));
    }
    return found;
  }
  Codes few;
};

struct IsEqual {
  HWY_INLINE Mask operator()(Vector codes, Vector others) const { return hn::Eq(codes, others); }
};

struct IsInTable {
  HWY_INLINE Mask operator()(Vector codes, Vector /*others*/) {
    const auto offsets = hn::BitCast(Signed(), hn::Min(codes, hn::Set(tag, last)));
    const Vector entries = hn::GatherOffset(tag, reinterpret_cast<const std::uint32_t*>(table), offsets);
    hn::StoreU(hn::Or(hn::LoadU(tag, seen.data()), entries), tag, seen.data());
    return hn::Not(hn::Eq(hn::And(entries, hn::Set(tag, wanted)), hn::Zero(tag)));
  }
  const std::uint8_t* table;
  std::uint32_t last;
  std::uint32_t wanted;
  std::array<std::uint32_t, 16> seen{};
};

void among(Codes codes, Codes few, std::uint64_t* words) {
  if (few.size() == 1) {
    IsOne passes{few[0]};
    mark(codes, codes.data(), words, passes);
  } else {
    IsAmong passes{few};
    mark(codes, codes.data(), words, passes);
  }
}

std::uint8_t by_table(Codes codes, std::span<const std::uint8_t> table, std::uint8_t wanted,
                      std::uint64_t* words) {
  IsInTable passes{table.data(), static_cast<std::uint32_t>(table.size() - 1), wanted};
  mark(codes, codes.data(), words, passes);
  std::uint32_t seen = 0;
  for (const std::uint32_t entries : passes.seen) {
    seen |= entries;
  }
  return static_cast<std::uint8_t>(seen);
}

void equal(Codes codes, const std::uint32_t* others, std::uint64_t* words) {
  IsEqual passes;
  mark(codes, others, words, passes);
}

std::size_t count(std::span<const std::uint64_t> words) {
  std::size_t sum = 0;
  for (const std::uint64_t word : words) {
    sum += hwy::PopCount(word);
  }
  return sum;
}

std::size_t list(std::uint64_t word, std::uint32_t first, std::uint32_t* indices) {
  // With so few, finding each is quicker than a vector for every place.
  constexpr std::size_t few = 6;
  std::size_t size = 0;
  if (hwy::PopCount(word) <= few) {
    for (; word != 0; word &= word - 1) {
      indices[size++] = first + static_cast<std::uint32_t>(std::countr_zero(word));
    }
    return size;
  }
  for (std::uint32_t at = 0; at < word_size; at += static_cast<std::uint32_t>(hn::Lanes(tag))) {
    const std::array<std::uint8_t, 8> bytes{static_cast<std::uint8_t>(word >> at),
                                            static_cast<std::uint8_t>(word >> at >> 8U)};
    const Mask mask = hn::LoadMaskBits(tag, bytes.data());
    size += persistence::HWY_NAMESPACE::store_places(tag, mask, first + at, indices + size);
  }
  return size;
}

void add(Codes numbers, std::uint32_t term, std::uint32_t* sums) {
  std::size_t at = 0;
  for (; at + hn::Lanes(tag) <= numbers.size(); at += hn::Lanes(tag)) {
    hn::StoreU(hn::Add(hn::LoadU(tag, numbers.data() + at), hn::Set(tag, term)), tag, sums + at);
  }
  for (; at < numbers.size(); ++at) {
    sums[at] = numbers[at] + term;
  }
}

} // namespace
} // namespace manuzio::matcher::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace manuzio::matcher {

void mark_among(Codes codes, Codes few, std::uint64_t* words) {
  MANUZIO_BEST_TARGET(among)(codes, few, words);
}

std::uint8_t mark_by_table(Codes codes, std::span<const std::uint8_t> table, std::uint8_t wanted,
                           std::uint64_t* words) {
  return MANUZIO_BEST_TARGET(by_table)(codes, table, wanted, words);
}

void mark_equal(Codes codes, const std::uint32_t* others, std::uint64_t* words) {
  MANUZIO_BEST_TARGET(equal)(codes, others, words);
}

std::size_t count_bits(std::span<const std::uint64_t> words) {
  return MANUZIO_BEST_TARGET(count)(words);
}

std::size_t list_bits(std::uint64_t word, std::uint32_t first, std::uint32_t* indices) {
  return MANUZIO_BEST_TARGET(list)(word, first, indices);
}

void add_to_each(Codes numbers, std::uint32_t term, std::uint32_t* sums) {
  MANUZIO_BEST_TARGET(add)(numbers, term, sums);
}

} // namespace manuzio::matcher
#endif
