// The numbers of the lanes that pass a test, without a branch. Highway's CompressStore() would do, but its
// version 1.0 copies a table to the stack at every call.

#if defined(ECCENTRA_LIST_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ECCENTRA_LIST_LANES_INL
#undef ECCENTRA_LIST_LANES_INL
#else
#define ECCENTRA_LIST_LANES_INL
#endif

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>

#include "kernels/cpu/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace eccentra::HWY_NAMESPACE {

/// For each byte, the places of its set bits.
alignas(64) inline constexpr auto set_bits = [] {
  std::array<std::array<std::uint16_t, 8>, 256> places{};
  for (unsigned byte = 0; byte < places.size(); ++byte)
    for (unsigned bit = 0, count = 0; bit < 8; ++bit)
      if ((byte >> bit & 1U) != 0) places[byte][count++] = static_cast<std::uint16_t>(bit);
  return places;
}();

/// Writes `first` plus the number of each true lane, and may spoil up to eight entries after those.
/// @return How many are true.
template <class Real, class Mask>
HWY_INLINE std::size_t list_lanes(Mask mask, std::size_t first, std::uint16_t* list) {
  using Eight = std::uint16_t __attribute__((vector_size(16)));
  std::uint8_t bytes[8];
  hn::StoreMaskBits(Tag<Real>(), mask, bytes);
  std::size_t count = 0;
#pragma GCC unroll 2
  for (std::size_t lane = 0; lane < lanes<Real>; lane += 8) {
    Eight places;
    std::memcpy(&places, set_bits[bytes[lane / 8]].data(), sizeof places);
    places += static_cast<std::uint16_t>(first + lane);
    std::memcpy(list + count, &places, sizeof places);
    count += static_cast<std::size_t>(std::popcount(bytes[lane / 8]));
  }
  return count;
}

}  // namespace eccentra::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
