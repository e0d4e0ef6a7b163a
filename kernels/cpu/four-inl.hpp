// A number for each of four outputs, with the compiler's own arithmetic on vectors.

#if defined(ECCENTRA_FOUR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ECCENTRA_FOUR_INL
#undef ECCENTRA_FOUR_INL
#else
#define ECCENTRA_FOUR_INL
#endif

#include <algorithm>

#include "kernels/cpu/lanes-inl.hpp"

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

}  // namespace eccentra::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
