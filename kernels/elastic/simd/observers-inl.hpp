// The outputs of the small shape, taken from its two modes while their states are in registers.

#if defined(ECCENTRA_OBSERVERS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ECCENTRA_OBSERVERS_INL
#undef ECCENTRA_OBSERVERS_INL
#else
#define ECCENTRA_OBSERVERS_INL
#endif

#include "kernels/elastic/simd/lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace eccentra::HWY_NAMESPACE {

/// Four outputs, and the largest size that each has had.
template <class Real>
struct FourOutputs {
  Vector<Real> weights[8];  ///< [output][mode]
  Vector<Real> tops[4];

  HWY_INLINE explicit FourOutputs(const Lanes<Real>* from) {
#pragma GCC unroll 8
    for (std::size_t i = 0; i < 8; ++i) weights[i] = load(from[i]);
#pragma GCC unroll 4
    for (Vector<Real>& top : tops) top = splat<Real>(0);
  }

  HWY_INLINE Vector<Real> note(std::size_t k, const Pair<Real>& a, const Pair<Real>& b) {
    const Vector<Real> value = hn::MulAdd(weights[2 * k + 1], b.q, hn::Mul(weights[2 * k], a.q));
    tops[k] = larger_size<Real>(tops[k], value);
    return value;
  }
};

/// Keeps the largest outputs and energies.
template <class Real>
struct ExtremesObserver {
  static constexpr bool needs_states = false;

  FourOutputs<Real> outputs;
  Vector<Real> energies[2];

  HWY_INLINE explicit ExtremesObserver(const Lanes<Real>* weights)
      : outputs(weights), energies{splat<Real>(0), splat<Real>(0)} {}

  HWY_INLINE void note(const Pair<Real>& a, const Pair<Real>& b) {
#pragma GCC unroll 4
    for (std::size_t k = 0; k < 4; ++k) outputs.note(k, a, b);
    energies[0] = hn::Max(energies[0], energy(a));
    energies[1] = hn::Max(energies[1], energy(b));
  }
};

/// Keeps the largest outputs, and writes out each one as [point][output].
template <class Real>
struct OutputsObserver {
  FourOutputs<Real> outputs;
  Lanes<Real>* next;

  HWY_INLINE OutputsObserver(const Lanes<Real>* weights, Lanes<Real>* values)
      : outputs(weights), next(values) {}

  HWY_INLINE void note(const Pair<Real>& a, const Pair<Real>& b) {
#pragma GCC unroll 4
    for (std::size_t k = 0; k < 4; ++k) store(outputs.note(k, a, b), *next++);
  }
};

}  // namespace eccentra::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
