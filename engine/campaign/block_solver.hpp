#pragma once

#include <algorithm>
#include <cstddef>
#include <deque>
#include <memory>
#include <vector>

#include "engine/campaign/block_order.hpp"
#include "engine/campaign/campaign.hpp"
#include "kernels/elastic/peaks.hpp"
#include "kernels/inelastic/convergence.hpp"
#include "support/bounded_cache.hpp"

namespace eccentra {

struct LoadedRecord {
  LoadedRecord(const Campaign& campaign, std::size_t record);
  std::size_t bytes() const;

  Components components;
  std::unique_ptr<Motion> motion;  ///< Of the horizontals.
};

/// The motion of a base that turns.
struct TurningMotion {
  TurningMotion(const Components& recorded, const BaseShaking& shaking, const SolverSettings& settings);
  std::size_t bytes() const { return motion->bytes(); }

  std::unique_ptr<Motion> motion;
};

/// The systems of one part of the grid, ready for any record.
struct PreparedPart {
  PreparedPart(const Campaign& campaign, const Block& block);
  std::size_t bytes() const { return size; }

  Work work;
  std::deque<PreparedSystems> batches;
  std::size_t size = 0;  ///< [bytes]
};

/// What the blocks of a campaign share. Safe to share among threads.
struct BlockSupplies {
  BlockSupplies(const Campaign& of, const BlockPlan& plan, const Workers& workers);

  const Campaign& campaign;
  WorkingSet held;
  BoundedCache<LoadedRecord> records;
  BoundedCache<TurningMotion, std::pair<std::size_t, BaseShaking>> bases;  ///< By record.
  BoundedCache<PreparedPart> parts;
};

/// Turns one block into its values, through as many rounds of tasks as its analyses need. One thread at a
/// time may use it.
class BlockSolver {
 public:
  BlockSolver(BlockSupplies& supplies, PeakBuffers& buffers, const Block& block);

  /// Each job's first round; nothing for a block that needs no processor.
  TaskList first_tasks();

  bool is_done() const { return std::ranges::none_of(jobs_, &Rounds::awaits_tasks); }

  /// Once it is done. The values' memory is from `buffers.peaks`; the index is left for the caller to set.
  BlockResult finish();

  /// Roughly what it holds, apart from its part and its records.
  std::size_t bytes() const;

  const PreparedPart* part() const { return part_.get(); }
  const std::vector<std::shared_ptr<const LoadedRecord>>& records() const { return records_; }

 private:
  /// For one of a work's batches or parts, under the last of `records_`.
  const Motion& motion_for(BlockSupplies& supplies, const std::vector<BaseShaking>& bases,
                           std::size_t position);
  std::vector<double> spectrum_under(const Record& record) const;
  std::vector<double> values_under(std::size_t record, std::size_t& promoted);

  const Campaign& campaign_;
  PeakBuffers& buffers_;
  Block block_;
  std::shared_ptr<const PreparedPart> part_;  ///< Null for a spectrum block, which needs no back end.
  std::vector<std::shared_ptr<const LoadedRecord>> records_;
  std::vector<std::shared_ptr<const TurningMotion>> bases_;
  std::deque<PeakTries> elastic_;                          ///< [record][batch]
  std::vector<std::unique_ptr<YieldingRounds>> yielding_;  ///< [record][part]
  std::vector<Rounds*> jobs_;                              ///< Both of those.
};

}  // namespace eccentra
