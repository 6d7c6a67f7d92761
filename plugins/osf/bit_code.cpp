#include "bit_code.hpp"

#include <algorithm>
#include <bit>

namespace manuzio::osf {

void BitCode::append(std::size_t first, std::uint64_t word) {
  if (word != (runs_.empty() ? 0 : runs_.back().word)) {
    runs_.push_back({first, word});
  }
}

BitCode BitCode::from(std::size_t first) {
  BitCode code;
  code.append(first / word_size, UINT64_MAX << (first % word_size));
  code.append(first / word_size + 1, UINT64_MAX);
  return code;
}

BitCode BitCode::where(std::size_t end, FunctionRef<bool(std::size_t)> test) {
  BitCode code;
  // One word more than the bits need, which is zero and ends the last run.
  for (std::size_t first = 0; first < end + word_size; first += word_size) {
    std::uint64_t word = 0;
    for (std::size_t bit = first; bit < std::min(end, first + word_size); ++bit) {
      word |= static_cast<std::uint64_t>(test(bit)) << (bit - first);
    }
    code.append(first / word_size, word);
  }
  return code;
}

template <class Operator>
BitCode BitCode::combine(const BitCode& other, Operator apply) const {
  BitCode result;
  result.runs_.reserve(std::max(runs_.size(), other.runs_.size()));
  auto left = runs_.begin();
  auto right = other.runs_.begin();
  std::uint64_t left_word = 0;
  std::uint64_t right_word = 0;
  while (left != runs_.end() || right != other.runs_.end()) {
    const std::size_t left_change = left == runs_.end() ? SIZE_MAX : left->first;
    const std::size_t right_change = right == other.runs_.end() ? SIZE_MAX : right->first;
    if (left_change <= right_change) {
      left_word = left++->word;
    }
    if (right_change <= left_change) {
      right_word = right++->word;
    }
    result.append(std::min(left_change, right_change), apply(left_word, right_word));
  }
  return result;
}

BitCode BitCode::operator&(const BitCode& other) const {
  return combine(other, [](std::uint64_t a, std::uint64_t b) { return a & b; });
}

BitCode BitCode::operator|(const BitCode& other) const {
  return combine(other, [](std::uint64_t a, std::uint64_t b) { return a | b; });
}

BitCode BitCode::operator-(const BitCode& other) const {
  return combine(other, [](std::uint64_t a, std::uint64_t b) { return a & ~b; });
}

bool BitCode::has(std::size_t bit) const {
  const auto after = std::ranges::upper_bound(runs_, bit / word_size, {}, &Run::first);
  return after != runs_.begin() && ((after[-1].word >> (bit % word_size)) & 1U) != 0;
}

std::size_t BitCode::highest() const {
  const std::uint64_t last_word = runs_[runs_.size() - 2].word;
  return runs_.back().first * word_size - 1 - static_cast<std::size_t>(std::countl_zero(last_word));
}

std::vector<std::size_t> BitCode::bits() const {
  std::vector<std::size_t> set;
  for (std::size_t i = 0; i + 1 < runs_.size(); ++i) {
    for (std::size_t index = runs_[i].first; index < runs_[i + 1].first; ++index) {
      for (std::uint64_t word = runs_[i].word; word != 0; word &= word - 1) {
        set.push_back(index * word_size + static_cast<std::size_t>(std::countr_zero(word)));
      }
    }
  }
  return set;
}

} // namespace manuzio::osf
