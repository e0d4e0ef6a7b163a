// Step operators for a group: made in double precision, a lane at a time in loops that the compiler
// vectorises, and then rounded once.

#if defined(ECCENTRA_OPERATORS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ECCENTRA_OPERATORS_INL
#undef ECCENTRA_OPERATORS_INL
#else
#define ECCENTRA_OPERATORS_INL
#endif

#include <algorithm>
#include <cmath>
#include <vector>

#include "kernels/elastic/accuracy.hpp"
#include "kernels/elastic/simd/group-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace eccentra::HWY_NAMESPACE {

template <class Real>
struct WideLanes {
  alignas(64) double lane[lanes<Real>];
};

template <class Row>
HWY_INLINE ModeState<double> lane_of(const ModeState<Row>& from, std::size_t lane) {
  return {from.q.lane[lane], from.p.lane[lane]};
}

template <class Row>
HWY_INLINE StepOperator<double> lane_of(const StepOperator<Row>& from, std::size_t lane) {
  return {lane_of(from.by_q, lane), lane_of(from.by_p, lane), lane_of(from.by_start, lane),
          lane_of(from.by_end, lane)};
}

template <class Row>
HWY_INLINE void set_lane(ModeState<Row>& to, std::size_t lane, const ModeState<double>& value) {
  using Number = std::remove_extent_t<decltype(Row::lane)>;
  to.q.lane[lane] = static_cast<Number>(value.q);
  to.p.lane[lane] = static_cast<Number>(value.p);
}

template <class Row>
HWY_INLINE void set_lane(StepOperator<Row>& to, std::size_t lane, const StepOperator<double>& value) {
  set_lane(to.by_q, lane, value.by_q);
  set_lane(to.by_p, lane, value.by_p);
  set_lane(to.by_start, lane, value.by_start);
  set_lane(to.by_end, lane, value.by_end);
}

/// Operators for one step of the ground (level 0) and for its halves, quarters and so on. The shortest is an
/// exact or a Newmark step and the others are composed from it; in nothing else do those two methods differ.
template <class Real>
class Ladder {
 public:
  /// `group` must outlive the next reset.
  void reset(const Group<Real>& group, const SolverSettings& settings, std::size_t steps) {
    group_ = &group;
    settings_ = &settings;
    const double likely_finest = std::sqrt(settings.tolerance);  // radians; reach() covers a wrong guess
    int depth = 1;
    while (std::ldexp(group.fastest, -depth) > std::min(likely_finest, short_step_angle)) ++depth;
    seed_level_ = settings.method == Method::newmark
                      ? newmark_halvings(settings, group.fastest, group.slowest, group.least_damping, steps)
                      : 0;
    build(depth);
  }

  /// Makes sure that `level` exists.
  void reach(int level) {
    if (level > depth_) build(level);
  }

  /// One operator a mode.
  const StepOperator<Lanes<Real>>* at(int level) const {
    return &levels_[static_cast<std::size_t>(level) * whole_step_.size()];
  }

  /// Level 0 before rounding.
  const StepOperator<WideLanes<Real>>& whole_step(std::size_t mode) const { return whole_step_[mode]; }

 private:
  void build(int depth) {
    depth_ = depth;
    const std::size_t modes = group_->modes.size();
    whole_step_.resize(modes);
    levels_.resize(std::max(levels_.size(), static_cast<std::size_t>(depth + 1) * modes));
    const int deepest = std::max(depth, seed_level_);
    for (std::size_t m = 0; m < modes; ++m) {
      StepOperator<WideLanes<Real>>& step = whole_step_[m];
      seed(group_->modes[m], std::ldexp(1.0, -deepest), step);
      for (int level = deepest; level >= 0; --level) {
        if (level <= depth) round(step, levels_[static_cast<std::size_t>(level) * modes + m]);
        if (level > 0) compose(step);
      }
    }
  }

  void seed(const ModeLanes<Real>& HWY_RESTRICT mode, double length,
            StepOperator<WideLanes<Real>>& HWY_RESTRICT step) const {
    if (settings_->method == Method::newmark) {
      const double beta = settings_->beta;
      const double gamma = settings_->gamma;
      for (std::size_t lane = 0; lane < lanes<Real>; ++lane)
        set_lane(step, lane, newmark_step(mode.frequency[lane], mode.damping[lane], length, beta, gamma));
    } else {
      for (std::size_t lane = 0; lane < lanes<Real>; ++lane)
        set_lane(step, lane, short_exact_step(mode.frequency[lane], mode.damping[lane], length));
    }
  }

  static void compose(StepOperator<WideLanes<Real>>& step) {
    for (std::size_t lane = 0; lane < lanes<Real>; ++lane) set_lane(step, lane, doubled(lane_of(step, lane)));
  }

  static void round(const StepOperator<WideLanes<Real>>& HWY_RESTRICT step,
                    StepOperator<Lanes<Real>>& HWY_RESTRICT rounded) {
    for (std::size_t lane = 0; lane < lanes<Real>; ++lane) set_lane(rounded, lane, lane_of(step, lane));
  }

  const Group<Real>* group_ = nullptr;
  const SolverSettings* settings_ = nullptr;
  int depth_ = 0;
  int seed_level_ = 0;
  std::vector<StepOperator<WideLanes<Real>>> whole_step_;
  std::vector<StepOperator<Lanes<Real>>> levels_;  ///< [level][mode]
};

inline constexpr std::size_t longest_stride = 16;

/// Several steps of one mode as a single operator, with a tap for each sample of the ground that they span.
template <class Real>
struct StrideOperator {
  States<Real> by_q;
  States<Real> by_p;
  States<Real> taps[longest_stride + 1];
};

template <class Real>
void make_stride(const StepOperator<WideLanes<Real>>& HWY_RESTRICT whole_step, std::size_t stride,
                 StrideOperator<Real>& HWY_RESTRICT result) {
  // `later` is the free vibration over the steps that follow a sample. The ground's effect at an inner
  // sample is that on the step that it ends, carried through the step that it starts, plus that on the
  // latter.
  StepOperator<WideLanes<Real>> later{};
  for (std::size_t lane = 0; lane < lanes<Real>; ++lane)
    set_lane(result.taps[stride], lane, lane_of(whole_step.by_end, lane));
  for (std::size_t sample = stride; sample-- > 0;) {
    const double inner = sample > 0 ? 1 : 0;
    States<Real>& tap = result.taps[sample];
    for (std::size_t lane = 0; lane < lanes<Real>; ++lane) {
      const StepOperator<double> step = lane_of(whole_step, lane);
      const StepOperator<double> rest = lane_of(later, lane);
      const ModeState<double> effect = step.by_start + inner * (step.by_end + free_change(step, step.by_end));
      set_lane(tap, lane, effect + free_change(rest, effect));
      set_lane(later.by_q, lane, rest.by_q + (step.by_q + free_change(rest, step.by_q)));
      set_lane(later.by_p, lane, rest.by_p + (step.by_p + free_change(rest, step.by_p)));
    }
  }
  for (std::size_t lane = 0; lane < lanes<Real>; ++lane) {
    set_lane(result.by_q, lane, lane_of(later.by_q, lane));
    set_lane(result.by_p, lane, lane_of(later.by_p, lane));
  }
}

}  // namespace eccentra::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
