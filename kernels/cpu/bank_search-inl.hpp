// The peaks of one system in one window of a bank, four outputs at a time, with time along the lanes.
//
// A guess at each peak comes from where the system before had its own. Bounds then rule out most blocks, the
// middles of intervals rule out most of the rest, and the cubics are searched in what is left. Only that last
// stage sums every mode; the others take the few that matter and a bound on the rest.

#if defined(ECCENTRA_BANK_SEARCH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ECCENTRA_BANK_SEARCH_INL
#undef ECCENTRA_BANK_SEARCH_INL
#else
#define ECCENTRA_BANK_SEARCH_INL
#endif

#include <algorithm>
#include <array>
#include <vector>

#include "kernels/cpu/bank_modes-inl.hpp"
#include "kernels/cpu/list_lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace eccentra::HWY_NAMESPACE {

template <class Real>
struct FoundPeaks {
  Four<Real> peaks{};
  Four<Real> errors{};  ///< The most by which the bank may have them wrong.
  Four<Real> later{};   ///< What free vibration from the window's end could reach.
};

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
  BankSearch(const ModalBatch& systems, double tolerance, double allowed, Tiles<Real>& tiles)
      : tiles_(tiles),
        share_(static_cast<Real>(bank_search_share * tolerance)),
        allowed_(static_cast<Real>(allowed)),
        modes_(systems.modes),
        guesses_((systems.outputs + 3) / 4) {}

  /// Call when the bands have gone through another window.
  void reset(const BankWindow& window) {
    window_ = window;
    std::fill(guesses_.begin(), guesses_.end(), Guesses{});
    for (std::vector<std::uint16_t>& list : lists_) list.resize(window.blocks + 2 * lanes<Real> + 16);
  }

  BankModes<Real, Modes>& modes() { return modes_; }

  /// Raises `found` for outputs 4 quad to 4 quad + 3.
  /// @param weights  Theirs, as [output][mode], for `count` of them or more.
  /// @param largest  No more than the largest peak of any output.
  HWY_INLINE void search(std::size_t quad, const double* weights, std::size_t count, Real largest,
                         FoundPeaks<Real>& found) {
    SizeSums<Real> sums = modes_.weigh(weights, count);
    largest_ = largest;
    // The level is first chosen for outputs that are half the sum of their modes.
    const Four<Real> likely = larger<Real>(found.peaks, sums.amplitude / 2);
    for (level_ = 0; level_ < deepest_bank_level<Real> && !is_smooth(sums, likely); ++level_) sums.halve();
    Four<Real> peaks;
    for (;; ++level_, sums.halve()) {
      modes_.set_level(tiles_, level_);
      peaks = search_level(guesses_[quad], sums, found.peaks);
      if (level_ == deepest_bank_level<Real> || is_smooth(sums, peaks)) break;
    }
    found = {peaks, larger<Real>(found.errors, sums.error + sums.roughness), sums.last_amplitude};
  }

 private:
  static constexpr std::size_t many_blocks = 40;  // to visit, which means that a guess was poor

  /// The row of each output's latest peak, as at the deepest level.
  using Guesses = std::array<std::size_t, 4>;

  struct Visit {
    Lanes<Real> sizes[4];
    std::size_t row;
  };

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

  HWY_INLINE Four<Real> search_level(Guesses& guesses, const SizeSums<Real>& sums, Four<Real> peaks) {
    const int finer = deepest_bank_level<Real> - level_;
    const auto guessed = [&](std::size_t k) HWY_ATTR { return sample(k, guesses[k] >> finer); };
    peaks = larger<Real>(Four<Real>{guessed(0), guessed(1), guessed(2), guessed(3)} - modes_.rest(), peaks);
    Four<Real> ceiling = ceilings(peaks);
    std::size_t blocks = list_blocks(ceiling - sums.margin);
    if (HWY_UNLIKELY(blocks > many_blocks)) {
      peaks = guess_from_modes(guesses, peaks);
      ceiling = ceilings(peaks);
      blocks = list_blocks(ceiling - sums.margin);
    }

    Four<Real> tops;
    const std::size_t visits = visit_blocks(blocks, ceiling - sums.sag, tops);
    // The highest middle will be searched if it matters, so those far below it need not be.
    const Four<Real> limit = larger<Real>(tops * (1 - share_) - 2 * modes_.rest(), ceiling) - sums.sag;
    std::size_t count = 0;
    for (std::size_t v = 0; v < visits; ++v) {
#pragma GCC unroll 4
      for (std::size_t k = 0; k < 4; ++k) {
        looks_[count] = static_cast<std::uint32_t>(4 * v + k);
        count += hn::AllFalse(Tag<Real>(), hn::Gt(load(visits_[v].sizes[k]), splat<Real>(limit[k]))) ? 0 : 1;
      }
    }
    Real raised[4]{peaks[0], peaks[1], peaks[2], peaks[3]};
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t k = looks_[i] % 4;
      const Visit& visit = visits_[looks_[i] / 4];
      if (Modes == 0 &&
          largest_lane<Real>(load(visit.sizes[k])) + modes_.rest()[k] + sums.sag[k] <= raised[k])
        continue;
      const Real peak = search_row(k, visit.row);
      guesses[k] = peak > raised[k] ? (2 * visit.row + 1) << finer >> 1 : guesses[k];
      raised[k] = std::max(raised[k], peak);
    }
    return Four<Real>{raised[0], raised[1], raised[2], raised[3]};
  }

  /// Tries the blocks in which the first two leading modes have their own peaks.
  HWY_INLINE Four<Real> guess_from_modes(Guesses& guesses, Four<Real> peaks) {
    const std::size_t rows = tile_rows<Real> << level_;
    for (std::size_t i = 0; i < std::min<std::size_t>(modes_.leaders(), 2) * rows * 4; ++i) {
      const std::size_t row = modes_.leader(i / 4 / rows).sizes->peak_block * rows + i / 4 % rows;
      const Real size = sample(i % 4, row) - modes_.rest()[i % 4];
      if (!(size > peaks[i % 4])) continue;
      peaks[i % 4] = size;
      guesses[i % 4] = row << (deepest_bank_level<Real> - level_);
    }
    return peaks;
  }

  static HWY_INLINE auto any_over(const Vector<Real> (&values)[4], const Vector<Real> (&limits)[4]) {
    return hn::Or(hn::Or(hn::Gt(values[0], limits[0]), hn::Gt(values[1], limits[1])),
                  hn::Or(hn::Gt(values[2], limits[2]), hn::Gt(values[3], limits[3])));
  }

  /// Lists the entries of some vectors of the envelopes whose sums pass a limit.
  HWY_INLINE std::size_t list_envelopes(const std::uint16_t* vectors, std::size_t count, std::size_t offset,
                                        const Vector<Real> (&limits)[4], std::uint16_t* list) const {
    const std::size_t leaders = modes_.leaders();
    const Vector<Real> zero = splat<Real>(0);
    std::size_t listed = 0;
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
      listed += list_lanes<Real>(any_over(sums, limits), first, list + listed);
    }
    return listed;
  }

  /// The length of a list without the entries that only fill a last vector.
  static HWY_INLINE std::size_t unpadded(const std::vector<std::uint16_t>& list, std::size_t count,
                                         std::size_t end) {
    while (count > 0 && list[count - 1] >= end) --count;
    return count;
  }

  /// Lists the blocks whose bounds pass a limit, by way of the eras and stretches that hold them.
  HWY_INLINE std::size_t list_blocks(Four<Real> limit) {
    const Vector<Real> limits[4]{splat<Real>(limit[0]), splat<Real>(limit[1]), splat<Real>(limit[2]),
                                 splat<Real>(limit[3])};
    auto& [eras, stretches, blocks] = lists_;
    std::size_t count =
        list_envelopes(nullptr, window_.era_pitch / lanes<Real>, window_.stretch_pitch, limits, eras.data());
    count = list_envelopes(eras.data(), unpadded(eras, count, window_.eras), 0, limits, stretches.data());
    count = unpadded(stretches, count, window_.stretches);

    const std::size_t leaders = modes_.leaders();
    const std::size_t pitch = 2 * window_.stretches * lanes<Real>;
    const Vector<Real> zero = splat<Real>(0);
    std::size_t listed = 0;
    for (std::size_t s = 0; s < count; ++s) {
      const std::size_t first = stretches[s] * lanes<Real>;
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
      listed += list_lanes<Real>(any_over(sums, limits), first, &blocks[listed]);
    }
    return unpadded(blocks, listed, window_.blocks);
  }

  /// Sums the leading modes at the middles of those blocks' intervals, and keeps the rows that pass a limit.
  /// @param highest  Gets the largest sums.
  HWY_INLINE std::size_t visit_blocks(std::size_t blocks, Four<Real> limit, Four<Real>& highest) {
    constexpr std::size_t rows = tile_rows<Real>;
    const std::size_t tiles = blocks << level_;
    if (HWY_UNLIKELY(looks_.size() <= 4 * rows * tiles)) {
      visits_.resize(rows * tiles + 1);
      looks_.resize(4 * visits_.size());
    }
    const Vector<Real> limits[4]{splat<Real>(limit[0]), splat<Real>(limit[1]), splat<Real>(limit[2]),
                                 splat<Real>(limit[3])};
    const Vector<Real> zero = splat<Real>(0);
    const std::size_t leaders = modes_.leaders();
    const int level = level_;
    Visit* visit = visits_.data();
    for (std::size_t i = 0; i < tiles; ++i) {
      const std::size_t tile =
          (std::size_t{lists_[2][i >> level]} << level) + (i & ((std::size_t{1} << level) - 1));
      Vector<Real> sums[rows][4];
#pragma GCC unroll 8
      for (std::size_t j = 0; j < 4 * rows; ++j) sums[j / 4][j % 4] = zero;
#pragma GCC unroll 2
      for (std::size_t m = 0; m < leaders; ++m) {
        const Term<Real>& term = modes_.leader(m);
        const Lanes<Real>* row = tiles_.find(term.tiles, tile);
#pragma GCC unroll 4
        for (std::size_t r = 0; r < rows; ++r) {
          const Vector<Real> mode = term.interpolated(row + r, 0);
#pragma GCC unroll 4
          for (std::size_t k = 0; k < 4; ++k)
            sums[r][k] = hn::MulAdd(splat<Real>(term.weight[k]), mode, sums[r][k]);
        }
      }
#pragma GCC unroll 4
      for (std::size_t r = 0; r < rows; ++r) {
#pragma GCC unroll 4
        for (std::size_t k = 0; k < 4; ++k) store(sums[r][k] = hn::Abs(sums[r][k]), visit->sizes[k]);
        visit->row = tile * rows + r;
        visit += hn::AllFalse(Tag<Real>(), any_over(sums[r], limits)) ? 0 : 1;
      }
    }
    Vector<Real> tops[4]{zero, zero, zero, zero};
    for (const Visit* kept = visits_.data(); kept != visit; ++kept)
#pragma GCC unroll 4
      for (std::size_t k = 0; k < 4; ++k) tops[k] = hn::Max(tops[k], load(kept->sizes[k]));
    highest = Four<Real>{largest_lane<Real>(tops[0]), largest_lane<Real>(tops[1]),
                         largest_lane<Real>(tops[2]), largest_lane<Real>(tops[3])};
    return static_cast<std::size_t>(visit - visits_.data());
  }

  HWY_INLINE const Lanes<Real>* row_of(const Term<Real>& term, std::size_t row) {
    return tiles_.find(term.tiles, row / tile_rows<Real>) + row % tile_rows<Real>;
  }

  /// The largest sum of the leading modes of one output, at the middles of a row's intervals.
  HWY_INLINE Real sample(std::size_t k, std::size_t row) {
    const std::size_t leaders = modes_.leaders();
    Vector<Real> sum = splat<Real>(0);
#pragma GCC unroll 2
    for (std::size_t m = 0; m < leaders; ++m) {
      const Term<Real>& term = modes_.leader(m);
      sum = hn::MulAdd(splat<Real>(term.weight[k]), term.interpolated(row_of(term, row), 0), sum);
    }
    return largest_lane<Real>(hn::Abs(sum));
  }

  /// The largest size of one output, with all its modes, anywhere in a row.
  HWY_INLINE Real search_row(std::size_t k, std::size_t row) {
    const std::size_t modes = modes_.size();
    const Vector<Real> zero = splat<Real>(0);
    Vector<Real> cubic[4]{zero, zero, zero, zero};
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
  Real share_;
  Real allowed_;
  BankWindow window_;
  BankModes<Real, Modes> modes_;
  Real largest_ = 0;
  int level_ = 0;

  std::vector<Guesses> guesses_;                     ///< [quad]
  std::array<std::vector<std::uint16_t>, 3> lists_;  ///< Of eras, stretches and blocks.
  std::vector<Visit> visits_;
  std::vector<std::uint32_t> looks_;  ///< Each is a visit and an output.
};

}  // namespace eccentra::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
