#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <numeric>
#include <vector>

#include "kernels/ground/motion.hpp"
#include "kernels/inelastic/forecast.hpp"
#include "kernels/inelastic/system.hpp"

namespace eccentra {

/// The step and the precision of one pass over a motion.
struct Stepping {
  Sampling sampling;         ///< Which of the motion's grounds to use.
  std::size_t substeps = 1;  ///< In each of its steps.
  std::size_t thinning = 1;  ///< A power of two: a step spans so many of the ground's.
  bool wide = false;         ///< Double precision, not single.
  bool exact = false;        ///< Exact steps, even if the motion's settings name Newmark's.

  /// The step, in those of the ground.
  double step() const { return static_cast<double>(thinning) / static_cast<double>(substeps); }

  auto operator<=>(const Stepping&) const = default;
};

struct FloorProgress;

/// Some systems of a batch under one motion, at one step.
struct YieldingTask {
  const InelasticBatch* batch = nullptr;
  const Motion* motion = nullptr;
  Stepping stepping;
  std::vector<std::uint32_t> members;        ///< Indices into the batch's systems.
  std::vector<InelasticResponse> responses;  ///< One a member, filled in by the processor.
  /// Set while a processor has begun the task and not finished it. Dropping it starts the task again.
  std::shared_ptr<FloorProgress> progress;
  /// For each member, if the processor tells: the time after which no spring was near yield, and nothing was
  /// near its peak [s].
  std::vector<double> calm_from;
  std::vector<Forecast>
      forecasts;  ///< For each member, or none. A processor that heeds them tells `calm_from`.

  bool is_exact() const { return stepping.exact || motion->settings().method != Method::newmark; }
  Forecast forecast(std::size_t member) const { return forecasts.empty() ? Forecast{} : forecasts[member]; }
  const InelasticSystem& system(std::size_t member) const { return batch->systems[members[member]]; }
  /// If it did not, the member's response is wrong, and the pass is taken again.
  bool forecast_came_true(std::size_t member) const {
    return calm_from.empty() ||
           forecast(member).came_true(system(member), responses[member], calm_from[member]);
  }
};

/// The task of a whole batch.
inline YieldingTask task_of_all(const InelasticBatch& batch, const Motion& motion, const Stepping& stepping) {
  const std::size_t count = batch.systems.size();
  YieldingTask task{&batch, &motion, stepping, std::vector<std::uint32_t>(count),
                    std::vector<InelasticResponse>(count)};
  std::iota(task.members.begin(), task.members.end(), 0);
  return task;
}

}  // namespace eccentra
