#pragma once

#include <condition_variable>
#include <cstddef>
#include <deque>
#include <exception>
#include <functional>
#include <memory>
#include <mutex>
#include <vector>

#include "kernels/device/elastic_runner.hpp"
#include "kernels/device/inelastic_runner.hpp"

namespace eccentra {

/// One queue, with what runs each kind of work on it.
struct Runners {
  Runners(std::size_t number, const std::shared_ptr<Device>& on, std::size_t memory, double launch_steps,
          UsageMeter& meter)
      : device(number), queue(on, memory, launch_steps, meter) {}

  std::size_t device;  ///< Its place in the pool.
  DeviceQueue queue;
  ElasticRunner elastic{queue};
  InelasticRunner yielding{queue};
};

/// Lends the queues of some devices to threads. A GPU has two, so that one transfers while the other
/// computes.
class QueuePool {
 public:
  /// @param warn  Hears of a device that fails while others remain. It may be empty.
  QueuePool(const std::vector<std::shared_ptr<Device>>& devices, double launch_steps, Warn warn);

  std::size_t size() const { return queues_.size(); }

  /// Does the work on the queue that has been free longest. If its device fails and is not the last, that
  /// device is used no more and the work is called again on another.
  void use(const std::function<void(Runners&)>& work);

  DeviceUsage usage() const { return meter_.read(); }

 private:
  Runners& borrow();
  void give_back(Runners& runners);

  /// @return Whether another device remains.
  bool give_up(std::size_t device, const std::exception& cause);

  UsageMeter meter_;
  std::deque<Runners> queues_;
  Warn warn_;

  std::mutex mutex_;
  std::condition_variable freed_;
  std::deque<Runners*> free_;
  std::vector<bool> sound_;  ///< [device]
};

}  // namespace eccentra
