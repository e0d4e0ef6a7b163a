#pragma once

#include <algorithm>
#include <cstddef>
#include <span>

#include "kernels/device/device_queue.hpp"
#include "kernels/device/source/layout.h"
#include "support/mention.hpp"

namespace eccentra {

/// Takes work groups through a queue, in batches that fit its memory and launches that are short. A Group has
/// a `count` of systems, the `steps` that they are to take, and a step_cost() in plain elastic steps.
template <class Group>
class Runner {
 public:
  using Groups = std::span<const Group>;

  explicit Runner(DeviceQueue& queue) : queue_(queue) {}
  virtual ~Runner() = default;

  /// If memory runs out, it goes on in smaller batches, and stays with those.
  /// @param left  Loses each group that is done, so that any runner can take up the rest after a failure.
  /// @throws RunError if even one group does not fit, or the device fails.
  void run(Groups& left) {
    while (!left.empty()) {
      const Groups batch = left.first(batch_size(left.first(std::min(left.size(), most_groups_))));
      try {
        run_batch(batch);
        left = left.subspan(batch.size());
      } catch (const DeviceMemoryError& error) {
        const std::size_t held = groups_allocated(batch);
        const std::size_t rows = queue_.resident.limit();
        queue_.close(held == 1 ? 0 : std::min(rows, queue_.resident.capacity()) / 2);
        if (most_groups_ == 1 && rows == 0)
          throw RunError(queue_.info().id + " has no memory for even the smallest batch (" + error.what() +
                         "); close other programs that use it, or use " + mention::setting("backend", "cpu"));
        most_groups_ = std::max<std::size_t>(held / 2, 1);
      } catch (...) {
        queue_.close(queue_.resident.limit());
        throw;
      }
    }
  }

 protected:
  /// A launch takes as long as its slowest group, or as all of them shared among the units if that is longer.
  std::size_t steps_per_launch(DeviceKernel kernel, Groups batch, std::size_t from) const {
    constexpr double groups_filling_a_unit = 8;
    double slowest = 0;
    double total = 0;
    for (const Group& group : batch) {
      const double cost = group.steps > from ? group.step_cost(kernel) : 0;
      slowest = std::max(slowest, cost);
      total += cost;
    }
    const double load =
        std::max(slowest * groups_filling_a_unit, total / static_cast<double>(queue_.info().compute_units));
    return static_cast<std::size_t>(std::clamp(queue_.launch_steps / (load * ECC_LANES), 1.0, 0x1p32));
  }

  /// @param fill  The systems that fill the device.
  void count_launch(Groups batch, std::size_t from, std::size_t to, std::size_t fill) {
    std::size_t system_steps = 0;
    std::size_t systems = 0;
    for (const Group& group : batch) {
      if (group.steps <= from) continue;
      system_steps += group.count * (std::min(to, group.steps) - from);
      systems += group.count;
    }
    queue_.meter.count_launch(static_cast<double>(system_steps), systems >= fill);
  }

  DeviceQueue& queue_;
  std::size_t most_groups_ = SIZE_MAX;

 private:
  /// How many of the first groups make one batch; at least one.
  virtual std::size_t batch_size(Groups groups) const = 0;
  virtual std::size_t groups_allocated(Groups batch) const { return batch.size(); }
  virtual void run_batch(Groups batch) = 0;
};

}  // namespace eccentra
