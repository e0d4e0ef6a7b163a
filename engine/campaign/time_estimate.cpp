#include <chrono>

#include "engine/campaign/block_solver.hpp"
#include "engine/campaign/workers.hpp"
#include "kernels/cpu/cpu_backend.hpp"

namespace eccentra {

double estimate_cpu_seconds(const Campaign& campaign, const BlockPlan& plan) {
  using Clock = std::chrono::steady_clock;
  constexpr std::size_t probes = 24;
  constexpr std::size_t most_blocks_costed = 100'000;
  constexpr std::chrono::seconds patience{1};
  CpuBackend backend;
  BlockSolver solver(campaign, backend);
  Clock::duration spent{};
  double sampled_cost = 0;
  const Clock::time_point begun = Clock::now();
  for (std::size_t probe = 0; probe < probes && (probe == 0 || Clock::now() - begun < patience); ++probe) {
    const std::size_t place =
        (2 * (probe * 7 % probes) + 1) * plan.size() / (2 * probes);  // scattered evenly
    Block block = plan.at(place);
    for (std::size_t next = place + 1; block.spectrum; ++next) block = plan.at(next);
    const Block warm_up{block.record, false, block.first, 1};
    solver.solve(std::span(&warm_up, 1));
    const Clock::time_point start = Clock::now();
    solver.solve(std::span(&block, 1));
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
