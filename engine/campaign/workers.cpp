#include "engine/campaign/workers.hpp"

#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <chrono>
#include <utility>

#include "engine/campaign/block_solver.hpp"
#include "kernels/cpu/cpu_backend.hpp"

namespace eccentra {
namespace {

// A device's parcels are large, and a few threads are enough to prepare them.
constexpr std::size_t most_device_parcels = 4;

}  // namespace

void work_through(BlockExchange& exchange, const Campaign& campaign, const BlockPlan& plan,
                  const Hardware& hardware) {
  using Indices = std::vector<std::size_t>;
  using Parcel = std::vector<BlockResult>;
  BlockSolver solver(campaign, *hardware.backend);
  const std::size_t appetite = hardware.backend->appetite();

  const auto take = [&](tbb::flow_control& flow) {
    Indices indices = exchange.take(appetite);
    if (indices.empty()) flow.stop();
    return indices;
  };
  const auto solve = [&](const Indices& indices) {
    std::vector<Block> blocks;
    for (const std::size_t index : indices) blocks.push_back(plan.at(index));
    Parcel results = solver.solve(blocks);
    for (std::size_t i = 0; i < indices.size(); ++i) results[i].index = indices[i];
    return results;
  };
  const auto deliver = [&](Parcel results) { exchange.deliver(std::move(results)); };

  tbb::task_arena(static_cast<int>(hardware.threads)).execute([&] {
    tbb::parallel_pipeline(
        appetite > 1 ? most_device_parcels : 8 * hardware.threads,
        tbb::make_filter<void, Indices>(tbb::filter_mode::serial_in_order, take) &
            tbb::make_filter<Indices, Parcel>(tbb::filter_mode::parallel, solve) &
            tbb::make_filter<Parcel, void>(tbb::filter_mode::serial_out_of_order, deliver));
  });
}

double estimate_cpu_seconds(const Campaign& campaign, const BlockPlan& plan) {
  using Clock = std::chrono::steady_clock;
  constexpr std::size_t probes = 24;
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
  for (std::size_t index = 0; index < plan.size(); ++index)
    total_cost += static_cast<double>(plan.cost(plan.at(index)));
  return std::chrono::duration<double>(spent).count() * total_cost / sampled_cost;
}

}  // namespace eccentra
