#include "kernels/device/device_backend.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <future>
#include <tuple>
#include <utility>

#include "kernels/cpu/cpu_backend.hpp"

namespace eccentra {
namespace {

constexpr std::size_t most_units_fed = 256;  // bounds the host's memory

// A device composes its step operators in the working precision, not in double.
constexpr double device_frequency_round_off = 12;

}  // namespace

DeviceBackend::DeviceBackend(const std::vector<std::shared_ptr<Device>>& devices, double launch_steps,
                             Warn warn)
    : lanes_(devices, launch_steps, std::move(warn)) {
  for (const std::shared_ptr<Device>& device : devices) {
    const DeviceInfo& info = device->info();
    description_ += fmt::format("{}{} ({})", description_.empty() ? "" : " + ", info.id, info.name);
    units_ = std::clamp(info.compute_units, units_, most_units_fed);
    has_double_ = has_double_ && info.has_double;
  }
}

void DeviceBackend::solve(std::span<Task> tasks) {
  std::vector<Slice> slices;
  std::size_t load = 0;
  for (Task& task : tasks) {
    if (task.effort.wide && !has_double_) {
      CpuBackend().solve(std::span(&task, 1));
      continue;
    }
    task.frequency_round_off = device_frequency_round_off;
    const std::vector<Slice> own = slices_of(task);
    slices.insert(slices.end(), own.begin(), own.end());
    load += task.members.size();
  }
  const auto kind = [](const Slice& slice) {
    return std::tuple(slice.task->effort.wide, slice.settings().method == Method::fft ? slice.stride : 0);
  };
  std::stable_sort(slices.begin(), slices.end(),
                   [&](const Slice& a, const Slice& b) { return kind(a) < kind(b); });
  share_out<Slice>(slices, load, [](Lane& lane, std::span<const Slice> share) { lane.elastic.run(share); });
}

void DeviceBackend::step_floors(std::span<InelasticTask> tasks, bool to_the_end) {
  PackedFloors floors;
  std::size_t load = 0;
  for (InelasticTask& task : tasks) {
    if (task.stepping.wide && !has_double_) {
      CpuBackend().integrate(std::span(&task, 1));
      continue;
    }
    floors.add(task);
    load += task.members.size();
  }
  const std::size_t steps =
      to_the_end ? SIZE_MAX : floors.steps_worth_taking(units_ * yielding_threads_filling_a_unit);
  share_out<FloorGroup>(
      floors.groups(), to_the_end ? load : 0,
      [&](Lane& lane, std::span<const FloorGroup> share) { lane.yielding.run(share, steps); });
  floors.finish();
}

template <class Part, class Run>
void DeviceBackend::share_out(std::span<const Part> parts, std::size_t load, const Run& run) {
  if (parts.empty()) return;
  const std::size_t shares = std::clamp<std::size_t>(load / appetite(), 1, lanes_.size());
  const auto run_share = [&](std::size_t share) {
    const std::size_t first = parts.size() * share / shares;
    const std::size_t end = parts.size() * (share + 1) / shares;
    lanes_.use([&](Lane& lane) { run(lane, parts.subspan(first, end - first)); });
  };
  std::vector<std::future<void>> others;
  for (std::size_t share = 1; share < shares; ++share)
    others.push_back(std::async(std::launch::async, run_share, share));
  run_share(0);
  for (std::future<void>& other : others) other.get();
}

}  // namespace eccentra
