#include "kernels/device/lanes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace eccentra {
namespace {

constexpr std::size_t streams_per_gpu = 2;

}  // namespace

Lanes::Lanes(const std::vector<std::shared_ptr<Device>>& devices, double launch_steps, Warn warn)
    : meters_(devices.size()), warn_(std::move(warn)), sound_(devices.size(), true) {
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
        free_.push_back({&lanes_.emplace_back(devices[d], memories[d], launch_steps, meters_[d]), d});
}

void Lanes::use(const std::function<void(Lane&)>& work) {
  for (;;) {
    const Seat seat = borrow();
    try {
      work(*seat.lane);
    } catch (const RunError& error) {
      if (dynamic_cast<const AllDevicesLost*>(&error) == nullptr && give_up(seat.device, error)) continue;
      give_back(seat);
      throw;
    } catch (...) {
      give_back(seat);
      throw;
    }
    give_back(seat);
    return;
  }
}

Lanes::Seat Lanes::borrow() {
  std::unique_lock lock(mutex_);
  freed_.wait(lock, [&] { return !free_.empty(); });
  const Seat seat = free_.front();
  free_.pop_front();
  return seat;
}

void Lanes::give_back(Seat seat) {
  const std::scoped_lock lock(mutex_);
  if (!sound_[seat.device]) return;
  free_.push_back(seat);
  freed_.notify_one();
}

bool Lanes::give_up(std::size_t device, const std::exception& cause) {
  {
    const std::scoped_lock lock(mutex_);
    if (!sound_[device]) return true;
    if (std::count(sound_.begin(), sound_.end(), true) == 1) return false;
    sound_[device] = false;
    std::erase_if(free_, [&](const Seat& seat) { return seat.device == device; });
  }
  if (warn_) warn_(fmt::format("the run goes on with one device fewer, after this: {}", cause.what()));
  return true;
}

DeviceUsage Lanes::usage() const {
  DeviceUsage sum;
  for (const UsageMeter& meter : meters_) {
    const DeviceUsage own = meter.read();
    sum.busy_seconds += own.busy_seconds;
    sum.system_steps += own.system_steps;
    sum.steps_in_full_launches += own.steps_in_full_launches;
  }
  return sum;
}

}  // namespace eccentra
