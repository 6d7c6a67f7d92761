// The passes over arrays of numbers, which Highway compiles for each kind of processor.

#include "number_scans.hpp"

#include <manuzio/persistence/vector_targets.hpp>

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "number_scans.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

#include <manuzio/persistence/lane_places.hpp>

HWY_BEFORE_NAMESPACE();
namespace manuzio::persistence::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Unsigned = hn::CappedTag<std::uint32_t, positions_slack>;
constexpr Unsigned tag;

std::uint32_t* between(std::span<const std::uint32_t> numbers, std::uint32_t least, std::uint32_t most,
                       std::uint32_t* positions) {
  const auto stride = static_cast<std::uint32_t>(hn::Lanes(tag));
  const std::uint32_t* const data = numbers.data();
  const std::size_t size = numbers.size();
  std::uint32_t at = 0;
  for (; at + stride <= size; at += stride) {
    const auto above_least = hn::Sub(hn::LoadU(tag, data + at), hn::Set(tag, least));
    const auto is_wanted = hn::Not(hn::Gt(above_least, hn::Set(tag, most - least)));
    positions += store_places(tag, is_wanted, at, positions);
  }
  for (; at < size; ++at) {
    *positions = at;
    positions += data[at] - least <= most - least ? 1 : 0;
  }
  return positions;
}

Range below(std::span<const std::uint32_t> numbers, std::uint32_t limit) {
  const std::size_t stride = hn::Lanes(tag);
  const std::uint32_t* const data = numbers.data();
  const std::size_t size = numbers.size();
  auto least = hn::Set(tag, limit);
  auto end = hn::Zero(tag);
  std::size_t at = 0;
  for (; at + stride <= size; at += stride) {
    const auto some = hn::LoadU(tag, data + at);
    least = hn::Min(least, some);
    end = hn::Max(end, hn::IfThenElseZero(hn::Lt(some, hn::Set(tag, limit)), hn::Add(some, hn::Set(tag, 1))));
  }
  Range range{hn::GetLane(hn::MinOfLanes(tag, least)), hn::GetLane(hn::MaxOfLanes(tag, end))};
  for (; at < size; ++at) {
    range = {std::min(range.begin, data[at]), std::max(range.end, data[at] < limit ? data[at] + 1 : 0)};
  }
  return range;
}

void pick(const std::uint32_t* entries, Range range, std::span<const std::uint32_t> indices,
          std::uint32_t* out) {
  const hn::RebindToSigned<Unsigned> signed_tag;
  const std::size_t stride = hn::Lanes(tag);
  const std::uint32_t* const data = indices.data();
  const std::size_t size = indices.size();
  std::size_t at = 0;
  for (; at + stride <= size; at += stride) {
    const auto offsets = hn::Sub(hn::LoadU(tag, data + at), hn::Set(tag, range.begin));
    const auto is_inside = hn::Lt(offsets, hn::Set(tag, range.size()));
    const auto safe = hn::BitCast(signed_tag, hn::IfThenElseZero(is_inside, offsets));
    hn::StoreU(hn::IfThenElseZero(is_inside, hn::GatherIndex(tag, entries, safe)), tag, out + at);
  }
  for (; at < size; ++at) {
    out[at] = data[at] - range.begin < range.size() ? entries[data[at] - range.begin] : 0;
  }
}

} // namespace
} // namespace manuzio::persistence::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace manuzio::persistence {

std::uint32_t* find_between(std::span<const std::uint32_t> numbers, std::uint32_t least, std::uint32_t most,
                            std::uint32_t* positions) {
  return MANUZIO_BEST_TARGET(between)(numbers, least, most, positions);
}

Range range_below(std::span<const std::uint32_t> numbers, std::uint32_t limit) {
  return MANUZIO_BEST_TARGET(below)(numbers, limit);
}

void pick_entries(const std::uint32_t* entries, Range range, std::span<const std::uint32_t> indices,
                  std::uint32_t* out) {
  MANUZIO_BEST_TARGET(pick)(entries, range, indices, out);
}

} // namespace manuzio::persistence
#endif
