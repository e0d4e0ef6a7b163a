// The histories of one system's own modes, for a system with many. Its outputs visit much the same blocks, so
// each mode is interpolated there only once.

#if defined(ECCENTRA_MODE_ROWS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef ECCENTRA_MODE_ROWS_INL
#undef ECCENTRA_MODE_ROWS_INL
#else
#define ECCENTRA_MODE_ROWS_INL
#endif

#include <algorithm>
#include <span>
#include <vector>

#include "kernels/elastic/bank/bank_memory.hpp"
#include "kernels/elastic/bank/bank_modes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace eccentra::HWY_NAMESPACE {

template <class Real, std::size_t Powers>
class ModeRows {
 public:
  struct Rows {
    Lanes<Real> of[Powers][tile_rows<Real>];
  };

  /// Every mode in one tile. It lasts until the next call of at().
  struct Entry {
    Rows* modes;
    char* known;
    int level;
    std::size_t tile;
  };

  /// @param room  For the bank's tiles, and for some entries.
  ModeRows(const std::vector<Band<Real>>& bands, std::size_t modes, std::span<std::byte> room)
      : modes_(modes),
        most_entries_(std::max<std::size_t>(room.size() / 8 / (modes * sizeof(Rows)), 1)),
        rows_(BankMemory::as<Rows>(room).first(most_entries_ * modes)),
        tiles_(bands, BankMemory::as<Tile<Real, Powers>>(room.subspan(rows_.size_bytes()))),
        known_(rows_.size()) {}

  /// Call when the bands have gone through another window.
  void reset(std::size_t blocks) {
    forget();
    tiles_.reset(blocks);
    places_.resize(blocks << (deepest_bank_level<Real> + 1));
    blocks_ = blocks;
  }

  /// Call when the modes change.
  void forget() {
    for (const std::size_t place : used_) places_[place] = 0;
    used_.clear();
  }

  HWY_INLINE Entry at(int level, std::size_t tile) {
    const std::size_t place = (blocks_ << level) + tile;
    if (HWY_UNLIKELY(places_[place] == 0)) {
      if (used_.size() == most_entries_) forget();
      std::fill_n(&known_[used_.size() * modes_], modes_, 0);
      used_.push_back(place);
      places_[place] = static_cast<std::uint32_t>(used_.size());
    }
    const std::size_t first = (places_[place] - 1) * modes_;
    return {&rows_[first], &known_[first], level, tile};
  }

  HWY_INLINE const Rows& of(const Entry& entry, std::size_t mode, const Term<Real>& term) {
    Rows& rows = entry.modes[mode];
    if (HWY_LIKELY(entry.known[mode] != 0)) return rows;
    entry.known[mode] = 1;
    const Lanes<Real>* first = tiles_.find(tiles_.finder(term.band, term.cell, entry.level), entry.tile);
#pragma GCC unroll 4
    for (std::size_t power = 0; power < Powers; ++power)
      for (std::size_t r = 0; r < tile_rows<Real>; ++r)
        store(term.interpolated(first + r, power), rows.of[power][r]);
    return rows;
  }

 private:
  std::size_t modes_;
  std::size_t most_entries_;
  std::span<Rows> rows_;  ///< [entry][mode]
  Tiles<Real, Powers> tiles_;
  std::vector<char> known_;
  std::size_t blocks_ = 0;
  std::vector<std::uint32_t> places_;  ///< Of each tile of each level: its entry, from 1.
  std::vector<std::size_t> used_;      ///< The place of each entry.
};

/// Far more blocks are sampled than are searched, so their middles are kept apart.
template <class Real>
struct TallRows {
  TallRows(const std::vector<Band<Real>>& bands, std::size_t modes, std::span<std::byte> room)
      : middles(bands, modes, room.first(room.size() / 128 * 64)),
        cubics(bands, modes, room.subspan(room.size() / 128 * 64)) {}

  ModeRows<Real, 1> middles;
  ModeRows<Real, 4> cubics;
};

}  // namespace eccentra::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
