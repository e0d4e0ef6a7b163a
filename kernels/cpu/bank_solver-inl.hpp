// Takes a bank through the ground and the free vibration, a window at a time, and judges its answers.

#if defined(ECCENTRA_BANK_SOLVER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ECCENTRA_BANK_SOLVER_INL
#undef ECCENTRA_BANK_SOLVER_INL
#else
#define ECCENTRA_BANK_SOLVER_INL
#endif

#include <algorithm>
#include <bit>
#include <numbers>
#include <numeric>
#include <optional>
#include <vector>

#include "kernels/cpu/bank_search-inl.hpp"
#include "kernels/cpu/simd_bank.hpp"

HWY_BEFORE_NAMESPACE();
namespace eccentra::HWY_NAMESPACE {

template <class Real, std::size_t Modes>
class BankSolver {
 public:
  BankSolver(Task& task, const Ground& ground, const BankPlan& plan, BankMemory& memory)
      : task_(task),
        systems_(*task.systems),
        ground_(ground),
        plan_(plan),
        memory_(memory),
        quads_((systems_.outputs + 3) / 4),
        tiles_(bands_, memory.tiles<Tile<Real>>()),
        search_(systems_, task.motion->settings().tolerance, plan.allowed, bands_, tiles_),
        found_(plan.places.size() * quads_),
        open_(plan.places.size()) {
    bands_.reserve(plan.bands.size());
    for (const BandPlace& place : plan.bands) bands_.emplace_back(task, ground, plan, place);
    std::iota(open_.begin(), open_.end(), 0);
  }

  /// Marks the members whose peaks it has found to the tolerance.
  void solve(std::vector<bool>& solved) {
    follow_ground();
    close_finished(solved);
    for (int window = 0; window < most_free_windows && !open_.empty(); ++window) {
      double quickest = 0;
      double slowest = HUGE_VAL;
      for (const std::size_t p : open_) {
        quickest = std::max(quickest, first_frequency(p));
        slowest = std::min(slowest, first_frequency(p));
      }
      const double steps = 2 * std::numbers::pi * std::min(1 / slowest, 8 / quickest);
      take_window(std::min(static_cast<std::size_t>(steps) / block_steps + 1, most_blocks()), nullptr, 0);
      close_finished(solved);
    }
  }

 private:
  using Found = typename BankSearch<Real, Modes>::Found;

  static constexpr int most_free_windows = 8;

  std::size_t modes() const { return Modes > 0 ? Modes : systems_.modes; }

  /// In radians a step.
  double first_frequency(std::size_t p) const {
    const double* frequencies = &systems_.frequency[task_.members[plan_.places[p]] * modes()];
    return *std::min_element(frequencies, frequencies + modes()) * ground_.step;
  }

  std::size_t most_blocks() const {
    const std::size_t a_block = bands_.size() * 5 * band_oscillators * sizeof(Real);
    return std::clamp<std::size_t>(BankMemory::usual_table_bytes / a_block, 16, 4096);
  }

  void follow_ground() {
    const std::size_t blocks = std::max<std::size_t>((ground_.steps + block_steps - 1) / block_steps, 1);
    std::size_t length = (blocks - 1) / ((blocks - 1) / most_blocks() + 1) + 1;
    std::optional<PieceTransform<Real>> transform;
    if (task_.motion->settings().method == Method::fft) {
      const PieceShape shape = fitted_pieces(ground_.steps, std::bit_floor(most_blocks() * block_steps));
      transform.emplace(task_.motion->spectra<Real>(task_.effort.sampling, shape));
      length = shape.hop / block_steps;
    }
    while (taken_ < blocks)
      take_window(std::min(length, blocks - taken_), transform ? &*transform : nullptr, taken_ / length);
  }

  void take_window(std::size_t blocks, PieceTransform<Real>* transform, std::size_t piece) {
    const std::size_t stretches = (blocks - 1) / lanes<Real> + 1;
    const BankWindow window{taken_, blocks, stretches, ((stretches - 1) / lanes<Real> + 1) * lanes<Real>};
    const std::size_t size = Band<Real>::table_size(window);
    Real* tables = memory_.tables<Real>(bands_.size() * size);
    for (std::size_t b = 0; b < bands_.size(); ++b)
      bands_[b].pass(window, tables + b * size, transform, piece);
    tiles_.reset(blocks);
    search_.reset(window);
    for (const std::size_t p : open_) search_system(p);
    taken_ += blocks;
  }

  HWY_INLINE void search_system(std::size_t p) {
    const std::size_t place = plan_.places[p];
    const ModePlace* places = &plan_.modes[p * modes()];
    for (std::size_t m = 0; m < modes(); ++m) {
      double& amplitude = task_.amplitudes[place * modes() + m];
      amplitude = std::max<double>(taken_ > 0 ? amplitude : 0,
                                   bands_[places[m].band].sizes(places[m].cell).amplitude);
    }
    search_.set_modes(places);
    const double* weights = &systems_.weight[task_.members[place] * systems_.outputs * modes()];
    Real largest = 0;
    for (std::size_t quad = 0; quad < quads_; ++quad) {
      Found& found = found_[p * quads_ + quad];
      search_.search(quad, weights + 4 * quad * modes(), systems_.outputs - 4 * quad, largest, found);
      for (const Real peak : found.peaks) largest = std::max(largest, peak);
    }
  }

  /// Keeps open only the systems whose free vibration could still raise a peak. One that has been searched
  /// past its horizon, or whose errors are too large, is left unsolved.
  void close_finished(std::vector<bool>& solved) {
    const double elapsed =
        static_cast<double>(taken_ * block_steps) - static_cast<double>(ground_.record_steps);
    const auto share = static_cast<Real>(bank_search_share * task_.motion->settings().tolerance);
    const auto allowed = static_cast<Real>(plan_.allowed);
    std::erase_if(open_, [&](std::size_t p) {
      if (elapsed * first_frequency(p) > horizon_angle) return true;
      const Found* found = &found_[p * quads_];
      Real largest = 0;
      for (std::size_t k = 0; k < 4 * quads_; ++k) largest = std::max(largest, found[k / 4].peaks[k % 4]);
      bool sound = true;
      bool may_rise = false;
      double* peaks = &task_.peaks[plan_.places[p] * systems_.outputs];
      for (std::size_t k = 0; k < systems_.outputs; ++k) {
        const Real peak = found[k / 4].peaks[k % 4];
        const Real scale = std::max(peak, static_cast<Real>(error_floor) * largest);
        sound &= found[k / 4].errors[k % 4] <= allowed * scale;  // false for NaN
        may_rise |= !(found[k / 4].later[k % 4] <= peak + share * scale);
        peaks[k] = peak;
      }
      if (sound && !may_rise) solved[plan_.places[p]] = true;
      return !may_rise;
    });
  }

  Task& task_;
  const ModalBatch& systems_;
  const Ground& ground_;
  const BankPlan& plan_;
  BankMemory& memory_;
  std::size_t quads_;
  std::vector<Band<Real>> bands_;
  Tiles<Real> tiles_;
  BankSearch<Real, Modes> search_;
  std::vector<Found> found_;         ///< [system][quad]
  std::vector<std::uint32_t> open_;  ///< Of the plan's systems.
  std::size_t taken_ = 0;            ///< Blocks.
};

}  // namespace eccentra::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
