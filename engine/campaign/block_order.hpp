#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "engine/campaign/block_plan.hpp"
#include "engine/campaign/workers.hpp"

namespace eccentra {

/// How much of a campaign a process holds at once: a window of records and a tile of the grid.
struct WorkingSet {
  static constexpr std::size_t record_bytes = 64'000'000;
  static constexpr std::size_t tile_bytes = 64'000'000;

  WorkingSet(const Campaign& campaign, const BlockPlan& plan, const Workers& workers);

  std::size_t window_samples = 0;
  std::size_t tile_parts = 1;
};

/// The order in which blocks are best solved. Each tile of the grid stays prepared while all the records of a
/// window pass it, longest first, so that a device's neighbouring systems end together.
class BlockOrder {
 public:
  BlockOrder(const BlockPlan& plan, const WorkingSet& held) : plan_(plan), held_(held) {}

  /// Every block's index once, and then nothing.
  std::optional<std::size_t> next();

 private:
  void open_window();
  std::size_t tile_end() const;

  const BlockPlan& plan_;
  WorkingSet held_;
  std::size_t rows_passed_ = 0;
  std::vector<std::size_t> window_;  ///< Its rows.
  std::size_t tile_ = 0;             ///< Its first column.
  std::size_t place_ = 0;            ///< In the window.
  std::size_t column_ = 0;
};

}  // namespace eccentra
