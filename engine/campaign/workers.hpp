#pragma once

#include <cstddef>
#include <vector>

#include "engine/campaign/block_plan.hpp"
#include "engine/campaign/campaign.hpp"
#include "kernels/processor.hpp"

namespace eccentra {

/// Where workers get blocks and leave results. Both members may be called from several threads at once.
class BlockExchange {
 public:
  virtual ~BlockExchange() = default;

  /// The next blocks: from one to `most` of them, or none if there is no more to do.
  virtual std::vector<std::size_t> take(std::size_t most) = 0;

  /// Called by the thread that finished the block.
  virtual void deliver(const BlockResult& result) = 0;
};

/// What a process computes with.
struct Workers {
  Processor* processor = nullptr;
  std::size_t threads = 1;
};

/// Solves blocks until the exchange has no more. If it throws, every block that was finished has been
/// delivered.
void work_through(BlockExchange& exchange, const Campaign& campaign, const BlockPlan& plan,
                  const Workers& workers);

/// How long a campaign would take on one CPU thread [s], scaled up from timing a small spread of it.
/// @param patience  No further block is timed after this long [s].
double estimate_cpu_seconds(const Campaign& campaign, const BlockPlan& plan, double patience = 1);

}  // namespace eccentra
