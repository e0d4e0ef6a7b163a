#pragma once

// Yielding analyses outside a campaign, where a few records run side by side on the CPU.

#include <oneapi/tbb/task_group.h>

#include <span>
#include <utility>

#include "kernels/inelastic/cpu_integration.hpp"
#include "kernels/rounds.hpp"
#include "support/errors.hpp"
#include "support/interrupt.hpp"

namespace eccentra {

/// @throws RunError if the user has interrupted, or another record of a parallel loop has failed.
inline void check_records_go_on() {
  check_interrupt();
  if (tbb::is_current_task_group_canceling()) throw RunError("the analysis was stopped");
}

/// Works through a YieldingPasses or a CollapseSearch as compute_responses() does, but can be stopped between
/// tasks.
template <class YieldingJob>
YieldingJob finished_on_cpu(InelasticBatch batch, const Motion& motion) {
  YieldingJob job(std::move(batch), motion);
  TaskList first;
  job.begin_round(first);
  std::move(first).finish([](std::span<AnyTask> tasks) {
    for (AnyTask& task : tasks) {
      check_records_go_on();
      cpu_integrate(std::get<YieldingTask>(task));
    }
  });
  return job;
}

}  // namespace eccentra
