// The histories of a bank, which are made only for the few blocks that a search visits.

#if defined(ECCENTRA_TILES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ECCENTRA_TILES_INL
#undef ECCENTRA_TILES_INL
#else
#define ECCENTRA_TILES_INL
#endif

#include <algorithm>
#include <cstdint>
#include <span>
#include <vector>

#include "kernels/cpu/band-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace eccentra::HWY_NAMESPACE {

inline constexpr std::size_t tile_intervals = block_steps;

/// A band over some intervals of time. In each, q is the cubic that has its values and slopes at both ends,
/// in powers of s, which goes from -1/2 to 1/2. A block is one tile at level 0, two at level 1, and so on.
template <class Real>
struct Tile {
  Lanes<Real> of[4][band_oscillators][tile_intervals / lanes<Real>];  ///< [power][oscillator][interval]
};

template <class Real>
class Tiles {
 public:
  /// When the room is full, every tile is dropped.
  Tiles(const std::vector<Band<Real>>& bands, std::span<Tile<Real>> room) : bands_(bands), room_(room) {}

  /// Call when the bands have gone through another window.
  void reset(std::size_t blocks) {
    blocks_ = blocks;
    places_.assign((deepest_bank_level<Real> + 1) * bands_.size() * blocks, 0);
    used_ = 1;
  }

  /// The tiles of a block, in order. They last until the next call.
  HWY_INLINE const Tile<Real>* of(std::size_t band, std::size_t block, int level) {
    const std::size_t index = (static_cast<std::size_t>(level) * bands_.size() + band) * blocks_ + block;
    if (HWY_UNLIKELY(places_[index] == 0)) make(band, block, level, index);
    return &room_[places_[index]];
  }

 private:
  struct Points {
    Real q[band_oscillators][tile_intervals + 1];
    Real slope[band_oscillators][tile_intervals + 1];
  };

  HWY_NOINLINE void make(std::size_t number, std::size_t block, int level, std::size_t index) {
    const std::size_t count = std::size_t{1} << level;
    if (used_ + count > room_.size()) reset(blocks_);
    places_[index] = static_cast<std::uint16_t>(used_);

    const Band<Real>& band = bands_[number];
    const Real* samples = band.samples(block);
    const Real length = 1 / static_cast<Real>(count);
    std::array<States<Real>, band_vectors<Real>> state;
    std::copy_n(band.start_of(block), state.size(), state.begin());
    for (std::size_t part = 0; part < count; ++part) {
      Real ground[tile_intervals + 1];
      for (std::size_t j = 0; j <= tile_intervals; ++j) {
        const std::size_t point = part * tile_intervals + j;
        const Real* ends = samples + (point >> level);
        ground[j] = ends[0] + (ends[1] - ends[0]) * (length * static_cast<Real>(point & (count - 1)));
      }
      Points points;
      for (std::size_t v = 0; v < band_vectors<Real>; ++v) {
        const Vector<Real> angle = hn::Mul(load(band.frequencies()[v]), splat(length));
        States<Real> found[tile_intervals + 1];
        Pair<Real> x = load(state[v]);
        for (std::size_t j = 0;; ++j) {
          store(Pair<Real>{x.q, hn::Mul(angle, x.p)}, found[j]);
          if (j == tile_intervals) break;
          x = stepped(x, band.steps(level)[v], ground[j], ground[j + 1]);
        }
        store(x, state[v]);
        for (std::size_t lane = 0; lane < lanes<Real>; ++lane) {
#pragma GCC unroll 17
          for (std::size_t j = 0; j <= tile_intervals; ++j) {
            points.q[v * lanes<Real> + lane][j] = found[j].q.lane[lane];
            points.slope[v * lanes<Real> + lane][j] = found[j].p.lane[lane];
          }
        }
      }
      fit_cubics(points, room_[used_++]);
    }
  }

  static HWY_INLINE void fit_cubics(const Points& points, Tile<Real>& tile) {
    const Tag<Real> tag;
    for (std::size_t n = 0; n < band_oscillators; ++n) {
      for (std::size_t v = 0; v < tile_intervals / lanes<Real>; ++v) {
        const Real* q = points.q[n] + v * lanes<Real>;
        const Real* slope = points.slope[n] + v * lanes<Real>;
        const Vector<Real> rise = hn::Sub(hn::LoadU(tag, q + 1), hn::LoadU(tag, q));
        const Vector<Real> square =
            hn::Mul(splat<Real>(0.5), hn::Sub(hn::LoadU(tag, slope + 1), hn::LoadU(tag, slope)));
        const Vector<Real> cube =
            hn::NegMulAdd(splat<Real>(2), rise, hn::Add(hn::LoadU(tag, slope + 1), hn::LoadU(tag, slope)));
        store(hn::NegMulAdd(splat<Real>(0.25), square, hn::MulAdd(splat<Real>(0.5), rise, hn::LoadU(tag, q))),
              tile.of[0][n][v]);
        store(hn::NegMulAdd(splat<Real>(0.25), cube, rise), tile.of[1][n][v]);
        store(square, tile.of[2][n][v]);
        store(cube, tile.of[3][n][v]);
      }
    }
  }

  const std::vector<Band<Real>>& bands_;
  std::span<Tile<Real>> room_;
  std::size_t blocks_ = 0;
  std::size_t used_ = 1;
  std::vector<std::uint16_t> places_;  ///< [level][band][block], in the room; 0 if not made.
};

}  // namespace eccentra::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
