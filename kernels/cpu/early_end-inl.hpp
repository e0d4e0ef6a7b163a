// Whether the rest of a record can still raise a peak. Most records end in a long, weak coda.

#if defined(ECCENTRA_EARLY_END_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ECCENTRA_EARLY_END_INL
#undef ECCENTRA_EARLY_END_INL
#else
#define ECCENTRA_EARLY_END_INL
#endif

#include <vector>

#include "kernels/cpu/group-inl.hpp"
#include "kernels/remaining_push.hpp"

HWY_BEFORE_NAMESPACE();
namespace eccentra::HWY_NAMESPACE {

template <class Real, class SystemShape>
class EarlyEnd {
 public:
  EarlyEnd(SystemShape shape, const Group<Real>& group, const RemainingPush& push)
      : shape_(shape),
        group_(group),
        push_(push),
        levels_(shape.modes() * lanes<Real>),
        gains_(shape.modes()),
        reaches_(shape.modes()) {}

  /// Call when the group has new systems.
  void reset() {
    next_look_ = push_.empty() ? SIZE_MAX : 0;
    for (std::size_t m = 0; m < shape_.modes(); ++m) {
      const ModeLanes<Real>& mode = group_.modes[m];
      for (std::size_t lane = 0; lane < lanes<Real>; ++lane) {
        const double rate = mode.damping[lane] * mode.frequency[lane];
        levels_[m * lanes<Real> + lane] = RemainingPush::level_for(rate);
        gains_[m].lane[lane] = static_cast<Real>(mode.frequency[lane] * mode.frequency[lane] - rate * rate);
      }
      store(hn::Div(splat<Real>(1), hn::Sqrt(load(gains_[m]))), gains_[m]);
    }
  }

  /// Whether no output can pass its peak from `step` on. To save time it often just says no.
  HWY_INLINE bool is_reached(std::size_t step, const std::vector<Lanes<Real>>& peaks) {
    if (step < next_look_) return false;
    next_look_ = step + step / 16 + 128;
    const float* pushes = push_.from(step);
    for (std::size_t m = 0; m < shape_.modes(); ++m)
      for (std::size_t lane = 0; lane < lanes<Real>; ++lane)
        reaches_[m].lane[lane] = pushes[levels_[m * lanes<Real> + lane]];
    for (std::size_t k = 0; k < shape_.outputs(); ++k) {
      Vector<Real> bound = splat<Real>(0);
      for (std::size_t m = 0; m < shape_.modes(); ++m)
        bound = hn::MulAdd(hn::Abs(load(group_.weights[k * shape_.modes() + m])),
                           hn::Mul(load(gains_[m]), load(reaches_[m])), bound);
      if (!hn::AllTrue(Tag<Real>(), hn::Le(bound, load(peaks[k])))) return false;
    }
    return true;
  }

 private:
  SystemShape shape_;
  const Group<Real>& group_;
  const RemainingPush& push_;
  std::size_t next_look_ = 0;
  std::vector<std::size_t> levels_;   ///< [mode][lane]
  std::vector<Lanes<Real>> gains_;    ///< [mode]: 1 / damped frequency
  std::vector<Lanes<Real>> reaches_;  ///< [mode]
};

}  // namespace eccentra::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
