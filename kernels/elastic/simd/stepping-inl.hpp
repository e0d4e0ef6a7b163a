// States at the ends of strides, by recurrence. All state arrays are [point][mode], with point 0 given.

#if defined(ECCENTRA_STEPPING_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ECCENTRA_STEPPING_INL
#undef ECCENTRA_STEPPING_INL
#else
#define ECCENTRA_STEPPING_INL
#endif

#include "kernels/elastic/simd/operators-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace eccentra::HWY_NAMESPACE {

/// Strides are computed and screened this many at a time, while they are in the nearest cache.
inline constexpr std::size_t segment_strides = 16;

/// Sets points 1 to segment_strides to the response from rest over each stride. The strides do not depend
/// on each other, so this is a matrix product and runs at the processor's peak.
template <class Real>
HWY_NOINLINE void force_segment(const StrideOperator<Real>& operation, std::size_t stride, const Real* ground,
                                std::size_t modes, States<Real>* states) {
  constexpr std::size_t rows = HWY_MAX_BYTES >= 64 && lanes<float> >= 16 ? 8 : 4;  // as registers allow
  for (std::size_t first = 0; first < segment_strides; first += rows) {
    const Real* samples = ground + first * stride;
    Pair<Real> sums[rows];
    const Pair<Real> first_tap = load(operation.taps[0]);
#pragma GCC unroll 8
    for (std::size_t row = 0; row < rows; ++row) sums[row] = scaled(splat(samples[row * stride]), first_tap);
    for (std::size_t sample = 1; sample <= stride; ++sample) {
      const Pair<Real> tap = load(operation.taps[sample]);
#pragma GCC unroll 8
      for (std::size_t row = 0; row < rows; ++row)
        sums[row] = add_scaled(splat(samples[row * stride + sample]), tap, sums[row]);
    }
#pragma GCC unroll 8
    for (std::size_t row = 0; row < rows; ++row) store(sums[row], states[(first + row + 1) * modes]);
  }
}

/// Stands in for an observer of the states of two modes, where there is none.
struct Unobserved {
  static constexpr bool needs_states = true;

  template <class State>
  HWY_INLINE void note(const State& /*a*/, const State& /*b*/) {}
};

/// Turns points 1 to `count` of a segment from responses from rest into states; only the last, if the
/// observer needs no more.
/// @param observer  Notes points 0 to `count` while they are in registers, and so fills the recurrence's idle
/// cycles.
template <class Real, class Observer>
HWY_INLINE void chain_segment(const StrideOperator<Real>* operations, std::size_t count, std::size_t modes,
                              States<Real>* states, Observer& observer) {
  for (std::size_t m = 0; m < modes; m += 2) {  // two modes in flight hide each other's latency
    const Pair<Real> a_by_q = load(operations[m].by_q);
    const Pair<Real> a_by_p = load(operations[m].by_p);
    const Pair<Real> b_by_q = load(operations[m + 1].by_q);
    const Pair<Real> b_by_p = load(operations[m + 1].by_p);
    States<Real>* point = states + m;
    Pair<Real> a = load(point[0]);
    Pair<Real> b = load(point[1]);
    observer.note(a, b);
    for (std::size_t j = 0; j < count; ++j) {
      point += modes;
      a = advanced(a, a_by_q, a_by_p, load(point[0]));
      b = advanced(b, b_by_q, b_by_p, load(point[1]));
      if constexpr (Observer::needs_states) {
        store(a, point[0]);
        store(b, point[1]);
      }
      observer.note(a, b);
    }
    store(a, point[0]);
    store(b, point[1]);
  }
}

template <class Real>
HWY_INLINE Pair<Real> stepped(const Pair<Real>& x, const StepOperator<Lanes<Real>>& step, Real a0, Real a1) {
  const Pair<Real> forced = add_scaled(splat(a1), load(step.by_end), scaled(splat(a0), load(step.by_start)));
  return advanced(x, load(step.by_q), load(step.by_p), forced);
}

/// Fills points 0 to `count` by single steps from `start`.
template <class Real, class SystemShape, class Observer>
HWY_INLINE void step_singly(const StepOperator<Lanes<Real>>* steps, const States<Real>* start,
                            Samples<Real> ground, std::size_t count, SystemShape shape, States<Real>* states,
                            Observer& observer) {
  const std::size_t modes = shape.modes();
  for (std::size_t m = 0; m < modes; m += 2) {
    const Real* a_ground = ground.of(shape.component(m));
    const Real* b_ground = ground.of(shape.component(m + 1));
    Pair<Real> a = load(start[m]);
    Pair<Real> b = load(start[m + 1]);
    for (std::size_t j = 0;; ++j) {
      store(a, states[j * modes + m]);
      store(b, states[j * modes + m + 1]);
      observer.note(a, b);
      if (j == count) break;
      a = stepped(a, steps[m], a_ground[j], a_ground[j + 1]);
      b = stepped(b, steps[m + 1], b_ground[j], b_ground[j + 1]);
    }
  }
}

}  // namespace eccentra::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
