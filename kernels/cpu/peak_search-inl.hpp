// The peak in continuous time, by branch and bound.
//
// Over an interval of length h, an output stays within h^2 / 8 times its largest curvature of the line
// between its end values. An interval is divided only while that bound could beat the best value so far by
// more than the allowance, in some lane.

#if defined(ECCENTRA_PEAK_SEARCH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ECCENTRA_PEAK_SEARCH_INL
#undef ECCENTRA_PEAK_SEARCH_INL
#else
#define ECCENTRA_PEAK_SEARCH_INL
#endif

#include <algorithm>
#include <cmath>
#include <vector>

#include "kernels/cpu/stepping-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace eccentra::HWY_NAMESPACE {

/// A run of strides whose states are all in memory.
template <class Real>
struct Window {
  const States<Real>* states;  ///< [point][mode], `strides` + 1 points
  std::size_t strides;
  std::size_t stride;        ///< Steps in each.
  const Real* ground;        ///< From the window's first sample.
  const float* block_peaks;  ///< Likewise.
};

template <class Real, class SystemShape>
class PeakSearch {
 public:
  PeakSearch(SystemShape shape, const Group<Real>& group, Ladder<Real>& ladder, double tolerance)
      : shape_(shape),
        group_(group),
        ladder_(ladder),
        share_(static_cast<Real>(search_share * tolerance)),
        peaks_(shape.outputs()),
        allowances_(shape.outputs()),
        curvatures_(shape.outputs()),
        energies_(shape.modes()),
        stiffnesses_(shape.modes()),
        pushes_(shape.modes()),
        bends_(shape.modes()),
        stride_sizes_((segment_strides + 1) * shape.outputs()),
        trail_states_(trail_points * shape.modes()),
        trail_sizes_(trail_points * shape.outputs()) {}

  void reset() {
    std::fill(peaks_.begin(), peaks_.end(), Lanes<Real>{});
    std::fill(energies_.begin(), energies_.end(), Lanes<Real>{});
  }

  /// Call when the group's frequencies or the stride have changed.
  void prepare(std::size_t stride, std::size_t most_strides) {
    const std::size_t segments = most_strides / segment_strides + 1;
    if (segment_tops_.size() < segments * shape_.outputs()) {
      segment_tops_.resize(segments * shape_.outputs());
      segment_energies_.resize(segments * shape_.modes());
    }
    // |q''| <= |a| + frequency^2 sqrt(1 + 4 damping^2) amplitude. Within a stride the ground can add no more
    // to the amplitude than its impulse; nor, for a mode too stiff for that to be tight, than the size of the
    // quasi-static solution for one straight step.
    for (std::size_t m = 0; m < shape_.modes(); ++m) {
      for (std::size_t lane = 0; lane < lanes<Real>; ++lane) {
        const auto frequency = static_cast<Real>(group_.modes[m].frequency[lane]);
        const auto damping = static_cast<Real>(group_.modes[m].damping[lane]);
        const Real gain = std::sqrt(1 + 4 * damping * damping);
        stiffnesses_[m].lane[lane] = gain * frequency * frequency;
        pushes_[m].lane[lane] = gain * std::min(frequency * static_cast<Real>(stride), 1 + 6 / frequency);
      }
    }
  }

  /// Notes the largest outputs and energies at points 0 to `count` of a window's segment.
  HWY_INLINE void scan(std::size_t segment, const States<Real>* states, std::size_t count) {
    const std::size_t modes = shape_.modes();
    for (std::size_t k = 0; k < shape_.outputs(); k += 4) {
      const Quad tops = largest_sizes<false>(states, count, k, nullptr);
#pragma GCC unroll 4
      for (std::size_t i = 0; i < 4; ++i) {
        store(tops.of[i], segment_tops_[segment * shape_.outputs() + k + i]);
        raise(peaks_[k + i], tops.of[i]);
      }
    }
    for (std::size_t m = 0; m < modes; m += 2) {
      Vector<Real> a = splat<Real>(0);
      Vector<Real> b = a;
      for (std::size_t j = 0; j <= count; ++j) {
        a = hn::Max(a, energy(load(states[j * modes + m])));
        b = hn::Max(b, energy(load(states[j * modes + m + 1])));
      }
      store(a, segment_energies_[segment * modes + m]);
      store(b, segment_energies_[segment * modes + m + 1]);
      raise(energies_[m], a);
      raise(energies_[m + 1], b);
    }
  }

  /// Searches between the points of a window whose segments have all been scanned.
  void refine(const Window<Real>& window) {
    set_allowances();
    const std::size_t outputs = shape_.outputs();
    const Real sag = static_cast<Real>(window.stride * window.stride) / 8;
    for (std::size_t first = 0; first < window.strides; first += segment_strides) {
      const std::size_t segment = first / segment_strides;
      const float* blocks = window.block_peaks + segment * window.stride;
      set_curvatures(&segment_energies_[segment * shape_.modes()],
                     *std::max_element(blocks, blocks + window.stride));
      const Lanes<Real>* tops = &segment_tops_[segment * outputs];
      if (is_open(tops, tops, sag)) refine_segment(window, first, sag);
    }
  }

  /// Whether free vibration from this state could still raise a peak.
  bool can_rise(const States<Real>* state) {
    for (std::size_t m = 0; m < shape_.modes(); ++m) store(hn::Sqrt(energy(load(state[m]))), bends_[m]);
    Vector<Real> excess = splat<Real>(0);
    for (std::size_t k = 0; k < shape_.outputs(); ++k)
      excess = hn::Max(excess, hn::Sub(weighted_bends(k), ceiling(k)));
    return any_positive<Real>(excess);
  }

  std::vector<Lanes<Real>>& peaks() { return peaks_; }

  /// The largest amplitude of each mode.
  const std::vector<Lanes<Real>>& amplitudes() {
    for (std::size_t m = 0; m < shape_.modes(); ++m) store(hn::Sqrt(load(energies_[m])), bends_[m]);
    return bends_;
  }

 private:
  static_assert(segment_strides == Ground::block, "a segment spans `stride` blocks of the ground");

  // At this level the bound is below the round-off of any output, for the stiffest mode allowed.
  static constexpr int deepest_level = 40;
  static constexpr std::size_t most_parts = 8;
  static constexpr std::size_t trail_points = longest_stride + 1 + (deepest_level / 2 + 1) * (most_parts + 1);

  struct Quad {
    Vector<Real> of[4];
  };

  /// The largest |output| over points 0 to `count`, for outputs k to k + 3; each is kept in `sizes` if asked.
  template <bool Keep>
  HWY_INLINE Quad largest_sizes(const States<Real>* states, std::size_t count, std::size_t k,
                                Lanes<Real>* sizes) const {
    const std::size_t modes = shape_.modes();
    const Lanes<Real>* weights = &group_.weights[k * modes];
    Quad tops{{splat<Real>(0), splat<Real>(0), splat<Real>(0), splat<Real>(0)}};
    for (std::size_t j = 0; j <= count; ++j) {
      const States<Real>* point = states + j * modes;
      Quad sums;
#pragma GCC unroll 4
      for (std::size_t i = 0; i < 4; ++i) sums.of[i] = hn::Mul(load(weights[i * modes]), load(point[0].q));
      for (std::size_t m = 1; m < modes; ++m) {
#pragma GCC unroll 4
        for (std::size_t i = 0; i < 4; ++i)
          sums.of[i] = hn::MulAdd(load(weights[i * modes + m]), load(point[m].q), sums.of[i]);
      }
#pragma GCC unroll 4
      for (std::size_t i = 0; i < 4; ++i) {
        const Vector<Real> size = hn::Abs(sums.of[i]);
        tops.of[i] = hn::Max(tops.of[i], size);
        if constexpr (Keep) store(size, sizes[j * shape_.outputs() + k + i]);
      }
    }
    return tops;
  }

  /// Sets `sizes` [point][output] for points 0 to `count`, and raises the peaks to them.
  HWY_INLINE void measure(const States<Real>* states, std::size_t count, Lanes<Real>* sizes) {
    for (std::size_t k = 0; k < shape_.outputs(); k += 4) {
      const Quad tops = largest_sizes<true>(states, count, k, sizes);
#pragma GCC unroll 4
      for (std::size_t i = 0; i < 4; ++i) raise(peaks_[k + i], tops.of[i]);
    }
  }

  void set_allowances() {
    Vector<Real> largest = splat<Real>(0);
    for (const Lanes<Real>& peak : peaks_) largest = hn::Max(largest, load(peak));
    const Vector<Real> floor = hn::Mul(largest, splat(static_cast<Real>(search_floor)));
    for (std::size_t k = 0; k < shape_.outputs(); ++k)
      store(hn::Mul(splat(share_), hn::Max(load(peaks_[k]), floor)), allowances_[k]);
  }

  HWY_INLINE Vector<Real> weighted_bends(std::size_t k) const {
    Vector<Real> sum = splat<Real>(0);
    for (std::size_t m = 0; m < shape_.modes(); ++m)
      sum = hn::MulAdd(hn::Abs(load(group_.weights[k * shape_.modes() + m])), load(bends_[m]), sum);
    return sum;
  }

  HWY_INLINE void set_curvatures(const Lanes<Real>* energies, float ground_peak) {
    const Vector<Real> ground = splat(static_cast<Real>(ground_peak));
    for (std::size_t m = 0; m < shape_.modes(); ++m)
      store(hn::MulAdd(load(stiffnesses_[m]), hn::Sqrt(load(energies[m])), hn::Mul(load(pushes_[m]), ground)),
            bends_[m]);
    for (std::size_t k = 0; k < shape_.outputs(); ++k) {
      Vector<Real> total_weight = splat<Real>(0);
      for (std::size_t m = 0; m < shape_.modes(); ++m)
        total_weight = hn::Add(total_weight, load(group_.weights[k * shape_.modes() + m]));
      store(hn::MulAdd(hn::Abs(total_weight), ground, weighted_bends(k)), curvatures_[k]);
    }
  }

  HWY_INLINE Vector<Real> ceiling(std::size_t k) const {
    return hn::Add(load(peaks_[k]), load(allowances_[k]));
  }

  /// Whether an interval with these |outputs| at its ends could hold a peak; `sag` is its length^2 / 8.
  HWY_INLINE bool is_open(const Lanes<Real>* left, const Lanes<Real>* right, Real sag) const {
    Vector<Real> excess = splat<Real>(0);
    const std::size_t outputs = shape_.outputs();
#pragma GCC unroll 4
    for (std::size_t k = 0; k < outputs; ++k) {
      const Vector<Real> bound =
          hn::MulAdd(splat(sag), load(curvatures_[k]), hn::Max(load(left[k]), load(right[k])));
      excess = hn::Max(excess, hn::Sub(bound, ceiling(k)));
    }
    return any_positive<Real>(excess);
  }

  /// The level at which every interval of the present segment is closed.
  int closing_level() const {
    Vector<Real> worst = splat<Real>(0);
    for (std::size_t k = 0; k < shape_.outputs(); ++k)
      worst =
          hn::Max(worst, hn::Div(load(curvatures_[k]), hn::Max(load(allowances_[k]), splat<Real>(1e-30F))));
    int level = 0;
    for (Real ratio = hn::GetLane(hn::MaxOfLanes(Tag<Real>(), worst)) / 8; ratio > 1 && level < deepest_level;
         ratio /= 4)
      ++level;
    return level;
  }

  void refine_segment(const Window<Real>& window, std::size_t first, Real sag) {
    const std::size_t count = std::min(segment_strides, window.strides - first);
    const States<Real>* states = window.states + first * shape_.modes();
    closing_level_ = closing_level();
    ladder_.reach(closing_level_);
    Lanes<Real>* sizes = stride_sizes_.data();
    measure(states, count, sizes);
    for (std::size_t j = 0; j < count; ++j) {
      if (!is_open(sizes + j * shape_.outputs(), sizes + (j + 1) * shape_.outputs(), sag)) continue;
      const Real* ground = window.ground + (first + j) * window.stride;
      if (window.stride > 1) {
        walk(states + j * shape_.modes(), ground, window.stride, 0, 0);
      } else if (closing_level_ > 0) {
        divide(states + j * shape_.modes(), ground, 0, 0);
      }
    }
  }

  /// Takes `count` steps of one level, and divides those that stay open.
  /// @param trail  The first point of the scratch arrays that no caller is using.
  void walk(const States<Real>* start, const Real* ground, std::size_t count, int level, std::size_t trail) {
    States<Real>* states = &trail_states_[trail * shape_.modes()];
    Lanes<Real>* sizes = &trail_sizes_[trail * shape_.outputs()];
    step_singly(ladder_.at(level), start, ground, count, shape_.modes(), states);
    measure(states, count, sizes);
    if (level == closing_level_) return;
    const Real length = 1 / static_cast<Real>(std::int64_t{1} << level);
    for (std::size_t j = 0; j < count; ++j)
      if (is_open(sizes + j * shape_.outputs(), sizes + (j + 1) * shape_.outputs(), length * length / 8))
        divide(states + j * shape_.modes(), ground + j, level, trail + count + 1);
  }

  /// Searches one step of `level`, over which the ground goes from ends[0] to ends[1].
  void divide(const States<Real>* start, const Real* ends, int level, std::size_t trail) {
    const int left = closing_level_ - level;
    const int halvings = left <= 3 ? left : 2;
    const int parts = 1 << halvings;
    const Real rise = (ends[1] - ends[0]) / static_cast<Real>(parts);
    Real ground[most_parts + 1];
    for (int part = 0; part <= parts; ++part) ground[part] = ends[0] + rise * static_cast<Real>(part);
    walk(start, ground, static_cast<std::size_t>(parts), level + halvings, trail);
  }

  SystemShape shape_;
  const Group<Real>& group_;
  Ladder<Real>& ladder_;
  Real share_;
  int closing_level_ = 0;

  // One entry an output:
  std::vector<Lanes<Real>> peaks_;
  std::vector<Lanes<Real>> allowances_;
  std::vector<Lanes<Real>> curvatures_;
  // One entry a mode:
  std::vector<Lanes<Real>> energies_;
  std::vector<Lanes<Real>> stiffnesses_;
  std::vector<Lanes<Real>> pushes_;
  std::vector<Lanes<Real>> bends_;

  std::vector<Lanes<Real>> segment_tops_;      ///< [segment][output]
  std::vector<Lanes<Real>> segment_energies_;  ///< [segment][mode]
  std::vector<Lanes<Real>> stride_sizes_;      ///< [point][output] of the segment being refined
  std::vector<States<Real>> trail_states_;     ///< [point][mode] of the walks in progress
  std::vector<Lanes<Real>> trail_sizes_;       ///< [point][output], likewise
};

}  // namespace eccentra::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
