#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "kernels/device/device.hpp"
#include "kernels/inelastic/task.hpp"

namespace eccentra {

/// The members of a task that one work group takes.
struct FloorGroup {
  InelasticTask* task = nullptr;
  std::size_t first = 0;
  std::size_t count = 0;
};

std::vector<FloorGroup> groups_of(InelasticTask& task);

/// Runs yielding floors on one stream of a device, which it opens when first used. One thread at a time may
/// use it.
class InelasticRunner {
 public:
  /// The arguments are those of BatchRunner.
  InelasticRunner(std::shared_ptr<Device> device, std::size_t memory, double launch_steps);

  /// How many of the first groups make one batch: at least one and at most `most`.
  std::size_t batch_size(std::span<const FloorGroup> groups, std::size_t most) const;

  /// Fills in the groups' tasks. If memory runs out, it goes on in smaller batches, and stays with those.
  /// @throws RunError if even one group does not fit, or the device fails.
  void run(std::span<const FloorGroup> groups);

 private:
  template <class Real>
  void run_batch(std::span<const FloorGroup> groups);

  std::size_t steps_per_launch(std::span<const FloorGroup> groups) const;
  void send(DeviceBuffer buffer, std::span<const std::byte> bytes);

  std::shared_ptr<Device> device_;
  std::unique_ptr<DeviceStream> stream_;
  std::size_t memory_;
  double launch_steps_;
  std::size_t most_groups_ = SIZE_MAX;
};

}  // namespace eccentra
