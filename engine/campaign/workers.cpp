#include "engine/campaign/workers.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <thread>

#include "engine/campaign/feeder.hpp"

namespace eccentra {
namespace {

// For a back end that wants large calls and does not say how many at once.
constexpr std::size_t most_unasked_feeders = 4;

std::size_t feeders_for(const Workers& workers, std::size_t queues) {
  // One more than the queues prepares its call while they are all busy.
  if (queues > 0) return queues + 1;
  return workers.processor->full_load() > 1 ? std::min(workers.threads, most_unasked_feeders)
                                            : workers.threads;
}

/// Keeps the first exception of many threads.
class FirstFailure {
 public:
  template <class Work>
  void guard(const Work& work) {
    try {
      work();
    } catch (...) {
      if (!happened.exchange(true)) exception_ = std::current_exception();
    }
  }

  /// For when those threads have ended.
  void rethrow() const {
    if (exception_) std::rethrow_exception(exception_);
  }

  std::atomic<bool> happened = false;

 private:
  std::exception_ptr exception_;
};

void run_feeders(BlockExchange& exchange, const Campaign& campaign, const BlockPlan& plan,
                 const Workers& workers, std::size_t queues) {
  BlockSupplies supplies(campaign, plan, workers);
  const std::size_t feeders = feeders_for(workers, queues);

  // Threads that have no feeder of their own help them all to prepare, check and store.
  const std::size_t seats = std::min(
      workers.threads, tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism));
  tbb::task_arena helpers(static_cast<int>(seats), static_cast<unsigned>(std::min(feeders, seats)));
  const Feeder::ForEach for_each = [&](std::size_t count, const std::function<void(std::size_t)>& work) {
    FirstFailure failure;  // one block's fault does not keep the others from being stored
    const auto guarded = [&](std::size_t i) { failure.guard([&] { work(i); }); };
    if (count > 1 && feeders < seats) {
      helpers.execute([&] { tbb::parallel_for(std::size_t{0}, count, guarded); });
    } else {
      for (std::size_t i = 0; i < count; ++i) guarded(i);
    }
    failure.rethrow();
  };
  const std::size_t width = std::clamp<std::size_t>(divide_up(workers.threads, feeders), 1, 16);

  FirstFailure failure;
  const auto feed = [&] {
    failure.guard([&] {
      Feeder(exchange, plan, supplies, *workers.processor, for_each, width, queues).run(failure.happened);
    });
  };
  {
    std::vector<std::jthread> threads;
    failure.guard([&] {
      for (std::size_t started = 1; started < feeders; ++started) threads.emplace_back(feed);
    });
    feed();
  }
  failure.rethrow();
}

}  // namespace

void work_through(BlockExchange& exchange, const Campaign& campaign, const BlockPlan& plan,
                  const Workers& workers) {
  for (std::size_t queues = SIZE_MAX; queues != workers.processor->queues();) {
    queues = workers.processor->queues();
    run_feeders(exchange, campaign, plan, workers, queues);
  }
}

}  // namespace eccentra
