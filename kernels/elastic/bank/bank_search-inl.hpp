// The peaks of one system in one window of a bank, four outputs at a time, with time along the lanes.
//
// A guess at each peak comes from where a system just before had its own. Bounds then rule out most blocks,
// the middles of intervals rule out most of the rest, and the cubics are searched in what is left. Only that
// last stage sums every mode; the others take the few that matter and a bound on the rest.

#if defined(ECCENTRA_BANK_SEARCH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ECCENTRA_BANK_SEARCH_INL
#undef ECCENTRA_BANK_SEARCH_INL
#else
#define ECCENTRA_BANK_SEARCH_INL
#endif

#include <algorithm>
#include <array>
#include <bit>
#include <span>
#include <vector>

#include "kernels/elastic/bank/list_lanes-inl.hpp"
#include "kernels/elastic/bank/mode_rows-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace eccentra::HWY_NAMESPACE {

template <class Real>
struct FoundPeaks {
  Four<Real> peaks{};
  Four<Real> errors{};  ///< The most by which the bank may have them wrong.
  Four<Real> later{};   ///< What free vibration from the window's end could reach.
};

/// The row of each of four outputs' latest peak, as at the deepest level.
using Guesses = std::array<std::size_t, 4>;

/// The largest size of a cubic from s = -1/2 to 1/2: at an end, or where its slope is zero.
template <class Real>
HWY_INLINE Vector<Real> largest_size_of_cubic(const Vector<Real> (&c)[4]) {
  const Vector<Real> half = splat<Real>(0.5);
  const Vector<Real> quarter = splat<Real>(0.25);
  const auto size_at = [&](Vector<Real> root) HWY_ATTR {
    const Vector<Real> s = hn::IfThenElseZero(hn::Lt(hn::Abs(root), half), root);  // also for NaN
    return hn::Abs(hn::MulAdd(hn::MulAdd(hn::MulAdd(c[3], s, c[2]), s, c[1]), s, c[0]));
  };
  const Vector<Real> ends =
      hn::MulAdd(half, hn::Abs(hn::MulAdd(quarter, c[3], c[1])), hn::Abs(hn::MulAdd(quarter, c[2], c[0])));
  const Vector<Real> lead = hn::Mul(splat<Real>(3), c[3]);
  const Vector<Real> spread = hn::Sqrt(hn::Abs(hn::NegMulAdd(lead, c[1], hn::Mul(c[2], c[2]))));
  const Vector<Real> pivot = hn::Neg(hn::Add(c[2], hn::CopySignToAbs(spread, c[2])));
  return hn::Max(ends, hn::Max(size_at(hn::Div(c[1], pivot)), size_at(hn::Div(pivot, lead))));
}

/// A row is as many intervals as a vector has lanes. Rows are numbered through the window, at one level.
template <class Real, std::size_t Modes>
class BankSearch {
 public:
  /// @param tall  If given, it stands for the tiles.
  BankSearch(const ModalBatch& systems, double tolerance, double allowed, Tiles<Real>& tiles,
             TallRows<Real>* tall)
      : tiles_(tiles),
        tall_(tall),
        share_(static_cast<Real>(bank_search_share * tolerance)),
        allowed_(static_cast<Real>(allowed)),
        modes_(systems.modes) {}

  /// Call when the bands have gone through another window.
  void reset(const BankWindow& window) {
    window_ = window;
    recent_ = {};
    for (std::vector<std::uint16_t>* list : {&eras_, &stretches_, &blocks_})
      list->resize(window.blocks + 2 * lanes<Real> + 16);
    masks_.resize(window.stretch_pitch + window.era_pitch);
  }

  BankModes<Real, Modes>& modes() { return modes_; }

  /// Begins the search for four outputs. Then come narrow() and finish().
  /// @param weights  Theirs, as [output][mode], for `count` of them or more.
  /// @param largest  No more than the largest peak of any output.
  /// @param guesses  The search updates them. Searches may share them.
  /// @param found    In earlier windows.
  HWY_INLINE void start(const double* weights, std::size_t count, Real largest, Guesses& guesses,
                        const FoundPeaks<Real>& found) {
    SizeSums<Real> sums = modes_.weigh(weights, count);
    guesses_ = &guesses;
    largest_ = largest;
    peaks_ = found.peaks;
    // The level is first chosen for outputs that are half the sum of their modes.
    const Four<Real> likely = larger<Real>(found.peaks, sums.amplitude / 2);
    for (level_ = 0; level_ < deepest_bank_level<Real> && !is_smooth(sums, likely); ++level_) sums.halve();
    sums_ = sums;
  }

  /// Takes some searches from their guesses to their peaks. Each stage of a search waits for the one before,
  /// so all go through a stage together, and the processor overlaps them.
  static HWY_INLINE void narrow(std::span<BankSearch> searches) {
    for (BankSearch& search : searches) search.guess();
    for (BankSearch& search : searches) search.list_eras();
    for (BankSearch& search : searches) search.list_stretches();
    for (BankSearch& search : searches) search.list_blocks();
    for (BankSearch& search : searches) search.visit();
    for (BankSearch& search : searches) search.search_visits();
  }

  /// Raises `found`, after going deeper if the cubics prove too rough for the peaks.
  HWY_INLINE void finish(FoundPeaks<Real>& found) {
    while (HWY_UNLIKELY(level_ < deepest_bank_level<Real> && !is_smooth(sums_, peaks_))) deepen(found.peaks);
    if (is_tall()) remember_guesses();
    found = {peaks_, larger<Real>(found.errors, sums_.error + sums_.roughness), sums_.last_amplitude};
  }

 private:
  static constexpr std::size_t many_blocks = 40;  // to visit, which means that a guess was poor

  /// The largest size of each output at the middles of a row's intervals.
  struct Visit {
    Four<Real> sizes;
  };

  struct Limits {
    Vector<Real> of[4];

    HWY_INLINE explicit Limits(Four<Real> limit)
        : of{splat<Real>(limit[0]), splat<Real>(limit[1]), splat<Real>(limit[2]), splat<Real>(limit[3])} {}

    /// A bit for each lane in which any output passes its limit.
    HWY_INLINE std::uint16_t passed_by(const Vector<Real> (&values)[4]) const {
      return mask_bits(Tag<Real>(), hn::Or(hn::Or(hn::Gt(values[0], of[0]), hn::Gt(values[1], of[1])),
                                           hn::Or(hn::Gt(values[2], of[2]), hn::Gt(values[3], of[3]))));
    }
  };

  HWY_INLINE bool is_tall() const { return Modes == 0 && tall_ != nullptr; }

  HWY_INLINE Four<Real> scales(Four<Real> peaks, double floor) const {
    return larger<Real>(peaks, static_cast<Real>(floor) * std::max(largest_, largest_of<Real>(peaks)));
  }

  HWY_INLINE bool is_smooth(const SizeSums<Real>& sums, Four<Real> peaks) const {
    return all_within<Real>(sums.roughness, allowed_ / 2 * scales(peaks, error_floor));
  }

  /// What the leading modes' sum must pass for an output to be worth a look.
  HWY_INLINE Four<Real> ceilings(Four<Real> peaks) const {
    return peaks + share_ * scales(peaks, search_floor) - modes_.rest();
  }

  void remember_guesses() {
    for (const std::size_t row : *guesses_) {
      const auto place = std::find(recent_.begin(), recent_.end() - 1, row);
      *place = row;
      std::rotate(recent_.begin(), place, place + 1);
    }
  }

  HWY_NOINLINE void deepen(Four<Real> earlier) {
    ++level_;
    sums_.halve();
    peaks_ = earlier;
    narrow({this, 1});
  }

  HWY_INLINE void raise_peaks(Four<Real> sampled) {
    peaks_ = larger<Real>(sampled - modes_.rest(), peaks_);
    limit_ = ceilings(peaks_) - sums_.margin;
  }

  HWY_INLINE void guess() {
    if (!is_tall()) modes_.set_level(tiles_, level_);
    const Guesses& guesses = *guesses_;
    const int finer = deepest_bank_level<Real> - level_;
    Four<Real> guessed{};
    for (std::size_t k = 0; k < 4 + (is_tall() ? recent_.size() : 0); ++k) {
      if (k > 0 && k < 4 && (guesses[k] == guesses[0] || guesses[k] == guesses[k - 1])) continue;
      sample<1>((k < 4 ? guesses[k] : recent_[k - 4]) >> finer,
                [&](std::size_t /*row*/, Four<Real> sizes)
                    HWY_ATTR { guessed = larger<Real>(guessed, sizes); });
    }
    raise_peaks(guessed);
  }

  /// Tries the blocks in which the first two leading modes have their own peaks, and lists the blocks again.
  HWY_NOINLINE void guess_from_modes() {
    listed_ = std::min<std::size_t>(modes_.leaders(), 2);
    for (std::size_t m = 0; m < listed_; ++m)
      blocks_[m] = static_cast<std::uint16_t>(modes_.leader(m).sizes->peak_block);
    raise_peaks(visit_blocks());
    list_eras();
    list_stretches();
    list_blocks();
  }

  HWY_INLINE void visit() {
    if (HWY_UNLIKELY(listed_ > many_blocks)) guess_from_modes();
    tops_ = visit_blocks();
    // The highest middle will be searched if it matters, so those far below it need not be.
    limit_ = larger<Real>(tops_ * (1 - share_) - 2 * modes_.rest(), ceilings(peaks_)) - sums_.sag;
  }

  HWY_INLINE void search_visits() {
    Guesses& guesses = *guesses_;
    const int finer = deepest_bank_level<Real> - level_;
    const Four<Real> limit = limit_;
    Real raised[4]{peaks_[0], peaks_[1], peaks_[2], peaks_[3]};
    const auto look = [&](std::size_t visit, std::size_t k) HWY_ATTR __attribute__((always_inline)) {
      const std::size_t row = visited_row(visit);
      const Real peak = search_row(k, row);
      const std::size_t better = -static_cast<std::size_t>(peak > raised[k]);  // a branch would often miss
      guesses[k] ^= (guesses[k] ^ ((2 * row + 1) << finer >> 1)) & better;
      raised[k] = std::max(raised[k], peak);
    };
    const std::size_t visits = listed_ * tile_rows<Real> << level_;
    if constexpr (Modes > 0) {
      for_each_over(visits, limit, look);
    } else {  // the highest first, since it may rule out the others
      const Four<Real> highest = larger<Real>(tops_ * (1 - share_), limit);
      for_each_over(visits, highest, look);
      const Four<Real> found{raised[0], raised[1], raised[2], raised[3]};
      for_each_over(visits, larger<Real>(ceilings(found) - sums_.sag, limit),
                    [&](std::size_t visit, std::size_t k) HWY_ATTR {
                      if (!(visits_[visit].sizes[k] > highest[k])) look(visit, k);
                    });
    }
    peaks_ = Four<Real>{raised[0], raised[1], raised[2], raised[3]};
  }

  /// Calls look(visit, output) for each sum that passes its limit.
  template <class Look>
  HWY_INLINE void for_each_over(std::size_t visits, Four<Real> limit, const Look& look) {
    for (std::size_t first = 0; first < visits; first += 16) {
      std::uint64_t over = 0;
      for (std::size_t v = std::min(first + 16, visits); v-- > first;)
        over = over << 4U | bits_over<Real>(visits_[v].sizes, limit);
      for (; over != 0; over &= over - 1) {
        const auto bit = static_cast<std::size_t>(std::countr_zero(over));
        look(first + bit / 4, bit % 4);
      }
    }
  }

  /// Lists the entries of some vectors of the envelopes whose sums pass the limit.
  HWY_INLINE std::size_t list_envelopes(const std::uint16_t* vectors, std::size_t count, std::size_t offset,
                                        std::uint16_t* list) {
    const Limits limits(limit_);
    const std::size_t leaders = modes_.leaders();
    const Vector<Real> zero = splat<Real>(0);
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t first = (vectors != nullptr ? vectors[i] : i) * lanes<Real>;
      Vector<Real> sums[4]{zero, zero, zero, zero};
#pragma GCC unroll 2
      for (std::size_t m = 0; m < leaders; ++m) {
        const Term<Real>& term = modes_.leader(m);
        const Vector<Real> envelope = hn::Load(Tag<Real>(), term.envelope + offset + first);
#pragma GCC unroll 4
        for (std::size_t k = 0; k < 4; ++k)
          sums[k] = hn::MulAdd(splat<Real>(term.size[k]), envelope, sums[k]);
      }
      masks_[i] = limits.passed_by(sums);
    }
    return list_lanes<Real>(masks_.data(), vectors, count, list);
  }

  /// The length of a list without the entries that only fill a last vector.
  static HWY_INLINE std::size_t unpadded(const std::vector<std::uint16_t>& list, std::size_t count,
                                         std::size_t end) {
    while (count > 0 && list[count - 1] >= end) --count;
    return count;
  }

  HWY_INLINE void list_eras() {
    const std::size_t vectors = window_.era_pitch / lanes<Real>;
    listed_ =
        unpadded(eras_, list_envelopes(nullptr, vectors, window_.stretch_pitch, eras_.data()), window_.eras);
  }

  HWY_INLINE void list_stretches() {
    listed_ =
        unpadded(stretches_, list_envelopes(eras_.data(), listed_, 0, stretches_.data()), window_.stretches);
  }

  /// Lists the blocks of the listed stretches whose bounds pass the limit.
  HWY_INLINE void list_blocks() {
    const Limits limits(limit_);
    const std::size_t count = listed_;
    const std::size_t leaders = modes_.leaders();
    const std::size_t pitch = 2 * window_.stretches * lanes<Real>;
    const Vector<Real> zero = splat<Real>(0);
    for (std::size_t s = 0; s < count; ++s) {
      const std::size_t first = stretches_[s] * lanes<Real>;
      Vector<Real> middles[4]{zero, zero, zero, zero};
      Vector<Real> sums[4]{zero, zero, zero, zero};
#pragma GCC unroll 2
      for (std::size_t m = 0; m < leaders; ++m) {
        const Term<Real>& term = modes_.leader(m);
        const auto between = [&](const Real* lower) HWY_ATTR {
          const Vector<Real> below = hn::Load(Tag<Real>(), lower);
          return hn::MulAdd(splat(term.offset), hn::Sub(hn::Load(Tag<Real>(), lower + pitch), below), below);
        };
        const Vector<Real> middle = between(term.bounds + 2 * first);
        const Vector<Real> radius = between(term.bounds + 2 * first + lanes<Real>);
#pragma GCC unroll 4
        for (std::size_t k = 0; k < 4; ++k) {
          middles[k] = hn::MulAdd(splat<Real>(term.weight[k]), middle, middles[k]);
          sums[k] = hn::MulAdd(splat<Real>(term.size[k]), radius, sums[k]);
        }
      }
#pragma GCC unroll 4
      for (std::size_t k = 0; k < 4; ++k) sums[k] = hn::Add(sums[k], hn::Abs(middles[k]));
      masks_[s] = limits.passed_by(sums);
    }
    listed_ = unpadded(blocks_, list_lanes<Real>(masks_.data(), stretches_.data(), count, blocks_.data()),
                       window_.blocks);
  }

  HWY_INLINE std::size_t visited_row(std::size_t visit) const {
    const std::size_t rows = tile_rows<Real> << level_;
    return blocks_[visit / tile_rows<Real> >> level_] * rows + (visit & (rows - 1));
  }

  /// Samples every row of the listed blocks.
  /// @return The largest sums.
  HWY_INLINE Four<Real> visit_blocks() {
    const std::size_t visits = listed_ * tile_rows<Real> << level_;
    if (HWY_UNLIKELY(visits_.size() < visits)) visits_.resize(visits);
    Visit* kept = visits_.data();
    Four<Real> tops{};
    for (std::size_t first = 0; first < visits; first += tile_rows<Real>)
      sample<tile_rows<Real>>(visited_row(first), [&](std::size_t r, Four<Real> sizes) HWY_ATTR {
        kept[first + r].sizes = sizes;
        tops = larger<Real>(tops, sizes);
      });
    return tops;
  }

  HWY_INLINE const Lanes<Real>* row_of(const Term<Real>& term, std::size_t row) {
    return tiles_.find(term.tiles, row / tile_rows<Real>) + row % tile_rows<Real>;
  }

  /// Sums the leading modes at the middles of the intervals of some rows of one tile, and calls
  /// note(row from the first, largest sizes) with each.
  template <std::size_t Rows, class Note>
  HWY_INLINE void sample(std::size_t first, const Note& note) {
    const std::size_t leaders = modes_.leaders();
    Vector<Real> sums[Rows][4];
#pragma GCC unroll 8
    for (std::size_t j = 0; j < 4 * Rows; ++j) sums[j / 4][j % 4] = splat<Real>(0);
    const auto add = [&](const Term<Real>& term, std::size_t r, Vector<Real> mode) HWY_ATTR
        __attribute__((always_inline)) {
#pragma GCC unroll 4
      for (std::size_t k = 0; k < 4; ++k)
        sums[r][k] = hn::MulAdd(splat<Real>(term.weight[k]), mode, sums[r][k]);
    };
    if (is_tall()) {
      const auto entry = tall_->middles.at(level_, first / tile_rows<Real>);
      for (std::size_t m = 0; m < leaders; ++m) {
        const Term<Real>& term = modes_.leader(m);
        const Lanes<Real>* row = &tall_->middles.of(entry, term.mode, term).of[0][first % tile_rows<Real>];
#pragma GCC unroll 4
        for (std::size_t r = 0; r < Rows; ++r) add(term, r, load(row[r]));
      }
    } else {
#pragma GCC unroll 2
      for (std::size_t m = 0; m < leaders; ++m) {
        const Term<Real>& term = modes_.leader(m);
        const Lanes<Real>* row = row_of(term, first);
#pragma GCC unroll 4
        for (std::size_t r = 0; r < Rows; ++r) add(term, r, term.interpolated(row + r, 0));
      }
    }
#pragma GCC unroll 8
    for (std::size_t j = 0; j < 4 * Rows; ++j) sums[j / 4][j % 4] = hn::Abs(sums[j / 4][j % 4]);
#pragma GCC unroll 4
    for (std::size_t r = 0; r < Rows; ++r) note(r, largest_lanes<Real>(sums[r]));
  }

  /// The largest size of one output, with all its modes, anywhere in a row.
  HWY_INLINE Real search_row(std::size_t k, std::size_t row) {
    const std::size_t modes = modes_.size();
    const Vector<Real> zero = splat<Real>(0);
    Vector<Real> cubic[4]{zero, zero, zero, zero};
    if (is_tall()) {
      const auto entry = tall_->cubics.at(level_, row / tile_rows<Real>);
      for (std::size_t m = 0; m < modes; ++m) {
        const auto& own = tall_->cubics.of(entry, m, modes_[m]).of;
#pragma GCC unroll 4
        for (std::size_t power = 0; power < 4; ++power)
          cubic[power] = hn::MulAdd(splat<Real>(modes_[m].weight[k]), load(own[power][row % tile_rows<Real>]),
                                    cubic[power]);
      }
      return largest_lane<Real>(largest_size_of_cubic<Real>(cubic));
    }
#pragma GCC unroll 2
    for (std::size_t m = 0; m < modes; ++m) {
      const Term<Real>& term = modes_[m];
      const Lanes<Real>* numbers = row_of(term, row);
#pragma GCC unroll 4
      for (std::size_t power = 0; power < 4; ++power)
        cubic[power] =
            hn::MulAdd(splat<Real>(term.weight[k]), term.interpolated(numbers, power), cubic[power]);
    }
    return largest_lane<Real>(largest_size_of_cubic<Real>(cubic));
  }

  Tiles<Real>& tiles_;
  TallRows<Real>* tall_;
  Real share_;
  Real allowed_;
  BankWindow window_;
  BankModes<Real, Modes> modes_;

  Guesses* guesses_ = nullptr;
  std::array<std::size_t, 8>
      recent_{};  ///< As Guesses, of the last outputs: storeys peak with their neighbours.
  Real largest_ = 0;
  int level_ = 0;
  SizeSums<Real> sums_;
  Four<Real> peaks_{};
  Four<Real> limit_{};  ///< What a bound or a middle must pass at the next stage.
  Four<Real> tops_{};   ///< The largest of `visits_`.
  std::vector<std::uint16_t> eras_;
  std::vector<std::uint16_t> stretches_;
  std::vector<std::uint16_t> blocks_;
  std::size_t listed_ = 0;            ///< In the latest of those lists.
  std::vector<std::uint16_t> masks_;  ///< From which a list is made.
  std::vector<Visit> visits_;         ///< Of each row of the listed blocks.
};

}  // namespace eccentra::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
