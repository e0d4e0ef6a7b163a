// Takes a bank through the ground and the free vibration, a window at a time, and judges its answers.

#if defined(ECCENTRA_BANK_SOLVER_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ECCENTRA_BANK_SOLVER_INL
#undef ECCENTRA_BANK_SOLVER_INL
#else
#define ECCENTRA_BANK_SOLVER_INL
#endif

#include <algorithm>
#include <array>
#include <bit>
#include <memory>
#include <numbers>
#include <numeric>
#include <optional>
#include <span>
#include <vector>

#include "kernels/elastic/bank/bank_memory.hpp"
#include "kernels/elastic/bank/bank_search-inl.hpp"
#include "support/array_cut.hpp"

HWY_BEFORE_NAMESPACE();
namespace eccentra::HWY_NAMESPACE {

template <class Real, std::size_t Modes>
class BankSolver {
 public:
  BankSolver(ElasticTask& task, const Ground& ground, const BankPlan& plan, BankMemory& memory)
      : task_(task),
        systems_(*task.systems),
        ground_(ground),
        plan_(plan),
        memory_(memory),
        quads_(divide_up(systems_.outputs, 4)),
        room_(memory.tiles(systems_.components() > 1 && is_tall())),
        tiles_(bands_, BankMemory::as<Tile<Real>>(room_)),
        tall_(is_tall() ? std::make_unique<TallRows<Real>>(bands_, modes(), room_) : nullptr),
        searches_(together,
                  Search(systems_, task.motion->settings().tolerance, plan.allowed, tiles_, tall_.get())),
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
  using Found = FoundPeaks<Real>;
  using Search = BankSearch<Real, Modes>;

  static constexpr int most_free_windows = 8;
  /// Searches that overlap. With many modes, one keeps the processor busy.
  static constexpr std::size_t together = Modes > 0 ? 4 : 1;

  std::size_t modes() const { return Modes > 0 ? Modes : systems_.modes; }
  bool is_tall() const { return modes() > 9; }

  /// In radians a step.
  double first_frequency(std::size_t p) const {
    const double* frequencies = &systems_.frequency[task_.members[plan_.places[p]] * modes()];
    return *std::min_element(frequencies, frequencies + modes()) * ground_.step;
  }

  const double* weights_of(std::size_t p) const {
    return &systems_.weight[task_.members[plan_.places[p]] * systems_.outputs * modes()];
  }

  std::size_t most_blocks() const {
    const std::size_t a_block = bands_.size() * 5 * band_oscillators * sizeof(Real);
    return std::clamp<std::size_t>(BankMemory::usual_table_bytes / a_block, 16, 4096);
  }

  void follow_ground() {
    const std::size_t blocks = std::max<std::size_t>(divide_up(ground_.steps, block_steps), 1);
    std::size_t length = divide_up(blocks, divide_up(blocks, most_blocks()));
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
    const BankWindow window(taken_, blocks, lanes<Real>);
    const std::size_t size = Band<Real>::table_size(window);
    Real* tables = memory_.tables<Real>(bands_.size() * size);
    for (std::size_t b = 0; b < bands_.size(); ++b)
      bands_[b].pass(window, tables + b * size, transform, piece);
    tiles_.reset(blocks);
    if (tall_) {
      tall_->middles.reset(blocks);
      tall_->cubics.reset(blocks);
    }
    placed_ = nullptr;
    for (Search& search : searches_) search.reset(window);
    guesses_.assign(quads_, Guesses{});
    for (std::size_t i = 0; i < open_.size(); i += together) {
      for (std::size_t next = i + together; next < std::min(i + 2 * together, open_.size()); ++next) {
        __builtin_prefetch(weights_of(open_[next]));
        __builtin_prefetch(weights_of(open_[next]) + 7);
      }
      search_systems(std::span(open_).subspan(i, std::min(together, open_.size() - i)));
    }
    taken_ += blocks;
  }

  HWY_INLINE void search_systems(std::span<const std::uint32_t> systems) {
    const std::span<Search> searches(searches_.data(), systems.size());
    for (std::size_t s = 0; s < systems.size(); ++s) place(systems[s], searches[s]);
    std::array<Real, together> largest{};
    for (std::size_t quad = 0; quad < quads_; ++quad) {
      for (std::size_t s = 0; s < systems.size(); ++s)
        searches[s].start(weights_of(systems[s]) + 4 * quad * modes(), systems_.outputs - 4 * quad,
                          largest[s], guesses_[quad], found_[systems[s] * quads_ + quad]);
      Search::narrow(searches);
      for (std::size_t s = 0; s < systems.size(); ++s) {
        Found& found = found_[systems[s] * quads_ + quad];
        searches[s].finish(found);
        largest[s] = std::max(largest[s], largest_of<Real>(found.peaks));
      }
    }
  }

  HWY_INLINE void place(std::size_t p, Search& search) {
    const ModePlace* places = &plan_.modes[p * modes()];
    for (std::size_t m = 0; m < modes(); ++m) {
      double& amplitude = task_.amplitudes[plan_.places[p] * modes() + m];
      amplitude = std::max<double>(taken_ > 0 ? amplitude : 0,
                                   bands_[places[m].band].sizes(places[m].cell).amplitude);
    }
    if (tall_) {  // the storeys of one building come in turn
      if (placed_ != nullptr && std::equal(places, places + modes(), placed_)) return;
      placed_ = places;
      tall_->middles.forget();
      tall_->cubics.forget();
    }
    search.modes().place(places, bands_);
  }

  /// Keeps open only the systems whose free vibration could still raise a peak. One that has been searched
  /// past its horizon, or whose errors are too large, is left unsolved.
  void close_finished(std::vector<bool>& solved) {
    const double elapsed =
        static_cast<double>(taken_ * block_steps) - static_cast<double>(ground_.record_steps);
    const auto share = static_cast<Real>(bank_search_share * task_.motion->settings().tolerance);
    const auto allowed = static_cast<Real>(plan_.allowed);
    const bool past_some = elapsed * plan_.highest_first * ground_.step > horizon_angle;
    std::size_t kept = 0;
    for (const std::uint32_t p : open_) {
      if (past_some && elapsed * first_frequency(p) > horizon_angle) continue;
      const Found* found = &found_[p * quads_];
      Real largest = 0;
      for (std::size_t quad = 0; quad < quads_; ++quad)
        largest = std::max(largest, largest_of<Real>(found[quad].peaks));
      bool sound = true;
      bool finished = true;
      for (std::size_t quad = 0; quad < quads_; ++quad) {
        const Four<Real> scales = larger<Real>(found[quad].peaks, static_cast<Real>(error_floor) * largest);
        sound = all_within<Real>(found[quad].errors, allowed * scales) && sound;
        finished = all_within<Real>(found[quad].later, found[quad].peaks + share * scales) && finished;
      }
      double* peaks = &task_.peaks[plan_.places[p] * systems_.outputs];
      for (std::size_t k = 0; k < systems_.outputs; ++k) peaks[k] = found[k / 4].peaks[k % 4];
      if (sound && finished) solved[plan_.places[p]] = true;
      if (!finished) open_[kept++] = p;
    }
    open_.resize(kept);
  }

  ElasticTask& task_;
  const ModalBatch& systems_;
  const Ground& ground_;
  const BankPlan& plan_;
  BankMemory& memory_;
  std::size_t quads_;
  std::vector<Band<Real>> bands_;
  std::span<std::byte> room_;
  Tiles<Real> tiles_;
  std::unique_ptr<TallRows<Real>> tall_;  ///< It takes the tiles' room.
  const ModePlace* placed_ = nullptr;     ///< The modes that it has.
  std::vector<Search> searches_;
  std::vector<Guesses> guesses_;     ///< [quad]
  std::vector<Found> found_;         ///< [system][quad]
  std::vector<std::uint32_t> open_;  ///< Of the plan's systems.
  std::size_t taken_ = 0;            ///< Blocks.
};

}  // namespace eccentra::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
