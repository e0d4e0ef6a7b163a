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

#include "kernels/elastic/simd/lanes-inl.hpp"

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

/// Lists the true lanes of some vectors, numbered through all vectors. It may spoil eight entries after the
/// last. The masks are best made beforehand: a processor may hold back every load until it knows where an
/// earlier store goes.
/// @param vectors  The number of each mask's vector; null if they count from 0.
/// @return How many are true.
template <class Real>
HWY_INLINE std::size_t list_lanes(const std::uint16_t* masks, const std::uint16_t* vectors, std::size_t count,
                                  std::uint16_t* list) {
  using Eight = std::uint16_t __attribute__((vector_size(16)));
  std::size_t listed = 0;
  for (std::size_t i = 0; i < count; ++i) {
#pragma GCC unroll 2
    for (std::size_t lane = 0; lane < lanes<Real>; lane += 8) {
      const unsigned byte = masks[i] >> lane & 255U;
      Eight places;
      std::memcpy(&places, set_bits[byte].data(), sizeof places);
      places += static_cast<std::uint16_t>((vectors != nullptr ? vectors[i] : i) * lanes<Real> + lane);
      std::memcpy(list + listed, &places, sizeof places);
      listed += static_cast<std::size_t>(std::popcount(byte));
    }
  }
  return listed;
}

}  // namespace eccentra::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
