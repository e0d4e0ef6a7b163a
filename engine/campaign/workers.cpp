#include "engine/campaign/workers.hpp"

#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <utility>

#include "engine/campaign/block_solver.hpp"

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

  // A pipeline that an exception cancels never frees its waiting parcels, so a failed one is left to drain.
  std::atomic<bool> failed = false;
  std::exception_ptr failure;
  const auto unless_failed = [&](const auto& work) {
    try {
      if (!failed) work();
    } catch (...) {
      if (!failed.exchange(true)) failure = std::current_exception();
    }
  };

  const auto take = [&](tbb::flow_control& flow) {
    Indices indices;
    unless_failed([&] { indices = exchange.take(appetite); });
    if (indices.empty()) flow.stop();
    return indices;
  };
  const auto solve = [&](const Indices& indices) {
    Parcel results;
    unless_failed([&] {
      std::vector<Block> blocks;
      for (const std::size_t index : indices) blocks.push_back(plan.at(index));
      results = solver.solve(blocks);
      for (std::size_t i = 0; i < indices.size(); ++i) results[i].index = indices[i];
    });
    return results;
  };
  const auto deliver = [&](Parcel results) { unless_failed([&] { exchange.deliver(std::move(results)); }); };

  tbb::task_arena(static_cast<int>(hardware.threads)).execute([&] {
    tbb::parallel_pipeline(
        appetite > 1 ? most_device_parcels : 8 * hardware.threads,
        tbb::make_filter<void, Indices>(tbb::filter_mode::serial_in_order, take) &
            tbb::make_filter<Indices, Parcel>(tbb::filter_mode::parallel, solve) &
            tbb::make_filter<Parcel, void>(tbb::filter_mode::serial_out_of_order, deliver));
  });
  if (failure) std::rethrow_exception(failure);
}

}  // namespace eccentra
