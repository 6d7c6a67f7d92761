// Lists the lanes that a mask has set. Include it after <hwy/highway.h>, which has it compiled for each
// target.

#if defined(HWY_NAMESPACE) && defined(MANUZIO_LANE_PLACES) == defined(HWY_TARGET_TOGGLE)
#ifdef MANUZIO_LANE_PLACES
#undef MANUZIO_LANE_PLACES
#else
#define MANUZIO_LANE_PLACES
#endif

#include <array>
#include <cstdint>

HWY_BEFORE_NAMESPACE();
namespace manuzio::persistence::HWY_NAMESPACE {

/// For each byte, the places of its bits.
inline constexpr auto places_of_bits = [] {
  std::array<std::array<std::uint8_t, 8>, 256> places{};
  for (unsigned byte = 0; byte < places.size(); ++byte) {
    for (std::uint8_t bit = 0, count = 0; bit < 8; ++bit) {
      places[byte][count] = bit;
      count = static_cast<std::uint8_t>(count + (byte >> bit & 1U));
    }
  }
  return places;
}();

/// Writes `first` plus the index of each lane that is set, and returns how many those are. `out` must have
/// room for a whole vector.
template <class Tag, class Mask>
HWY_INLINE std::size_t store_places(Tag tag, Mask mask, std::uint32_t first, std::uint32_t* out) {
  namespace hn = hwy::HWY_NAMESPACE;
  if constexpr (hn::MaxLanes(Tag()) == 8) {
    // For so many lanes Highway 1.0's `Compress` has a table, which GCC copies to the stack at each call.
    std::array<std::uint8_t, 8> bits{};
    hn::StoreMaskBits(tag, mask, bits.data());
    const auto lanes = hn::LoadU(hn::Rebind<std::uint8_t, Tag>(), places_of_bits[bits[0]].data());
    hn::StoreU(hn::Add(hn::PromoteTo(tag, lanes), hn::Set(tag, first)), tag, out);
  } else {
    // `CompressStore` is slow on AMD's Zen 4.
    hn::StoreU(hn::Compress(hn::Add(hn::Iota(tag, 0U), hn::Set(tag, first)), mask), tag, out);
  }
  return hn::CountTrue(tag, mask);
}

} // namespace manuzio::persistence::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
