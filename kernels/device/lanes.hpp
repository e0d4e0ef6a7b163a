#pragma once

#include <condition_variable>
#include <cstddef>
#include <deque>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <vector>

#include "kernels/device/batch_runner.hpp"
#include "kernels/device/inelastic_runner.hpp"

namespace eccentra {

/// One queue of work on a device.
struct Lane {
  Lane(const std::shared_ptr<Device>& device, std::size_t memory, double launch_steps, UsageMeter& meter)
      : elastic(device, memory, launch_steps, meter), yielding(device, memory, launch_steps, meter) {}

  BatchRunner elastic;
  InelasticRunner yielding;
};

/// Lends the queues of some devices to threads. A GPU has two, so that one transfers while the other
/// computes.
class Lanes {
 public:
  /// @param warn  Hears of a device that fails while others remain. It may be empty.
  Lanes(const std::vector<std::shared_ptr<Device>>& devices, double launch_steps, Warn warn);

  std::size_t size() const { return lanes_.size(); }

  /// Does the work on the lane that has been free longest. If its device fails and is not the last, that
  /// device is used no more and the work is done again on another.
  void use(const std::function<void(Lane&)>& work);

  /// Of all the devices together.
  DeviceUsage usage() const;

 private:
  struct Seat {
    Lane* lane;
    std::size_t device;
  };

  Seat borrow();
  void give_back(Seat seat);

  /// @return Whether another device remains.
  bool give_up(std::size_t device, const std::exception& cause);

  std::deque<UsageMeter> meters_;  ///< One a device.
  std::deque<Lane> lanes_;
  Warn warn_;

  std::mutex mutex_;
  std::condition_variable freed_;
  std::deque<Seat> free_;
  std::vector<bool> sound_;  ///< [device]
};

}  // namespace eccentra
