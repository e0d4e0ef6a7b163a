#include "kernels/device/device_backend.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <future>
#include <tuple>

#include "kernels/cpu/cpu_backend.hpp"

namespace eccentra {
namespace {

constexpr std::size_t streams_per_device = 2;
constexpr std::size_t systems_filling_a_unit = 1024;
constexpr std::size_t most_appetite = std::size_t{1} << 18;  // bounds the host's memory

// A device composes its step operators in the working precision, not in double.
constexpr double device_frequency_round_off = 12;

}  // namespace

DeviceBackend::DeviceBackend(const std::vector<std::shared_ptr<Device>>& devices, double launch_steps) {
  std::vector<std::size_t> memories;
  for (const std::shared_ptr<Device>& device : devices) {
    const DeviceInfo& info = device->info();
    meters_.emplace_back();
    memories.push_back(device->usable_memory() /
                       (streams_per_device + 1));  // the rest is for the driver and plans
    description_ += fmt::format("{}{} ({})", description_.empty() ? "" : " + ", info.id, info.name);
    appetite_ =
        std::min(appetite_ + streams_per_device * info.compute_units * systems_filling_a_unit, most_appetite);
    has_double_ = has_double_ && info.has_double;
  }
  for (std::size_t stream = 0; stream < streams_per_device; ++stream)
    for (std::size_t d = 0; d < devices.size(); ++d)
      if (stream == 0 || devices[d]->info().is_gpu)
        lanes_.emplace_back(devices[d], memories[d], launch_steps, meters_[d]);
}

DeviceUsage DeviceBackend::usage() const {
  DeviceUsage sum;
  for (const UsageMeter& meter : meters_) {
    const DeviceUsage own = meter.read();
    sum.busy_seconds += own.busy_seconds;
    sum.system_steps += own.system_steps;
    sum.steps_in_full_launches += own.steps_in_full_launches;
  }
  return sum;
}

void DeviceBackend::solve(std::span<Task> tasks) {
  std::vector<Slice> slices;
  for (Task& task : tasks) {
    if (task.effort.wide && !has_double_) {
      CpuBackend().solve(std::span(&task, 1));
      continue;
    }
    task.frequency_round_off = device_frequency_round_off;
    const std::vector<Slice> own = slices_of(task);
    slices.insert(slices.end(), own.begin(), own.end());
  }
  const auto kind = [](const Slice& slice) {
    return std::tuple(slice.task->effort.wide, slice.settings().method == Method::fft ? slice.stride : 0);
  };
  std::stable_sort(slices.begin(), slices.end(),
                   [&](const Slice& a, const Slice& b) { return kind(a) < kind(b); });
  share_out<Slice>(slices, &Lane::runner);
}

void DeviceBackend::integrate(std::span<InelasticTask> tasks) {
  std::vector<FloorGroup> groups;
  for (InelasticTask& task : tasks) {
    if (task.stepping.wide && !has_double_) {
      CpuBackend().integrate(std::span(&task, 1));
      continue;
    }
    const std::vector<FloorGroup> own = groups_of(task);
    groups.insert(groups.end(), own.begin(), own.end());
  }
  share_out<FloorGroup>(groups, &Lane::inelastic_runner);
}

template <class Part, class Runner>
void DeviceBackend::share_out(std::span<const Part> parts, Runner Lane::*runner) {
  const std::size_t share = (parts.size() + lanes_.size() - 1) / lanes_.size();
  std::mutex queue_mutex;
  const auto take = [&](const Runner& taker) {
    const std::scoped_lock lock(queue_mutex);
    const std::span<const Part> batch = parts.first(parts.empty() ? 0 : taker.batch_size(parts, share));
    parts = parts.subspan(batch.size());
    return batch;
  };
  const auto drain = [&](Lane& lane) {
    const std::scoped_lock lock(lane.mutex);
    for (auto batch = take(lane.*runner); !batch.empty(); batch = take(lane.*runner))
      (lane.*runner).run(batch);
  };
  const std::size_t busy = std::min(lanes_.size(), parts.size());
  std::vector<std::future<void>> draining;
  for (std::size_t lane = 0; lane < busy; ++lane)
    draining.push_back(std::async(std::launch::async, drain, std::ref(lanes_[lane])));
  for (std::future<void>& lane : draining) lane.get();
}

}  // namespace eccentra
