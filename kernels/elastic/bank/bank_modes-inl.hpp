// One system's modes as a bank gives them, weighted for four outputs at a time.

#if defined(ECCENTRA_BANK_MODES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ECCENTRA_BANK_MODES_INL
#undef ECCENTRA_BANK_MODES_INL
#else
#define ECCENTRA_BANK_MODES_INL
#endif

#include <algorithm>
#include <array>
#include <vector>

#include "kernels/elastic/bank/four-inl.hpp"
#include "kernels/elastic/bank/tiles-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace eccentra::HWY_NAMESPACE {

template <class Real>
struct Term {
  Four<Real> weight;
  Four<Real> size;  ///< Of the weight.
  Four<Real> lagrange[order<Real> / 4];
  Real offset;
  std::uint32_t cell;
  std::uint32_t band;
  std::uint32_t mode;  ///< Among the system's.
  const CellSizes<Real>* sizes;
  const Real* envelope;
  const Real* bounds;
  typename Tiles<Real>::Finder tiles;

  HWY_INLINE void set_lagrange() {
    constexpr int count = order<Real>;
    const auto each = [](int first, auto number) HWY_ATTR {
      return Four<Real>{number(first), number(first + 1), number(first + 2), number(first + 3)};
    };
#pragma GCC unroll 2
    for (int first = 0; first < count; first += 4) {
      Four<Real> product{1, 1, 1, 1};
      Four<Real> divisor = product;
#pragma GCC unroll 8
      for (int shift = 1; shift < count; ++shift) {
        product *= offset - each(first, [=](int i) {
                     return static_cast<Real>((i + shift) % count + 1) - Real{count} / 2;
                   });
        divisor *= each(first, [=](int i) { return static_cast<Real>(i - (i + shift) % count); });
      }
      lagrange[first / 4] = product * (1 / divisor);
    }
  }

  /// One power's coefficients in one row of a tile.
  /// @param row  Where the cell's first oscillator has those of power 0.
  HWY_INLINE Vector<Real> interpolated(const Lanes<Real>* row, std::size_t power) const {
    row += power * band_oscillators * tile_rows<Real>;
    Vector<Real> sum = hn::Mul(splat<Real>(lagrange[0][0]), load(*row));
#pragma GCC unroll 8
    for (std::size_t i = 1; i < order<Real>; ++i)
      sum = hn::MulAdd(splat<Real>(lagrange[i / 4][i % 4]), load(row[i * tile_rows<Real>]), sum);
    return sum;
  }
};

/// Of CellSizes over a system's modes, each times the size of its weight.
template <class Real>
struct SizeSums {
  Four<Real> amplitude{};
  Four<Real> error{};
  Four<Real> roughness{};
  Four<Real> sag{};
  Four<Real> margin{};
  Four<Real> last_amplitude{};

  HWY_INLINE void add(const Term<Real>& term) {
    amplitude += term.size * term.sizes->amplitude;
    error += term.size * term.sizes->error;
    roughness += term.size * term.sizes->roughness;
    sag += term.size * term.sizes->sag;
    margin += term.size * term.sizes->margin;
    last_amplitude += term.size * term.sizes->last_amplitude;
  }

  /// For intervals of half the length.
  HWY_INLINE void halve() {
    roughness /= 16;
    sag /= 4;
  }
};

/// @tparam Modes  0 if the compiler is not to know. Otherwise every mode leads.
template <class Real, std::size_t Modes>
class BankModes {
 public:
  explicit BankModes(std::size_t modes) {
    if constexpr (Modes == 0) {
      terms_.resize(modes);
      leading_.resize(modes);
    }
  }

  std::size_t size() const { return terms_.size(); }
  const Term<Real>& operator[](std::size_t m) const { return terms_[m]; }

  /// The modes that matter, and the most that the rest can add to each output.
  std::size_t leaders() const { return Modes > 0 ? Modes : leaders_; }
  const Term<Real>& leader(std::size_t i) const { return Modes > 0 ? terms_[i] : *leading_[i]; }
  HWY_INLINE Four<Real> rest() const { return Modes > 0 ? Four<Real>{} : rest_; }

  HWY_INLINE void place(const ModePlace* places, const std::vector<Band<Real>>& bands) {
    for (std::size_t m = 0; m < size(); ++m) {
      Term<Real>& term = terms_[m];
      const Band<Real>& band = bands[places[m].band];
      term.mode = static_cast<std::uint32_t>(m);
      term.band = places[m].band;
      term.cell = places[m].cell;
      term.sizes = &band.sizes(term.cell);
      term.envelope = band.envelope(term.cell);
      term.bounds = band.bounds(term.cell);
      term.offset = static_cast<Real>(places[m].offset);
      term.set_lagrange();
    }
  }

  /// @param weights  [output][mode], for `outputs` of them or more. Spare outputs get none.
  HWY_INLINE SizeSums<Real> weigh(const double* weights, std::size_t outputs) {
    SizeSums<Real> sums;
    for (std::size_t m = 0; m < size(); ++m) {
      Term<Real>& term = terms_[m];
      const auto of = [&](std::size_t k) {
        return k < outputs ? static_cast<Real>(weights[k * size() + m]) : 0;
      };
      term.weight = Four<Real>{of(0), of(1), of(2), of(3)};
      term.size = larger<Real>(term.weight, -term.weight);
      sums.add(term);
    }
    if constexpr (Modes == 0) choose_leaders(sums.amplitude);
    return sums;
  }

  HWY_INLINE void set_level(Tiles<Real>& tiles, int level) {
    for (Term<Real>& term : terms_) term.tiles = tiles.finder(term.band, term.cell, level);
  }

 private:
  static constexpr Real leading_share = 0.001;  // of the sum of an output's modes

  HWY_INLINE void choose_leaders(Four<Real> amplitudes) {
    rest_ = Four<Real>{};
    leaders_ = 0;
    for (const Term<Real>& term : terms_) {
      const Four<Real> reach = term.size * term.sizes->amplitude;
      const bool minor = all_within<Real>(reach, leading_share * amplitudes);
      rest_ += reach * static_cast<Real>(minor);
      leading_[leaders_] = &term;
      leaders_ += minor ? 0 : 1;
    }
  }

  std::conditional_t<Modes == 0, std::vector<Term<Real>>, std::array<Term<Real>, Modes>> terms_{};
  std::vector<const Term<Real>*> leading_;
  std::size_t leaders_ = 0;
  Four<Real> rest_{};
};

}  // namespace eccentra::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
