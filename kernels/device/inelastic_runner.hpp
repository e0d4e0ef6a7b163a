#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "kernels/device/device.hpp"
#include "kernels/device/packed_floors.hpp"
#include "kernels/device/usage.hpp"
#include "kernels/device/working_stream.hpp"

namespace eccentra {

/// Runs yielding floors on one stream of a device. One thread at a time may use it.
class InelasticRunner {
 public:
  /// The arguments are those of BatchRunner.
  InelasticRunner(std::shared_ptr<Device> device, std::size_t memory, double launch_steps, UsageMeter& meter);

  /// Moves each group on by at most so many steps. If memory runs out, it goes on in smaller batches, and
  /// stays with those.
  /// @param groups  In the order of PackedFloors::groups().
  /// @throws RunError if even one group does not fit, or the device fails. Each group's floors still agree
  /// with its progress.
  void run(std::span<const FloorGroup> groups, std::size_t most_steps);

 private:
  /// How many of the first groups make one batch; at least one.
  std::size_t batch_size(std::span<const FloorGroup> groups) const;

  void run_batch(std::span<const FloorGroup> groups, std::size_t most_steps);
  void send_table_and_grounds(std::span<const FloorGroup> groups);
  void launch_in_parts(std::span<const FloorGroup> groups, std::size_t most_steps);

  WorkingStream stream_;
  std::size_t memory_;
  double launch_steps_;
  UsageMeter& meter_;
  std::size_t most_groups_ = SIZE_MAX;
  std::vector<std::byte> floors_;  ///< The host's copy of a batch, as [group][field][lane].
};

}  // namespace eccentra
