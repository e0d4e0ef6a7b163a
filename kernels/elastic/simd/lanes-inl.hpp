// Vectors with one system in each lane. Like every -inl header here, this is compiled once for each
// instruction set, which the toggling guard allows.

#if defined(ECCENTRA_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ECCENTRA_LANES_INL
#undef ECCENTRA_LANES_INL
#else
#define ECCENTRA_LANES_INL
#endif

#include <hwy/highway.h>

#include <cstddef>
#include <cstdint>

#include "kernels/elastic/step_operator.hpp"

HWY_BEFORE_NAMESPACE();
namespace eccentra::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

template <class Real>
using Tag = hn::ScalableTag<Real>;

/// Lanes in registers.
template <class Real>
using Vector = hn::Vec<Tag<Real>>;

template <class Real>
constexpr std::size_t lanes = hn::MaxLanes(Tag<Real>());

/// Lanes in memory.
template <class Real>
struct alignas(lanes<Real> * sizeof(Real)) Lanes {
  Real lane[lanes<Real>];
};

template <class Real>
using States = ModeState<Lanes<Real>>;

/// A mode's state in registers.
template <class Real>
struct Pair {
  Vector<Real> q;
  Vector<Real> p;
};

template <class Real>
HWY_INLINE Vector<Real> splat(Real value) {
  return hn::Set(Tag<Real>(), value);
}

template <class Real>
HWY_INLINE Vector<Real> load(const Lanes<Real>& from) {
  return hn::Load(Tag<Real>(), from.lane);
}

template <class Real>
HWY_INLINE Pair<Real> load(const States<Real>& from) {
  return {load(from.q), load(from.p)};
}

template <class Real>
HWY_INLINE void store(Vector<Real> value, Lanes<Real>& to) {
  hn::Store(value, Tag<Real>(), to.lane);
}

template <class Real>
HWY_INLINE void store(const Pair<Real>& value, States<Real>& to) {
  store(value.q, to.q);
  store(value.p, to.p);
}

/// Raises `top` to `value` where that is greater.
template <class Real>
HWY_INLINE void raise(Lanes<Real>& top, Vector<Real> value) {
  store(hn::Max(load(top), value), top);
}

/// max(top, |value|), for a `top` that is not negative.
template <class Real>
HWY_INLINE Vector<Real> larger_size(Vector<Real> top, Vector<Real> value) {
#if HWY_TARGET == HWY_AVX3 || HWY_TARGET == HWY_AVX3_DL
  constexpr int greater_magnitude_unsigned = 0b1011;  // one instruction in place of two
  if constexpr (sizeof(Real) == sizeof(float)) {
    return {_mm512_range_ps(top.raw, value.raw, greater_magnitude_unsigned)};
  } else {
    return {_mm512_range_pd(top.raw, value.raw, greater_magnitude_unsigned)};
  }
#else
  return hn::Max(top, hn::Abs(value));
#endif
}

template <class Real>
HWY_INLINE Real largest_lane(Vector<Real> value) {
  return hn::GetLane(hn::MaxOfLanes(Tag<Real>(), value));
}

template <class Real>
HWY_INLINE bool any_positive(Vector<Real> value) {
  return !hn::AllFalse(Tag<Real>(), hn::Gt(value, hn::Zero(Tag<Real>())));
}

/// A bit for each true lane.
template <class Part>
HWY_INLINE std::uint16_t mask_bits(Part tag, hn::Mask<Part> mask) {
  std::uint8_t bytes[8];
  hn::StoreMaskBits(tag, mask, bytes);
  return static_cast<std::uint16_t>(hn::MaxLanes(Part()) > 8 ? bytes[0] | bytes[1] << 8U : bytes[0]);
}

/// factor x + sum
template <class Real>
HWY_INLINE Pair<Real> add_scaled(Vector<Real> factor, const Pair<Real>& x, const Pair<Real>& sum) {
  return {hn::MulAdd(factor, x.q, sum.q), hn::MulAdd(factor, x.p, sum.p)};
}

template <class Real>
HWY_INLINE Pair<Real> scaled(Vector<Real> factor, const Pair<Real>& x) {
  return {hn::Mul(factor, x.q), hn::Mul(factor, x.p)};
}

/// The state after a step whose operator has the columns `by_q` and `by_p`; `forced` is the ground's part.
template <class Real>
HWY_INLINE Pair<Real> advanced(const Pair<Real>& x, const Pair<Real>& by_q, const Pair<Real>& by_p,
                               const Pair<Real>& forced) {
  const Pair<Real> change = add_scaled(x.p, by_p, add_scaled(x.q, by_q, forced));
  return {hn::Add(x.q, change.q), hn::Add(x.p, change.p)};
}

template <class Real>
HWY_INLINE Vector<Real> energy(const Pair<Real>& x) {
  return hn::MulAdd(x.q, x.q, hn::Mul(x.p, x.p));
}

}  // namespace eccentra::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
