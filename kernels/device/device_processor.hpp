#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "kernels/device/queue_pool.hpp"
#include "kernels/processor.hpp"

namespace eccentra {

/// Solves tasks on one or more devices. A call takes one queue, or several if it is enough to fill each.
class DeviceProcessor final : public Processor {
 public:
  /// By this many system-steps a compute unit, a launch takes milliseconds on a GPU, and stays far below a
  /// display watchdog's two seconds where double precision is 64 times slower.
  static constexpr double default_launch_steps = 1 << 24;

  /// @param warn  Hears, from any thread, of a device that fails while others remain to do its work.
  explicit DeviceProcessor(const std::vector<std::shared_ptr<Device>>& devices,
                           double launch_steps = default_launch_steps, Warn warn = {});

  std::string description() const override { return description_; }
  std::size_t full_load() const override { return 2 * units_ * elastic_threads_filling_a_unit; }
  std::size_t queues() const override { return pool_.size(); }

  /// If a device lacks double precision, tasks that need it go to the CPU.
  void compute(std::span<AnyTask> tasks, Until until) override;

  /// Of all its devices together, since it was made.
  DeviceUsage usage() const { return pool_.usage(); }

 private:
  template <class Group, class Kind>
  void share_out(const std::vector<Group>& groups, std::size_t load, Kind Runners::*runner);

  QueuePool pool_;
  std::string description_;
  std::size_t units_ = 1;  ///< Of the largest device.
  bool has_double_ = true;
};

}  // namespace eccentra
