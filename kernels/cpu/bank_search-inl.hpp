// The peaks of one system in one window of a bank, four outputs at a time, with time along the lanes.
//
// A guess at each peak comes from where the system before had its own. Bounds then rule out most stretches
// and most blocks, the middles of intervals rule out most of the rest, and the cubics are searched in what is
// left. Only that last stage sums every mode; the others take the few that matter and a bound on the rest.

#if defined(ECCENTRA_BANK_SEARCH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ECCENTRA_BANK_SEARCH_INL
#undef ECCENTRA_BANK_SEARCH_INL
#else
#define ECCENTRA_BANK_SEARCH_INL
#endif

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

#include "kernels/cpu/tiles-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace eccentra::HWY_NAMESPACE {

/// @tparam Modes  0 if the compiler is not to know.
template <class Real, std::size_t Modes>
class BankSearch {
 public:
  /// A number for each of four outputs.
  using Four = std::array<Real, 4>;

  struct Found {
    Four peaks{};
    Four errors{};  ///< The most by which the bank may have them wrong.
    Four later{};   ///< What free vibration from the window's end could reach.
  };

  BankSearch(const ModalBatch& systems, double tolerance, double allowed,
             const std::vector<Band<Real>>& bands, Tiles<Real>& tiles)
      : bands_(bands),
        tiles_(tiles),
        share_(static_cast<Real>(bank_search_share * tolerance)),
        allowed_(static_cast<Real>(allowed)),
        terms_(systems.modes),
        guesses_((systems.outputs + 3) / 4) {}

  /// Call when the bands have gone through another window.
  void reset(const BankWindow& window) {
    window_ = window;
    std::fill(guesses_.begin(), guesses_.end(), Guesses{});
    stretches_.resize(window.stretch_pitch + lanes<Real>);
    blocks_.resize((window.stretches + 1) * lanes<Real>);
  }

  HWY_INLINE void set_modes(const ModePlace* places) {
    for (std::size_t m = 0; m < modes(); ++m) {
      Term& term = terms_[m];
      const Band<Real>& band = bands_[places[m].band];
      term.mode = m;
      term.band = places[m].band;
      term.cell = places[m].cell;
      term.sizes = &band.sizes(term.cell);
      term.envelope = band.envelope(term.cell);
      term.bounds = band.bounds(term.cell);
      term.offset = static_cast<Real>(places[m].offset);
      set_lagrange(term.offset, term.lagrange);
    }
  }

  /// Raises `found` for outputs 4 quad to 4 quad + 3.
  /// @param weights  Theirs, as [output][mode], for `count` of them.
  /// @param largest  No more than the largest peak of any output.
  HWY_INLINE void search(std::size_t quad, const double* weights, std::size_t count, Real largest,
                         Found& found) {
    Sums all;
    for (std::size_t m = 0; m < modes(); ++m) {
      Term& term = terms_[m];
#pragma GCC unroll 4
      for (std::size_t k = 0; k < 4; ++k)
        term.weight[k] = k < count ? static_cast<Real>(weights[k * modes() + term.mode]) : 0;
#pragma GCC unroll 4
      for (std::size_t k = 0; k < 4; ++k) term.size[k] = std::abs(term.weight[k]);
      all.add(term);
    }
    found.later = all.later;
    choose_leading(all);

    // The level is first chosen for outputs that are half the sum of their modes.
    Four likely;
#pragma GCC unroll 4
    for (std::size_t k = 0; k < 4; ++k) likely[k] = std::max(found.peaks[k], all.amplitude[k] / 2);
    for (level_ = 0; level_ < deepest_bank_level<Real> && is_too_rough(all, likely, largest); ++level_)
      all.halve();
    const Four before = found.peaks;
    for (;; ++level_, all.halve(), found.peaks = before) {
      search_level(guesses_[quad], all, largest, found.peaks);
      if (level_ == deepest_bank_level<Real> || !is_too_rough(all, found.peaks, largest)) break;
    }
#pragma GCC unroll 4
    for (std::size_t k = 0; k < 4; ++k)
      found.errors[k] = std::max(all.error[k] + all.roughness[k], found.errors[k]);
  }

 private:
  static constexpr std::size_t tile_vectors = tile_intervals / lanes<Real>;
  static constexpr std::size_t many_blocks = 40;  // to visit, which means that a guess was poor
  static constexpr Real neglected_share = 0.04;   // of the sum of the modes

  struct Term {
    Four weight;
    Four size;
    Real lagrange[order<Real>];
    Real offset;
    Real importance;
    std::size_t mode;
    std::size_t band;
    std::size_t cell;
    const CellSizes<Real>* sizes;
    const Real* envelope;
    const Real* bounds;
  };

  /// Of the modes' sizes, each times the size of its weight.
  struct Sums {
    Four amplitude{};
    Four error{};
    Four roughness{};
    Four sag{};
    Four margin{};
    Four later{};

    HWY_INLINE void add(const Term& term) {
      const CellSizes<Real> sizes = *term.sizes;
#pragma GCC unroll 4
      for (std::size_t k = 0; k < 4; ++k) {
        amplitude[k] += term.size[k] * sizes.amplitude;
        error[k] += term.size[k] * sizes.error;
        roughness[k] += term.size[k] * sizes.roughness;
        sag[k] += term.size[k] * sizes.sag;
        margin[k] += term.size[k] * sizes.margin;
        later[k] += term.size[k] * sizes.last_amplitude;
      }
    }

    /// For intervals of half the length.
    HWY_INLINE void halve() {
#pragma GCC unroll 4
      for (std::size_t k = 0; k < 4; ++k) {
        roughness[k] /= 16;
        sag[k] /= 4;
      }
    }
  };

  /// The tile of each output's latest peak, counted as at the deepest level.
  using Guesses = std::array<std::size_t, 4>;

  struct Visit {
    Lanes<Real> tops[4];
    std::size_t tile;
  };

  std::size_t modes() const { return Modes > 0 ? Modes : terms_.size(); }
  std::size_t leading() const { return Modes > 0 ? Modes : leading_; }

  static HWY_INLINE void set_lagrange(Real offset, Real (&weights)[order<Real>]) {
    constexpr int below = static_cast<int>(order<Real>) / 2 - 1;
#pragma GCC unroll 8
    for (int i = 0; i < static_cast<int>(order<Real>); ++i) {
      Real product = 1;
      Real divisor = 1;
#pragma GCC unroll 8
      for (int j = 0; j < static_cast<int>(order<Real>); ++j) {
        product *= j == i ? 1 : offset - static_cast<Real>(j - below);
        divisor *= j == i ? 1 : static_cast<Real>(i - j);
      }
      weights[i] = product * (1 / divisor);
    }
  }

  static HWY_INLINE Real largest_of(const Four& four) {
    return std::max(std::max(four[0], four[1]), std::max(four[2], four[3]));
  }

  HWY_INLINE bool is_too_rough(const Sums& all, const Four& peaks, Real largest) const {
    const Real floor = static_cast<Real>(error_floor) * std::max(largest, largest_of(peaks));
    Four excess;
#pragma GCC unroll 4
    for (std::size_t k = 0; k < 4; ++k)
      excess[k] = all.roughness[k] - allowed_ / 2 * std::max(peaks[k], floor);
    return largest_of(excess) > 0;
  }

  /// Puts first the modes that matter, and sums the amplitudes of the rest.
  HWY_INLINE void choose_leading(const Sums& all) {
    if constexpr (Modes > 0) return;
    Four scale;
    for (std::size_t k = 0; k < 4; ++k) scale[k] = all.amplitude[k] > 0 ? 1 / all.amplitude[k] : 0;
    for (Term& term : terms_) {
      Four shares;
      for (std::size_t k = 0; k < 4; ++k) shares[k] = term.size[k] * scale[k];
      term.importance = largest_of(shares) * term.sizes->amplitude;
    }
    // The order changes little from one quad to the next.
    for (auto next = terms_.begin(); next != terms_.end(); ++next)
      for (auto term = next; term != terms_.begin() && term->importance > (term - 1)->importance; --term)
        std::iter_swap(term, term - 1);
    rest_ = {};
    for (leading_ = modes(); leading_ > 1; --leading_) {
      const Term& term = terms_[leading_ - 1];
      Four more;
      Four shares;
      for (std::size_t k = 0; k < 4; ++k) {
        more[k] = rest_[k] + term.size[k] * term.sizes->amplitude;
        shares[k] = more[k] * scale[k];
      }
      if (!(largest_of(shares) < neglected_share)) break;
      rest_ = more;
    }
  }

  /// What an output must pass to be worth a look, given how much more than its leading modes it may be.
  HWY_INLINE Four limits(const Four& peaks, Real largest, const Four& slack) const {
    const Real floor = static_cast<Real>(search_floor) * std::max(largest, largest_of(peaks));
    Four limit;
#pragma GCC unroll 4
    for (std::size_t k = 0; k < 4; ++k)
      limit[k] = peaks[k] + share_ * std::max(peaks[k], floor) - slack[k] - (Modes > 0 ? 0 : rest_[k]);
    return limit;
  }

  HWY_INLINE void search_level(Guesses& guesses, const Sums& all, Real largest, Four& peaks) {
    const int finer = deepest_bank_level<Real> - level_;
    const auto look = [&](std::size_t k, std::size_t tile) HWY_ATTR {
      const Real peak = search_tile(k, tile);
      guesses[k] = peak > peaks[k] ? (2 * tile + 1) << finer >> 1 : guesses[k];
      peaks[k] = std::max(peaks[k], peak);
    };
    const Guesses first = guesses;
    for (std::size_t k = 0; k < 4; ++k) peaks[k] = std::max(peaks[k], search_tile(k, first[k] >> finer));
    std::size_t blocks = list_blocks(limits(peaks, largest, all.margin));
    if (HWY_UNLIKELY(blocks > many_blocks)) {
      for (std::size_t m = 0; m < std::min<std::size_t>(leading(), 2); ++m)
        for (std::size_t part = 0; part < std::size_t{1} << level_; ++part)
          for (std::size_t k = 0; k < 4; ++k)
            look(k, (std::size_t{terms_[m].sizes->peak_block} << level_) + part);
      blocks = list_blocks(limits(peaks, largest, all.margin));
    }

    Four tops;
    const std::size_t visits = visit_blocks(blocks, limits(peaks, largest, all.sag), tops);
    Four limit = limits(peaks, largest, all.sag);
#pragma GCC unroll 4
    for (std::size_t k = 0; k < 4; ++k)  // the highest middle will be searched, if nothing higher is
      limit[k] = std::max(limit[k], tops[k] * (1 - share_) - all.sag[k] - (Modes > 0 ? 0 : 2 * rest_[k]));
    std::size_t count = 0;
    for (std::size_t v = 0; v < visits; ++v) {
#pragma GCC unroll 4
      for (std::size_t k = 0; k < 4; ++k) {
        looks_[count] = 4 * v + k;
        count += static_cast<std::size_t>(
                     !hn::AllFalse(Tag<Real>(), hn::Gt(load(visits_[v].tops[k]), splat(limit[k])))) &
                 static_cast<std::size_t>(visits_[v].tile != first[k] >> finer);
      }
    }
    for (std::size_t i = 0; i < count; ++i) {
      const std::size_t k = looks_[i] % 4;
      const Visit& visit = visits_[looks_[i] / 4];
      if (Modes > 0 || largest_lane<Real>(load(visit.tops[k])) > limits(peaks, largest, all.sag)[k])
        look(k, visit.tile);
    }
  }

  static HWY_INLINE auto any_over(const Vector<Real> (&values)[4], const Four& limit) {
    return hn::Or(hn::Or(hn::Gt(values[0], splat(limit[0])), hn::Gt(values[1], splat(limit[1]))),
                  hn::Or(hn::Gt(values[2], splat(limit[2])), hn::Gt(values[3], splat(limit[3]))));
  }

  /// Puts in `blocks_` those whose bounds pass a limit.
  HWY_INLINE std::size_t list_blocks(const Four& limit) {
    const Tag<Real> tag;
    const std::size_t terms = leading();
    const Vector<Real> counting = hn::Iota(tag, 0);
    const Vector<Real> zero = splat<Real>(0);
    std::size_t stretches = 0;
    for (std::size_t first = 0; first < window_.stretches; first += lanes<Real>) {
      Vector<Real> sums[4]{zero, zero, zero, zero};
#pragma GCC unroll 2
      for (std::size_t m = 0; m < terms; ++m) {
        const Vector<Real> envelope = hn::Load(tag, terms_[m].envelope + first);
#pragma GCC unroll 4
        for (std::size_t k = 0; k < 4; ++k) sums[k] = hn::MulAdd(splat(terms_[m].size[k]), envelope, sums[k]);
      }
      const Vector<Real> numbers = hn::Add(counting, splat(static_cast<Real>(static_cast<int>(first))));
      const auto exists = hn::Lt(numbers, splat(static_cast<Real>(static_cast<int>(window_.stretches))));
      stretches +=
          hn::CompressStore(numbers, hn::And(exists, any_over(sums, limit)), tag, &stretches_[stretches]);
    }

    const std::size_t pitch = 2 * window_.stretches * lanes<Real>;
    std::size_t blocks = 0;
    for (std::size_t s = 0; s < stretches; ++s) {
      const auto stretch = static_cast<std::size_t>(static_cast<int>(stretches_[s]));
      Vector<Real> middles[4]{zero, zero, zero, zero};
      Vector<Real> sums[4]{zero, zero, zero, zero};
#pragma GCC unroll 2
      for (std::size_t m = 0; m < terms; ++m) {
        const Term& term = terms_[m];
        const auto between = [&](const Real* lower) HWY_ATTR {
          return hn::MulAdd(splat(term.offset), hn::Sub(hn::Load(tag, lower + pitch), hn::Load(tag, lower)),
                            hn::Load(tag, lower));
        };
        const Vector<Real> middle = between(term.bounds + 2 * stretch * lanes<Real>);
        const Vector<Real> radius = between(term.bounds + (2 * stretch + 1) * lanes<Real>);
#pragma GCC unroll 4
        for (std::size_t k = 0; k < 4; ++k) {
          middles[k] = hn::MulAdd(splat(term.weight[k]), middle, middles[k]);
          sums[k] = hn::MulAdd(splat(term.size[k]), radius, sums[k]);
        }
      }
#pragma GCC unroll 4
      for (std::size_t k = 0; k < 4; ++k) sums[k] = hn::Add(sums[k], hn::Abs(middles[k]));
      const Vector<Real> numbers =
          hn::MulAdd(splat(stretches_[s]), splat(static_cast<Real>(lanes<Real>)), counting);
      const auto exists = hn::Lt(numbers, splat(static_cast<Real>(static_cast<int>(window_.blocks))));
      blocks += hn::CompressStore(numbers, hn::And(exists, any_over(sums, limit)), tag, &blocks_[blocks]);
    }
    return blocks;
  }

  /// Sums the leading modes at the middles of those blocks' intervals, and keeps the tiles that pass a limit.
  /// @param highest  Gets the largest sums.
  HWY_INLINE std::size_t visit_blocks(std::size_t blocks, const Four& limit, Four& highest) {
    if (HWY_UNLIKELY(visits_.size() <= blocks << level_)) {
      visits_.resize((blocks << level_) + 1);
      looks_.resize(4 * visits_.size());
    }
    const Vector<Real> zero = splat<Real>(0);
    Vector<Real> overall[4]{zero, zero, zero, zero};
    const std::size_t terms = leading();
    std::size_t kept = 0;
    const std::size_t parts = (std::size_t{1} << level_) - 1;
    for (std::size_t i = 0; i < blocks << level_; ++i) {
      const auto block = static_cast<std::size_t>(static_cast<int>(blocks_[i >> level_]));
      Vector<Real> sums[tile_vectors][4];
#pragma GCC unroll 8
      for (std::size_t j = 0; j < 4 * tile_vectors; ++j) sums[j / 4][j % 4] = zero;
#pragma GCC unroll 2
      for (std::size_t m = 0; m < terms; ++m) {
        const Term& term = terms_[m];
        const Tile<Real>& tile = tiles_.of(term.band, block, level_)[i & parts];
#pragma GCC unroll 4
        for (std::size_t v = 0; v < tile_vectors; ++v) {
          const Vector<Real> mode = interpolated(term, tile, 0, v);
#pragma GCC unroll 4
          for (std::size_t k = 0; k < 4; ++k)
            sums[v][k] = hn::MulAdd(splat(term.weight[k]), mode, sums[v][k]);
        }
      }
      Vector<Real> tops[4];
      Visit& visit = visits_[kept];
#pragma GCC unroll 4
      for (std::size_t k = 0; k < 4; ++k) {
        tops[k] = hn::Abs(sums[0][k]);
#pragma GCC unroll 4
        for (std::size_t v = 1; v < tile_vectors; ++v) tops[k] = larger_size<Real>(tops[k], sums[v][k]);
        overall[k] = hn::Max(overall[k], tops[k]);
        store(tops[k], visit.tops[k]);
      }
      visit.tile = (block << level_) + (i & parts);
      kept += hn::AllFalse(Tag<Real>(), any_over(tops, limit)) ? 0 : 1;
    }
#pragma GCC unroll 4
    for (std::size_t k = 0; k < 4; ++k) highest[k] = largest_lane<Real>(overall[k]);
    return kept;
  }

  static HWY_INLINE Vector<Real> interpolated(const Term& term, const Tile<Real>& tile, std::size_t power,
                                              std::size_t v) {
    Vector<Real> sum = hn::Mul(splat(term.lagrange[0]), load(tile.of[power][term.cell][v]));
#pragma GCC unroll 8
    for (std::size_t i = 1; i < order<Real>; ++i)
      sum = hn::MulAdd(splat(term.lagrange[i]), load(tile.of[power][term.cell + i][v]), sum);
    return sum;
  }

  /// The largest size of one output, with all its modes, anywhere in a tile.
  HWY_NOINLINE Real search_tile(std::size_t k, std::size_t number) {
    const std::size_t terms = modes();
    Vector<Real> cubics[tile_vectors][4];
#pragma GCC unroll 8
    for (std::size_t j = 0; j < 4 * tile_vectors; ++j) cubics[j / 4][j % 4] = splat<Real>(0);
#pragma GCC unroll 2
    for (std::size_t m = 0; m < terms; ++m) {
      const Term& term = terms_[m];
      const Tile<Real>& tile =
          tiles_.of(term.band, number >> level_, level_)[number & ((std::size_t{1} << level_) - 1)];
#pragma GCC unroll 8
      for (std::size_t j = 0; j < 4 * tile_vectors; ++j)
        cubics[j / 4][j % 4] =
            hn::MulAdd(splat(term.weight[k]), interpolated(term, tile, j % 4, j / 4), cubics[j / 4][j % 4]);
    }
    Vector<Real> top = largest_size_of(cubics[0]);
#pragma GCC unroll 4
    for (std::size_t v = 1; v < tile_vectors; ++v) top = hn::Max(top, largest_size_of(cubics[v]));
    return largest_lane<Real>(top);
  }

  /// Of a cubic, from s = -1/2 to 1/2: at an end, or where its slope is zero.
  static HWY_INLINE Vector<Real> largest_size_of(const Vector<Real> (&c)[4]) {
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

  const std::vector<Band<Real>>& bands_;
  Tiles<Real>& tiles_;
  Real share_;
  Real allowed_;
  BankWindow window_;

  std::vector<Term> terms_;  ///< The present system's modes, the leading ones first.
  std::size_t leading_ = 0;
  Four rest_{};
  int level_ = 0;

  std::vector<Guesses> guesses_;  ///< [quad]
  std::vector<Real> stretches_;   ///< Lists, as the numbers that vectors hold.
  std::vector<Real> blocks_;
  std::vector<Visit> visits_;
  std::vector<std::size_t> looks_;  ///< Each is a visit and an output.
};

}  // namespace eccentra::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
