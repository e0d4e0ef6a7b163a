#pragma once

#include <cstddef>
#include <vector>

#include "engine/campaign/block_plan.hpp"
#include "engine/campaign/campaign.hpp"
#include "kernels/backend.hpp"

namespace eccentra {

/// Where workers get blocks and leave results. Both members may be called from several threads at once.
class BlockExchange {
 public:
  virtual ~BlockExchange() = default;

  /// The next blocks: at least one and about `systems` in all, or none if there is no more to do.
  virtual std::vector<std::size_t> take(std::size_t systems) = 0;

  virtual void deliver(std::vector<BlockResult> results) = 0;
};

/// What a process computes with.
struct Hardware {
  Backend* backend = nullptr;
  std::size_t threads = 1;
};

/// Solves blocks until the exchange has no more.
void work_through(BlockExchange& exchange, const Campaign& campaign, const BlockPlan& plan,
                  const Hardware& hardware);

/// How long a campaign would take on one CPU thread [s], scaled up from timing a small spread of it.
double estimate_cpu_seconds(const Campaign& campaign, const BlockPlan& plan);

}  // namespace eccentra
