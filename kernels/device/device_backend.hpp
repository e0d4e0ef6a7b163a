#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "kernels/backend.hpp"
#include "kernels/device/lanes.hpp"

namespace eccentra {

/// Solves tasks on one or more devices. A call takes one queue, or several if it is enough to fill each.
class DeviceBackend final : public Backend {
 public:
  /// By this many system-steps a compute unit, a launch takes milliseconds on a GPU, and stays far below a
  /// display watchdog's two seconds where double precision is 64 times slower.
  static constexpr double default_launch_steps = 1 << 24;

  /// @param warn  Hears, from any thread, of a device that fails while others remain to do its work.
  explicit DeviceBackend(const std::vector<std::shared_ptr<Device>>& devices,
                         double launch_steps = default_launch_steps, Warn warn = {});

  std::string description() const override { return description_; }
  std::size_t appetite() const override { return 2 * units_ * elastic_threads_filling_a_unit; }
  std::size_t queues() const override { return lanes_.size(); }

  /// If a device lacks double precision, tasks that need it go to the CPU.
  void solve(std::span<Task> tasks) override;
  void integrate(std::span<InelasticTask> tasks) override { step_floors(tasks, true); }
  void advance(std::span<InelasticTask> tasks) override { step_floors(tasks, false); }

  /// Of all its devices together, since it was made.
  DeviceUsage usage() const { return lanes_.usage(); }

 private:
  void step_floors(std::span<InelasticTask> tasks, bool to_the_end);

  template <class Part, class Run>
  void share_out(std::span<const Part> parts, std::size_t load, const Run& run);

  Lanes lanes_;
  std::string description_;
  std::size_t units_ = 1;  ///< Of the largest device.
  bool has_double_ = true;
};

}  // namespace eccentra
