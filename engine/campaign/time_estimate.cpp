#include <chrono>

#include "engine/campaign/block_solver.hpp"
#include "engine/campaign/workers.hpp"
#include "kernels/cpu_processor.hpp"

namespace eccentra {

double estimate_cpu_seconds(const Campaign& campaign, const BlockPlan& plan, double patience) {
  using Clock = std::chrono::steady_clock;
  constexpr std::size_t probes = 24;
  constexpr std::size_t most_blocks_costed = 100'000;
  CpuProcessor processor;
  BlockSupplies supplies(campaign, plan, {&processor});
  Clock::duration spent{};
  double sampled_cost = 0;
  const Clock::time_point deadline =
      Clock::now() + std::chrono::duration_cast<Clock::duration>(std::chrono::duration<double>(patience));
  for (std::size_t probe = 0; probe < probes && (probe == 0 || Clock::now() < deadline); ++probe) {
    const std::size_t place =
        (2 * (probe * 7 % probes) + 1) * plan.size() / (2 * probes);  // scattered evenly
    Block block = plan.at(place);
    for (std::size_t next = place + 1; block.spectrum; ++next) block = plan.at(next);
    block.records = 1;
    // What a run does once for many blocks is left out of the time.
    const auto record = supplies.records.get(block.record, campaign, block.record);
    supplies.parts.get(block.part, campaign, block);
    const Clock::time_point start = Clock::now();
    PeakBuffers buffers;
    BlockSolver solver(supplies, buffers, block);
    solver.first_tasks().finish(processor);
    solver.finish();
    spent += Clock::now() - start;
    sampled_cost += static_cast<double>(plan.cost(block));
  }
  double total_cost = 0;
  const std::size_t stride =
      plan.size() / most_blocks_costed | 1;  // odd, so as not to keep step with the grid
  for (std::size_t index = 0; index < plan.size(); index += stride)
    total_cost += static_cast<double>(stride * plan.cost(plan.at(index)));
  return std::chrono::duration<double>(spent).count() * total_cost / sampled_cost;
}

}  // namespace eccentra
