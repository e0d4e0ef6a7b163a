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

#include "kernels/elastic/bank/band-inl.hpp"
#include "kernels/elastic/bank/transpose-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace eccentra::HWY_NAMESPACE {

inline constexpr std::size_t tile_intervals = block_steps;
template <class Real>
constexpr std::size_t tile_rows = tile_intervals / lanes<Real>;

/// A band over some intervals of time. In each, q is the cubic that has its values and slopes at both ends,
/// in powers of s, which goes from -1/2 to 1/2. A block is one tile at level 0, two at level 1, and so on.
/// @tparam Powers  4, or 1 for the middles alone.
template <class Real, std::size_t Powers = 4>
struct Tile {
  Lanes<Real> of[Powers][band_oscillators][tile_rows<Real>];  ///< [power][oscillator][row]
  char gap[(Powers > 1 ? 5 : 1) *
           64];  ///< Or the same rows of all tiles would compete for the same sets of a cache.
};

template <class Real, std::size_t Powers = 4>
class Tiles {
 public:
  using Tile = HWY_NAMESPACE::Tile<Real, Powers>;

  /// Finds one cell's rows at one level.
  struct Finder {
    std::uint16_t* places;  ///< [tile], in the room; 0 if it is not made.
    const std::byte* rows;  ///< Where they would be in the room's first tile.
    std::uint32_t band;
    int level;
  };

  /// When the room is full, every tile is dropped.
  Tiles(const std::vector<Band<Real>>& bands, std::span<Tile> room) : bands_(bands), room_(room) {}

  /// Call when the bands have gone through another window. Every Finder is then void.
  void reset(std::size_t blocks) {
    blocks_ = blocks;
    for (std::vector<std::uint16_t>& places : places_) places.clear();
    used_ = 1;
  }

  HWY_INLINE Finder finder(std::size_t band, std::size_t cell, int level) {
    std::vector<std::uint16_t>& places = places_[static_cast<std::size_t>(level)];
    if (HWY_UNLIKELY(places.empty())) places.resize(bands_.size() * blocks_ << level);
    return {&places[band * blocks_ << level], reinterpret_cast<const std::byte*>(room_.front().of[0][cell]),
            static_cast<std::uint32_t>(band), level};
  }

  /// The first row of the cell's first oscillator in a tile. It lasts until the next call.
  HWY_INLINE const Lanes<Real>* find(const Finder& finder, std::size_t tile) {
    if (HWY_UNLIKELY(finder.places[tile] == 0)) make_block(finder, tile >> finder.level);
    return reinterpret_cast<const Lanes<Real>*>(finder.rows + finder.places[tile] * sizeof(Tile));
  }

 private:
  HWY_NOINLINE void make_block(const Finder& finder, std::size_t block) {
    const int level = finder.level;
    const std::size_t count = std::size_t{1} << level;
    if (used_ + count > room_.size()) {
      for (std::vector<std::uint16_t>& places : places_) std::fill(places.begin(), places.end(), 0);
      used_ = 1;
    }

    const Band<Real>& band = bands_[finder.band];
    const Real length = 1 / static_cast<Real>(1 << level);
    std::array<States<Real>, band_vectors<Real>> state;
    std::copy_n(band.start_of(block), state.size(), state.begin());
    for (std::size_t part = 0; part < count; ++part) {
      const Real* ground = band.samples(block);
      Real divided[tile_intervals + 1];
      for (std::size_t j = 0; level > 0 && j <= tile_intervals; ++j) {
        const std::size_t point = part * tile_intervals + j;
        const Real* ends = ground + (point >> level);
        divided[j] = ends[0] + (ends[1] - ends[0]) *
                                   (length * static_cast<Real>(static_cast<int>(point & (count - 1))));
      }
      finder.places[block * count + part] = static_cast<std::uint16_t>(used_);
      fill(band.stepper(), level, length, level > 0 ? divided : ground, state.data(), room_[used_++]);
    }
  }

  /// Moves `state` on by a tile.
  static HWY_INLINE void fill(const BandStepper<Real>& stepper, int level, Real length, const Real* ground,
                              States<Real>* state, Tile& tile) {
    constexpr std::size_t together = std::min<std::size_t>(band_vectors<Real>, 2);  // to hide latency
    constexpr std::size_t share = sizeof tile.of / tile_intervals;
    for (std::size_t first = 0; first < band_vectors<Real>; first += together) {
      const StepOperator<Lanes<Real>>* steps = stepper.steps(level) + first;
      Lanes<Real> cubics[together][Powers][tile_intervals];
      Pair<Real> x[together];
      Vector<Real> angle[together];
#pragma GCC unroll 2
      for (std::size_t v = 0; v < together; ++v) {
        x[v] = load(state[first + v]);
        angle[v] = hn::Mul(stepper.frequencies().get(first + v), splat(length));
      }
      for (std::size_t j = 0; j < tile_intervals; ++j) {
#pragma GCC unroll 8
        for (std::size_t line = 0; line < share; line += 64)
          __builtin_prefetch(reinterpret_cast<char*>(&tile) + j * share + line);
#pragma GCC unroll 2
        for (std::size_t v = 0; v < together; ++v) {
          const Pair<Real> next = stepped(x[v], steps[v], ground[j], ground[j + 1]);
          const Vector<Real> rise = hn::Sub(next.q, x[v].q);
          const Vector<Real> square = hn::Mul(hn::Mul(splat<Real>(0.5), angle[v]), hn::Sub(next.p, x[v].p));
          const Vector<Real> cube = hn::MulSub(angle[v], hn::Add(next.p, x[v].p), hn::Add(rise, rise));
          store(hn::NegMulAdd(splat<Real>(0.25), square, hn::MulAdd(splat<Real>(0.5), rise, x[v].q)),
                cubics[v][0][j]);
          if constexpr (Powers > 1) {
            store(hn::NegMulAdd(splat<Real>(0.25), cube, rise), cubics[v][1][j]);
            store(square, cubics[v][2][j]);
            store(cube, cubics[v][3][j]);
          }
          x[v] = next;
        }
      }
#pragma GCC unroll 2
      for (std::size_t v = 0; v < together; ++v) {
        store(x[v], state[first + v]);
        for (std::size_t power = 0; power < Powers; ++power)
          transpose<Real, tile_intervals>(cubics[v][power], tile.of[power][(first + v) * lanes<Real>][0].lane,
                                          tile_intervals);
      }
    }
  }

  const std::vector<Band<Real>>& bands_;
  std::span<Tile> room_;
  std::size_t blocks_ = 0;
  std::size_t used_ = 1;
  std::array<std::vector<std::uint16_t>, deepest_bank_level<Real> + 1> places_;  ///< [level][band][tile]
};

}  // namespace eccentra::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
