#pragma once

#include <cstddef>
#include <map>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "engine/campaign/block_plan.hpp"
#include "engine/campaign/campaign.hpp"
#include "kernels/backend.hpp"

namespace eccentra {

/// Turns blocks into their values. It holds only the records that are in use. Safe to share among threads.
class BlockSolver {
 public:
  BlockSolver(const Campaign& campaign, Backend& backend);

  /// One result a block, with its index left for the caller to set.
  std::vector<BlockResult> solve(std::span<const Block> blocks);

 private:
  struct LoadedRecord;

  std::shared_ptr<LoadedRecord> loaded(std::size_t record);
  BlockResult solve_spectrum(const Block& block, const Record& record) const;
  void add_yielding(std::span<const Workload> workloads,
                    std::span<const std::shared_ptr<LoadedRecord>> records,
                    std::span<BlockResult> results) const;

  const Campaign& campaign_;
  Backend& backend_;
  std::vector<std::size_t> kept_outputs_;
  std::mutex mutex_;
  std::map<std::size_t, std::weak_ptr<LoadedRecord>> in_use_;
  std::shared_ptr<LoadedRecord> latest_;  ///< The next block most likely needs it too.
};

}  // namespace eccentra
