// From an oscillator in each lane to an instant in each lane.

#if defined(ECCENTRA_TRANSPOSE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ECCENTRA_TRANSPOSE_INL
#undef ECCENTRA_TRANSPOSE_INL
#else
#define ECCENTRA_TRANSPOSE_INL
#endif

#include "kernels/elastic/simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace eccentra::HWY_NAMESPACE {

#if HWY_TARGET != HWY_SCALAR
/// Stores each four lanes `pitch` after the four before.
template <class Part>
HWY_INLINE void store_fours(Part tag, hn::Vec<Part> value, float* to, std::size_t pitch) {
  if constexpr (hn::MaxLanes(Part()) == 4) {
    hn::StoreU(value, tag, to);
  } else {
    const hn::Half<Part> half;
    store_fours(half, hn::LowerHalf(half, value), to, pitch);
    store_fours(half, hn::UpperHalf(half, value), to + hn::MaxLanes(Part()) / 8 * pitch, pitch);
  }
}
#endif

/// Sets to[lane * pitch + row] to from[row].lane[lane].
template <class Real, std::size_t Rows>
HWY_INLINE void transpose(const Lanes<Real>* from, Real* to, std::size_t pitch) {
#if HWY_TARGET != HWY_SCALAR
  if constexpr (sizeof(Real) == sizeof(float) && Rows % 4 == 0) {
    const Tag<Real> tag;
    const auto zip = [&](Vector<Real> a, Vector<Real> b, Vector<Real>* zipped) HWY_ATTR {
      zipped[0] = hn::InterleaveLower(tag, a, b);
      zipped[1] = hn::InterleaveUpper(tag, a, b);
    };
#pragma GCC unroll 4
    for (std::size_t row = 0; row < Rows; row += 4) {
      // Each 16 bytes of a vector become four rows of one lane.
      Vector<Real> even[2];
      Vector<Real> odd[2];
      Vector<Real> fours[4];
      zip(load(from[row]), load(from[row + 2]), even);
      zip(load(from[row + 1]), load(from[row + 3]), odd);
      zip(even[0], odd[0], fours);
      zip(even[1], odd[1], fours + 2);
#pragma GCC unroll 4
      for (std::size_t i = 0; i < 4; ++i) store_fours(tag, fours[i], to + i * pitch + row, 4 * pitch);
    }
    return;
  }
#endif
  for (std::size_t lane = 0; lane < lanes<Real>; ++lane)
    for (std::size_t row = 0; row < Rows; ++row) to[lane * pitch + row] = from[row].lane[lane];
}

}  // namespace eccentra::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
