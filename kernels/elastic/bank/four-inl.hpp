// A number for each of four outputs, with the compiler's own arithmetic on vectors.

#if defined(ECCENTRA_FOUR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ECCENTRA_FOUR_INL
#undef ECCENTRA_FOUR_INL
#else
#define ECCENTRA_FOUR_INL
#endif

#include <algorithm>

#include "kernels/elastic/simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace eccentra::HWY_NAMESPACE {

template <class Real>
struct FourOf;

template <>
struct FourOf<float> {
  using Type = float __attribute__((vector_size(16)));
};

// Code for other instruction sets, such as std::vector's, would not agree on a larger alignment.
template <>
struct FourOf<double> {
  using Type = double __attribute__((vector_size(32), aligned(16)));
};

template <class Real>
using Four = typename FourOf<Real>::Type;

template <class Real>
HWY_INLINE Four<Real> larger(Four<Real> a, Four<Real> b) {
  return a > b ? a : b;
}

template <class Real>
HWY_INLINE Four<Real> larger(Four<Real> a, Real b) {
  return larger<Real>(a, Four<Real>{b, b, b, b});
}

template <class Real>
HWY_INLINE Real largest_of(Four<Real> four) {
  const Four<Real> pairs = larger<Real>(four, Four<Real>{four[2], four[3], four[0], four[1]});
  return std::max<Real>(pairs[0], pairs[1]);
}

/// False if either has a NaN.
template <class Real>
HWY_INLINE bool all_within(Four<Real> values, Four<Real> limits) {
  const auto within = values <= limits;
  const auto pairs = within & decltype(within){within[2], within[3], within[0], within[1]};
  return (pairs[0] & pairs[1]) != 0;
}

#if HWY_TARGET != HWY_SCALAR
/// Stores the largest of a vector's pieces of 16 bytes, lane by lane.
template <class Part, class Real>
HWY_INLINE void store_largest_piece(Part tag, hn::Vec<Part> value, Real* to) {
  if constexpr (hn::MaxLanes(Part()) * sizeof(Real) == 16) {
    hn::StoreU(value, tag, to);
  } else {
    const hn::Half<Part> half;
    store_largest_piece(half, hn::Max(hn::LowerHalf(half, value), hn::UpperHalf(half, value)), to);
  }
}
#endif

/// The largest lane of each vector.
template <class Real>
HWY_INLINE Four<Real> largest_lanes(const Vector<Real> (&of)[4]) {
  Real largest[4];
#if HWY_TARGET == HWY_SCALAR
  for (std::size_t k = 0; k < 4; ++k) largest[k] = hn::GetLane(of[k]);
#else
  const Tag<Real> tag;
  const auto merged = [&](Vector<Real> a, Vector<Real> b) HWY_ATTR {
    return hn::Max(hn::InterleaveLower(tag, a, b), hn::InterleaveUpper(tag, a, b));
  };
  if constexpr (sizeof(Real) == sizeof(float)) {
    store_largest_piece(tag, merged(merged(of[0], of[2]), merged(of[1], of[3])), largest);
  } else {
    store_largest_piece(tag, merged(of[0], of[1]), largest);
    store_largest_piece(tag, merged(of[2], of[3]), largest + 2);
  }
#endif
  return Four<Real>{largest[0], largest[1], largest[2], largest[3]};
}

/// Bit k is set if value k is over its limit.
template <class Real>
HWY_INLINE unsigned bits_over(Four<Real> values, Four<Real> limits) {
  const hn::CappedTag<Real, 4> tag;
  unsigned bits = 0;
#pragma GCC unroll 4
  for (std::size_t k = 0; k < 4; k += hn::MaxLanes(tag)) {
    const auto part = [&](const Four<Real>& four)
                          HWY_ATTR { return hn::LoadU(tag, reinterpret_cast<const Real*>(&four) + k); };
    bits |= unsigned{mask_bits(tag, hn::Gt(part(values), part(limits)))} << k;
  }
  return bits;
}

}  // namespace eccentra::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
