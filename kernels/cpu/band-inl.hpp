// One band of a bank over one window of time: its states and bounds for each block of steps, and the sizes
// that error estimates need.

#if defined(ECCENTRA_BAND_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ECCENTRA_BAND_INL
#undef ECCENTRA_BAND_INL
#else
#define ECCENTRA_BAND_INL
#endif

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

#include "kernels/bank_plan.hpp"
#include "kernels/cpu/stepping-inl.hpp"
#include "kernels/cpu/transform-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace eccentra::HWY_NAMESPACE {

inline constexpr std::size_t block_steps = 16;
static_assert(block_steps == longest_fourier_stride && block_steps <= longest_stride);

template <class Real>
constexpr bool is_wide = sizeof(Real) == sizeof(double);
template <class Real>
constexpr std::size_t order = interpolation_order(is_wide<Real>);
template <class Real>
constexpr std::size_t band_vectors = band_oscillators / lanes<Real>;

/// The most times that a step is halved.
template <class Real>
constexpr int deepest_bank_level = is_wide<Real> ? 6 : 4;

/// Some blocks of time. A stretch is as many as a vector has lanes.
struct BankWindow {
  std::size_t first = 0;
  std::size_t blocks = 0;
  std::size_t stretches = 0;
  std::size_t stretch_pitch = 0;  ///< The stretches, rounded up to whole vectors.
};

/// What holds, over a window, for any mode in one cell.
template <class Real>
struct CellSizes {
  Real amplitude;
  Real error;      ///< Of interpolation and round-off.
  Real roughness;  ///< The fourth derivative in time, over 384: the error of a cubic through a whole step.
  Real sag;        ///< The second, over 8.
  Real margin;     ///< How far it may be from the straight line between the cell's two oscillators.
  Real last_amplitude;
  std::uint32_t peak_block;
};

template <class Real>
class Band {
 public:
  /// The numbers in a band's tables.
  static std::size_t table_size(const BankWindow& window) {
    const std::size_t size = band_oscillators * (2 * (window.blocks + 1) +
                                                 2 * window.stretches * lanes<Real> + window.stretch_pitch);
    return size + 16 * lanes<Real>;
  }

  Band(const Task& task, const Ground& ground, const BankPlan& plan, const BandPlace& place)
      : ground_(ground), component_(place.component), damping_(plan.damping) {
    Group<Real> group;
    group.modes.resize(band_vectors<Real>);
    for (std::size_t n = 0; n < band_oscillators; ++n) {
      const double frequency = place.frequency * std::exp(static_cast<double>(n) * plan.spacing);
      group.modes[n / lanes<Real>].frequency[n % lanes<Real>] = frequency;
      group.modes[n / lanes<Real>].damping[n % lanes<Real>] = plan.damping;
      frequencies_[n / lanes<Real>].lane[n % lanes<Real>] = static_cast<Real>(frequency);
    }
    group.find_extremes();
    ladder_.reset(group, task.motion->settings(), ground.steps);
    ladder_.reach(deepest_bank_level<Real>);
    std::copy(group.modes.begin(), group.modes.end(), modes_.begin());
    // Interpolation can magnify round-off by half.
    round_off_ = static_cast<Real>(1.5 * (is_wide<Real> ? 0x1p-53 : 0x1p-24) *
                                   round_off_growth(task, group.slowest, group.slowest, plan.damping,
                                                    static_cast<double>(ground.steps)));
    // The differences between oscillators change little in the time that they remember.
    const double memory = 1 / (plan.damping * group.fastest);
    comparing_stride_ =
        std::bit_floor(static_cast<std::size_t>(std::clamp<double>(memory / 2, 1, block_steps)));
  }

  /// Goes through the next window.
  /// @param tables     Has table_size(), aligned; they must stay until the next call.
  /// @param transform  If set, it gives the states at the blocks' ends, and the window is its piece `piece`.
  void pass(const BankWindow& window, Real* tables, PieceTransform<Real>* transform, std::size_t piece) {
    window_ = window;
    starts_ = reinterpret_cast<States<Real>*>(tables);
    bounds_ = tables + 2 * band_oscillators * (window.blocks + 1);
    envelopes_ = bounds_ + band_oscillators * bounds_pitch();
    std::copy(state_.begin(), state_.end(), starts_);
    for (std::size_t v = 0; transform != nullptr && v < band_vectors<Real>; ++v) {
      StrideOperator<Real> stride;
      make_stride(ladder_.whole_step(v), block_steps, stride);
      transform->fill(piece * ground_.components + component_, samples(0), modes_[v], ladder_.whole_step(v),
                      stride, block_steps, window.blocks, band_vectors<Real>, starts_ + v);
    }
    Extremes extremes{};
    for (std::size_t block = 0; block < window.blocks; ++block)
      bound_block(block, transform == nullptr, extremes);
    std::copy_n(start_of(window.blocks), band_vectors<Real>, state_.begin());
    size_cells(extremes);
  }

  const CellSizes<Real>& sizes(std::size_t cell) const { return cells_[cell]; }

  /// [stretch]: the largest |q| of the two oscillators beside a cell.
  const Real* envelope(std::size_t cell) const { return envelopes_ + (cell + below) * window_.stretch_pitch; }

  /// [stretch][middle, radius][block]: where q stays, for the oscillator below a cell. Those of the one above
  /// are bounds_pitch() further on.
  const Real* bounds(std::size_t cell) const { return bounds_ + (cell + below) * bounds_pitch(); }
  std::size_t bounds_pitch() const { return 2 * window_.stretches * lanes<Real>; }

  const States<Real>* start_of(std::size_t block) const { return starts_ + block * band_vectors<Real>; }
  const StepOperator<Lanes<Real>>* steps(int level) const { return ladder_.at(level); }
  const Lanes<Real>* frequencies() const { return frequencies_.data(); }

  /// The ground from the start of a block of the window.
  const Real* samples(std::size_t block) const {
    return ground_.data<Real>() + component_ * ground_.pitch() +
           std::min((window_.first + block) * block_steps, ground_.steps);
  }

 private:
  static constexpr std::size_t below =
      order<Real> / 2 - 1;  // from a cell's first oscillator to that below it

  /// A number for each oscillator, and room to read past the last.
  struct alignas(64) Row {
    Real of[2 * band_oscillators];

    HWY_INLINE Vector<Real> at(std::size_t first) const { return hn::LoadU(Tag<Real>(), of + first); }
    HWY_INLINE void set(std::size_t v, Vector<Real> value) {
      hn::Store(value, Tag<Real>(), of + v * lanes<Real>);
    }
    HWY_INLINE void raise(std::size_t v, Vector<Real> value) { set(v, hn::Max(at(v * lanes<Real>), value)); }
  };

  /// Over the window. Energies and differences are squared; a difference is filed under its first oscillator.
  struct Extremes {
    Row energy;
    Row bend;
    Row roughness;
    Row second_difference;
    Row high_difference;
    Row q[block_steps];  ///< The states to compare.
    Row p[block_steps];
  };

  HWY_INLINE void bound_block(std::size_t block, bool keep_end, Extremes& extremes) {
    constexpr std::size_t together = std::min<std::size_t>(band_vectors<Real>, 2);  // to hide latency
    const Real* ground = samples(block);
    const Vector<Real> drag = splat(static_cast<Real>(2 * damping_));
    for (std::size_t first = 0; first < band_vectors<Real>; first += together) {
      const StepOperator<Lanes<Real>>* step = steps(0) + first;
      Pair<Real> x[together];
      Vector<Real> stiffness[together], slowness[together], high[together], low[together], bend[together],
          ring[together];
#pragma GCC unroll 2
      for (std::size_t v = 0; v < together; ++v) {
        x[v] = load(start_of(block)[first + v]);
        stiffness[v] = hn::Mul(load(frequencies_[first + v]), load(frequencies_[first + v]));
        slowness[v] = hn::Div(splat<Real>(1), load(frequencies_[first + v]));
        high[v] = low[v] = x[v].q;
        bend[v] = ring[v] = splat<Real>(0);
      }
      // Within a step, q'' is a free vibration, which never grows past the size that q'' and q''' start it
      // with.
      for (std::size_t n = 0; n < block_steps; ++n) {
#pragma GCC unroll 2
        for (std::size_t v = 0; v < together; ++v) {
          const Vector<Real> second =
              hn::MulAdd(stiffness[v], hn::MulAdd(drag, x[v].p, x[v].q), splat(ground[n]));
          const Vector<Real> third = hn::NegMulAdd(
              drag, second,
              hn::MulAdd(stiffness[v], x[v].p, hn::Mul(slowness[v], splat(ground[n + 1] - ground[n]))));
          const Vector<Real> square = hn::Mul(second, second);
          bend[v] = hn::Max(bend[v], square);
          ring[v] = hn::Max(ring[v], hn::MulAdd(third, third, square));
          x[v] = stepped(x[v], step[v], ground[n], ground[n + 1]);
          high[v] = hn::Max(high[v], x[v].q);
          low[v] = hn::Min(low[v], x[v].q);
          extremes.q[n].set(first + v, x[v].q);
          extremes.p[n].set(first + v, x[v].p);
        }
      }
#pragma GCC unroll 2
      for (std::size_t v = 0; v < together; ++v) {
        if (keep_end) store(x[v], starts_[(block + 1) * band_vectors<Real> + first + v]);
        const Vector<Real> last =
            hn::MulAdd(stiffness[v], hn::MulAdd(drag, x[v].p, x[v].q), splat(ground[block_steps]));
        const Vector<Real> size = hn::Sqrt(ring[v]);
        const Vector<Real> fourth = hn::Mul(hn::Mul(size, stiffness[v]),
                                            splat(static_cast<Real>(std::sqrt(1 + 4 * damping_ * damping_))));
        const Vector<Real> eighth = splat<Real>(0.125);
        const Vector<Real> second =
            hn::Min(size, hn::MulAdd(eighth, fourth, hn::Sqrt(hn::Max(bend[v], hn::Mul(last, last)))));
        // A mode too stiff for its curvature to say much stays near the straight, static solution.
        const Vector<Real> sag =
            hn::Min(hn::Mul(eighth, second), hn::Mul(hn::Add(size, size), hn::Mul(slowness[v], slowness[v])));
        const Vector<Real> half = splat<Real>(0.5);
        keep_bounds(block, first + v, hn::Mul(half, hn::Add(high[v], low[v])),
                    hn::MulAdd(half, hn::Sub(high[v], low[v]), sag));
        extremes.energy.raise(first + v, energy(x[v]));
        extremes.bend.raise(first + v, second);
        extremes.roughness.raise(first + v, fourth);
      }
    }
    for (std::size_t n = comparing_stride_; n <= block_steps; n += comparing_stride_)
      compare(n - 1, extremes);
  }

  HWY_INLINE void keep_bounds(std::size_t block, std::size_t v, Vector<Real> middle, Vector<Real> radius) {
    States<Real> both;
    store(Pair<Real>{middle, radius}, both);
    Real* to = bounds_ + v * lanes<Real> * bounds_pitch() + block / lanes<Real> * 2 * lanes<Real> +
               block % lanes<Real>;
    for (std::size_t lane = 0; lane < lanes<Real>; ++lane, to += bounds_pitch()) {
      to[0] = both.q.lane[lane];
      to[lanes<Real>] = both.p.lane[lane];
    }
  }

  /// Notes the differences between neighbouring oscillators, which measure what interpolation misses.
  static HWY_INLINE void compare(std::size_t point, Extremes& extremes) {
    for (std::size_t v = 0; v < band_vectors<Real>; ++v) {
      Pair<Real> differences[order<Real> + 1];
#pragma GCC unroll 9
      for (std::size_t i = 0; i <= order<Real>; ++i)
        differences[i] = {extremes.q[point].at(v * lanes<Real> + i),
                          extremes.p[point].at(v * lanes<Real> + i)};
#pragma GCC unroll 8
      for (std::size_t degree = 1; degree <= order<Real>; ++degree) {
#pragma GCC unroll 8
        for (std::size_t i = 0; i + degree <= order<Real>; ++i)
          differences[i] = {hn::Sub(differences[i + 1].q, differences[i].q),
                            hn::Sub(differences[i + 1].p, differences[i].p)};
        if (degree == 2) extremes.second_difference.raise(v, energy(differences[0]));
      }
      extremes.high_difference.raise(v, energy(differences[0]));
    }
  }

  /// Fills in an oscillator's envelope.
  /// @return Its largest |q|, and the block of that.
  std::pair<Real, std::uint32_t> envelop(std::size_t oscillator) {
    Real* bounds = bounds_ + oscillator * bounds_pitch();
    for (std::size_t block = window_.blocks; block % lanes<Real> != 0; ++block) {  // no search is to go there
      Real* spare = bounds + block / lanes<Real> * 2 * lanes<Real> + block % lanes<Real>;
      spare[0] = spare[lanes<Real>] = 0;
    }
    const auto* pairs = reinterpret_cast<const States<Real>*>(bounds);
    const auto sizes = [&](std::size_t s)
                           HWY_ATTR { return hn::Add(hn::Abs(load(pairs[s].q)), load(pairs[s].p)); };
    Real* envelope = envelopes_ + oscillator * window_.stretch_pitch;
    for (std::size_t s = 0; s < window_.stretches; ++s) envelope[s] = largest_lane<Real>(sizes(s));
    std::fill(envelope + window_.stretches, envelope + window_.stretch_pitch, 0);
    const Real* top = std::max_element(envelope, envelope + window_.stretches);
    const auto stretch = static_cast<std::size_t>(top - envelope);
    const std::intptr_t lane = hn::FindFirstTrue(Tag<Real>(), hn::Eq(sizes(stretch), splat(*top)));
    return {*top, static_cast<std::uint32_t>(stretch * lanes<Real> + std::max<std::intptr_t>(lane, 0))};
  }

  void size_cells(const Extremes& extremes) {
    // The largest error of Lagrange's formula, for a unit of the high difference.
    constexpr Real lagrange = is_wide<Real> ? 1.07e-3 : 0.0235;
    constexpr Real safety = 1.25;  // the differences are read at some times and frequencies only
    constexpr std::size_t last_cell = band_cells(is_wide<Real>) - 1;
    const auto last_amplitude = [&](std::size_t n) {
      return std::hypot(state_[n / lanes<Real>].q.lane[n % lanes<Real>],
                        state_[n / lanes<Real>].p.lane[n % lanes<Real>]);
    };
    std::pair<Real, std::uint32_t> upper = envelop(below);
    for (std::size_t cell = 0; cell <= last_cell; ++cell) {
      const std::size_t n = cell + below;
      const auto [top, block] = std::max(std::exchange(upper, envelop(n + 1)), upper);
      Real* envelope = envelopes_ + n * window_.stretch_pitch;
      for (std::size_t s = 0; s < window_.stretches; ++s)
        envelope[s] = std::max(envelope[s], envelope[s + window_.stretch_pitch]);

      const auto either = [&](const Row& row, std::size_t first) {
        return std::max(row.of[first], row.of[first + 1]);
      };
      const Real amplitude = std::max(top, std::sqrt(either(extremes.energy, n)));
      const Real high =
          std::sqrt(either(extremes.high_difference, std::clamp<std::size_t>(cell, 1, last_cell - 1) - 1));
      const Real margin = 2 * std::sqrt(either(extremes.second_difference, n - 1)) / 8;
      cells_[cell] = {amplitude + margin,
                      safety * lagrange * high + round_off_ * amplitude,
                      static_cast<Real>(1.1 / 384) * either(extremes.roughness, n),
                      static_cast<Real>(1.1 / 8) * either(extremes.bend, n),
                      margin,
                      std::max(last_amplitude(n), last_amplitude(n + 1)) + margin,
                      block};
    }
  }

  const Ground& ground_;
  std::size_t component_;
  double damping_;
  Real round_off_;
  std::size_t comparing_stride_;
  std::array<ModeLanes<Real>, band_vectors<Real>> modes_;
  std::array<Lanes<Real>, band_vectors<Real>> frequencies_;
  Ladder<Real> ladder_;
  std::array<States<Real>, band_vectors<Real>> state_{};  ///< At the end of the latest window.

  BankWindow window_;
  States<Real>* starts_ = nullptr;  ///< [block][vector], with one more for the end
  Real* bounds_ = nullptr;
  Real* envelopes_ = nullptr;
  std::array<CellSizes<Real>, band_oscillators> cells_;
};

}  // namespace eccentra::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
