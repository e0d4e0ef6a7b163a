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

#include "kernels/elastic/bank/band_stepper-inl.hpp"
#include "kernels/elastic/bank/transpose-inl.hpp"
#include "support/array_cut.hpp"

HWY_BEFORE_NAMESPACE();
namespace eccentra::HWY_NAMESPACE {

/// Some blocks of time. A stretch is as many blocks as a vector has lanes, and an era as many stretches.
struct BankWindow {
  std::size_t first = 0;
  std::size_t blocks = 0;
  std::size_t stretches = 0;
  std::size_t eras = 0;
  std::size_t stretch_pitch = 0;  ///< Rounded up to whole vectors.
  std::size_t era_pitch = 0;

  BankWindow() = default;
  BankWindow(std::size_t first_block, std::size_t count, std::size_t width)
      : first(first_block),
        blocks(count),
        stretches(divide_up(count, width)),
        eras(divide_up(stretches, width)),
        stretch_pitch(eras * width),
        era_pitch(divide_up(eras, width) * width) {}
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
    return band_oscillators * (2 * (window.blocks + 1) + 2 * window.stretches * lanes<Real> +
                               window.stretch_pitch + window.era_pitch);
  }

  Band(const ElasticTask& task, const Ground& ground, const BankPlan& plan, const BandPlace& place)
      : stepper_(task.motion->settings(), ground.steps, plan, place.frequency * ground.step),
        ground_(ground),
        component_(place.component),
        spacing_(static_cast<Real>(plan.spacing)) {
    const double slowest = place.frequency * ground.step;
    const double growth =
        round_off_growth(task, slowest, slowest, plan.damping, static_cast<double>(ground.steps));
    round_off_ =
        static_cast<Real>(1.5 * (is_wide<Real> ? 0x1p-53 : 0x1p-24) * growth);  // interpolation adds half
    // The differences between oscillators change little in the time that they remember.
    comparing_stride_ = std::bit_floor(
        static_cast<std::size_t>(std::clamp<double>(stepper_.memory() / 2, 1, 4 * block_steps)));
  }

  /// Goes through the next window.
  /// @param tables  Has table_size(), aligned; they must stay until the next call.
  /// @param pieces  If set, it gives the states at the blocks' ends, and the window is its piece `piece`.
  void pass(const BankWindow& window, Real* tables, PieceTransform<Real>* pieces, std::size_t piece) {
    window_ = window;
    starts_ = reinterpret_cast<States<Real>*>(tables);
    bounds_ = tables + 2 * band_oscillators * (window.blocks + 1);
    envelopes_ = bounds_ + band_oscillators * bounds_pitch();
    std::fill_n(envelopes_, cell_count * envelope_pitch(), 0);
    std::copy(state_.begin(), state_.end(), starts_);
    if (pieces != nullptr)
      stepper_.transform(*pieces, piece * ground_.components + component_, samples(0), window.blocks,
                         starts_);
    Extremes extremes;
    BlockRange<Real> range;
    for (std::size_t stretch = 0; stretch < window.stretches; ++stretch)
      pass_stretch(stretch, pieces == nullptr, range, extremes);
    std::copy_n(start_of(window.blocks), band_vectors<Real>, state_.begin());
    size_cells(extremes);
  }

  const CellSizes<Real>& sizes(std::size_t cell) const { return cells_[cell]; }

  /// The largest |q| of the two oscillators beside a cell: [stretch], and then [era].
  const Real* envelope(std::size_t cell) const { return envelopes_ + cell * envelope_pitch(); }

  /// [stretch][middle, radius][block], for the oscillator below a cell. Those of the one above follow.
  const Real* bounds(std::size_t cell) const { return bounds_ + (cell + below) * bounds_pitch(); }

  const States<Real>* start_of(std::size_t block) const { return starts_ + block * band_vectors<Real>; }
  const BandStepper<Real>& stepper() const { return stepper_; }

  /// The ground from the start of a block of the window.
  const Real* samples(std::size_t block) const {
    return ground_.data<Real>() + component_ * ground_.pitch() +
           std::min((window_.first + block) * block_steps, ground_.steps);
  }

 private:
  static constexpr std::size_t below =
      order<Real> / 2 - 1;  // from a cell's first oscillator to that below it
  static constexpr std::size_t cell_count = band_cells(is_wide<Real>);

  /// Over the window. Energies and differences are squared; a difference is filed under its first oscillator.
  struct Extremes {
    BandRow<Real> size;
    BandRow<Real> peak_block;
    BandRow<Real> energy;
    BandRow<Real> second;
    BandRow<Real> fourth;
    BandRow<Real> second_difference;
    BandRow<Real> high_difference;
  };

  std::size_t bounds_pitch() const { return 2 * window_.stretches * lanes<Real>; }
  std::size_t envelope_pitch() const { return window_.stretch_pitch + window_.era_pitch; }

  HWY_INLINE void pass_stretch(std::size_t stretch, bool keep_ends, BlockRange<Real>& range,
                               Extremes& extremes) {
    const std::size_t first = stretch * lanes<Real>;
    const std::size_t count = std::min(lanes<Real>, window_.blocks - first);
    Lanes<Real> middles[band_vectors<Real>][lanes<Real>];
    Lanes<Real> radii[band_vectors<Real>][lanes<Real>];
    BandRow<Real> envelope;
    for (std::size_t b = 0, block = first; b < lanes<Real>; ++b, block += b < count ? 1 : 0) {
      if (b < count) pass_block(block, keep_ends, range, extremes);  // a short stretch repeats its last
      for (std::size_t v = 0; v < band_vectors<Real>; ++v) {
        store(range.middle.get(v), middles[v][b]);
        store(range.radius.get(v), radii[v][b]);
        const Vector<Real> size = hn::Add(hn::Abs(range.middle.get(v)), range.radius.get(v));
        const Vector<Real> number = splat(static_cast<Real>(static_cast<int>(block)));
        extremes.peak_block.set(
            v, hn::IfThenElse(hn::Gt(size, extremes.size.get(v)), number, extremes.peak_block.get(v)));
        extremes.size.raise(v, size);
        envelope.raise(v, size);
      }
    }
    for (std::size_t v = 0; v < band_vectors<Real>; ++v) {
      Real* to = bounds_ + v * lanes<Real> * bounds_pitch() + 2 * first;
      transpose<Real, lanes<Real>>(middles[v], to, bounds_pitch());
      transpose<Real, lanes<Real>>(radii[v], to + lanes<Real>, bounds_pitch());
    }
    Real* row = envelopes_;
    for (std::size_t n = below; n < below + cell_count; ++n, row += envelope_pitch()) {
      row[stretch] = std::max(envelope.of[n], envelope.of[n + 1]);
      Real& era = row[window_.stretch_pitch + stretch / lanes<Real>];
      era = std::max(era, row[stretch]);
    }
  }

  HWY_INLINE void pass_block(std::size_t block, bool keep_end, BlockRange<Real>& range, Extremes& extremes) {
    const std::size_t overall = window_.first + block;
    const Real ground_peak = overall * block_steps < ground_.steps ? ground_.block_peaks[overall] : 0;
    stepper_.step(start_of(block), samples(block), ground_peak, range);
    for (std::size_t v = 0; v < band_vectors<Real>; ++v) {
      const Pair<Real> end{range.q[block_steps - 1].get(v), range.p[block_steps - 1].get(v)};
      if (keep_end) store(end, starts_[(block + 1) * band_vectors<Real> + v]);
      extremes.energy.raise(v, energy(end));
      extremes.second.raise(v, range.second.get(v));
      extremes.fourth.raise(v, range.fourth.get(v));
    }
    if (block * block_steps % comparing_stride_ != 0 && block + 1 < window_.blocks) return;
    const std::size_t stride = std::min(comparing_stride_, block_steps);
    for (std::size_t n = stride - 1; n < block_steps; n += stride) compare(range.q[n], range.p[n], extremes);
  }

  /// Notes the differences between neighbouring oscillators, which measure what interpolation misses.
  static HWY_INLINE void compare(const BandRow<Real>& q, const BandRow<Real>& p, Extremes& extremes) {
    for (std::size_t v = 0; v < band_vectors<Real>; ++v) {
      Pair<Real> differences[order<Real> + 1];
#pragma GCC unroll 9
      for (std::size_t i = 0; i <= order<Real>; ++i)
        differences[i] = {q.from(v * lanes<Real> + i), p.from(v * lanes<Real> + i)};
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

  void size_cells(const Extremes& extremes) {
    // The largest error of Lagrange's formula, for a unit of the high difference.
    constexpr Real lagrange = is_wide<Real> ? 1.07e-3 : 0.0235;
    constexpr Real safety = 1.25;  // everything is read at some times and frequencies only
    BandRow<Real> last;
    for (std::size_t v = 0; v < band_vectors<Real>; ++v) last.set(v, hn::Sqrt(energy(load(state_[v]))));
    const auto either = [](const BandRow<Real>& row, std::size_t first) {
      return std::max(row.of[first], row.of[first + 1]);
    };
    for (std::size_t cell = 0; cell < cell_count; ++cell) {
      const std::size_t n = cell + below;
      const Real amplitude = std::max(either(extremes.size, n), std::sqrt(either(extremes.energy, n)));
      const Real high =
          std::sqrt(either(extremes.high_difference, std::clamp<std::size_t>(cell, 1, cell_count - 2) - 1));
      const Real margin =
          safety * std::sqrt(either(extremes.second_difference, n - 1)) / 8 + spacing_ * spacing_ * amplitude;
      cells_[cell] = {amplitude + margin,
                      safety * lagrange * high + round_off_ * amplitude,
                      static_cast<Real>(1.05 / 384) * either(extremes.fourth, n),
                      static_cast<Real>(1.05 / 8) * either(extremes.second, n),
                      margin,
                      either(last, n) + margin,
                      static_cast<std::uint32_t>(extremes.peak_block.of[n])};
    }
  }

  BandStepper<Real> stepper_;
  std::array<States<Real>, band_vectors<Real>> state_{};  ///< At the end of the latest window.
  const Ground& ground_;
  std::size_t component_;
  Real spacing_;
  Real round_off_;
  std::size_t comparing_stride_;

  BankWindow window_;
  States<Real>* starts_ = nullptr;  ///< [block][vector], with one more for the end
  Real* bounds_ = nullptr;
  Real* envelopes_ = nullptr;
  std::array<CellSizes<Real>, cell_count> cells_;
};

}  // namespace eccentra::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
