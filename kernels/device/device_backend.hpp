#pragma once

#include <cstddef>
#include <deque>
#include <memory>
#include <mutex>
#include <span>
#include <string>
#include <vector>

#include "kernels/backend.hpp"
#include "kernels/device/batch_runner.hpp"
#include "kernels/device/inelastic_runner.hpp"

namespace eccentra {

/// Shares tasks among one or more devices. A GPU has two streams, so that one transfers while the other
/// computes.
class DeviceBackend final : public Backend {
 public:
  /// By this many system-steps a compute unit, a launch takes milliseconds on a GPU, and stays far below a
  /// display watchdog's two seconds where double precision is 64 times slower.
  static constexpr double default_launch_steps = 1 << 24;

  explicit DeviceBackend(const std::vector<std::shared_ptr<Device>>& devices,
                         double launch_steps = default_launch_steps);

  std::string description() const override { return description_; }
  std::size_t appetite() const override { return appetite_; }

  /// If a device lacks double precision, tasks that need it go to the CPU.
  void solve(std::span<Task> tasks) override;
  void integrate(std::span<InelasticTask> tasks) override;

  /// Of all its devices together, since it was made.
  DeviceUsage usage() const;

 private:
  struct Lane {
    BatchRunner runner;
    InelasticRunner inelastic_runner;
    std::mutex mutex;

    Lane(const std::shared_ptr<Device>& device, std::size_t memory, double launch_steps, UsageMeter& meter)
        : runner(device, memory, launch_steps, meter), inelastic_runner(device, memory, launch_steps) {}
  };

  template <class Part, class Runner>
  void share_out(std::span<const Part> parts, Runner Lane::*runner);

  std::deque<UsageMeter> meters_;  ///< One a device.
  std::deque<Lane> lanes_;
  std::string description_;
  std::size_t appetite_ = 0;
  bool has_double_ = true;
};

}  // namespace eccentra
