#include "kernels/device/queue_pool.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace eccentra {
namespace {

constexpr std::size_t streams_per_gpu = 2;

}  // namespace

QueuePool::QueuePool(const std::vector<std::shared_ptr<Device>>& devices, double launch_steps, Warn warn)
    : warn_(std::move(warn)), sound_(devices.size(), true) {
  std::vector<std::size_t> memories(devices.size());
  for (std::size_t d = 0; d < devices.size(); ++d) {
    try {
      memories[d] =
          devices[d]->usable_memory() / (streams_per_gpu + 1);  // the rest is for the driver and plans
    } catch (const RunError& error) {
      if (!give_up(d, error)) throw;
    }
  }
  for (std::size_t stream = 0; stream < streams_per_gpu; ++stream)
    for (std::size_t d = 0; d < devices.size(); ++d)
      if (sound_[d] && (stream == 0 || devices[d]->info().is_gpu))
        free_.push_back(&queues_.emplace_back(d, devices[d], memories[d], launch_steps, meter_));
}

void QueuePool::use(const std::function<void(Runners&)>& work) {
  for (;;) {
    const auto release = [this](Runners* lent) { give_back(*lent); };
    const std::unique_ptr<Runners, decltype(release)> runners(&borrow(), release);
    try {
      return work(*runners);
    } catch (const RunError& error) {
      if (dynamic_cast<const AllDevicesLost*>(&error) != nullptr || !give_up(runners->device, error)) throw;
    }
  }
}

Runners& QueuePool::borrow() {
  std::unique_lock lock(mutex_);
  freed_.wait(lock, [&] { return !free_.empty(); });
  Runners& runners = *free_.front();
  free_.pop_front();
  return runners;
}

void QueuePool::give_back(Runners& runners) {
  const std::scoped_lock lock(mutex_);
  if (!sound_[runners.device]) return;
  free_.push_back(&runners);
  freed_.notify_one();
}

bool QueuePool::give_up(std::size_t device, const std::exception& cause) {
  {
    const std::scoped_lock lock(mutex_);
    if (!sound_[device]) return true;
    if (std::count(sound_.begin(), sound_.end(), true) == 1) return false;
    sound_[device] = false;
    std::erase_if(free_, [&](const Runners* runners) { return runners->device == device; });
  }
  if (warn_) warn_(fmt::format("the run goes on with one device fewer, after this: {}", cause.what()));
  return true;
}

}  // namespace eccentra
