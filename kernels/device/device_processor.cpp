#include "kernels/device/device_processor.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <future>
#include <tuple>
#include <utility>

#include "kernels/cpu_processor.hpp"

namespace eccentra {
namespace {

constexpr std::size_t most_units_fed = 256;  // bounds the host's memory

// A device composes its step operators in the working precision, not in double.
constexpr double device_frequency_round_off = 12;

}  // namespace

DeviceProcessor::DeviceProcessor(const std::vector<std::shared_ptr<Device>>& devices, double launch_steps,
                                 Warn warn)
    : pool_(devices, launch_steps, std::move(warn)) {
  for (const std::shared_ptr<Device>& device : devices) {
    const DeviceInfo& info = device->info();
    description_ += fmt::format("{}{} ({})", description_.empty() ? "" : " + ", info.id, info.name);
    units_ = std::clamp(info.compute_units, units_, most_units_fed);
    has_double_ = has_double_ && info.has_double;
  }
}

void DeviceProcessor::compute(std::span<AnyTask> tasks, Until until) {
  std::vector<Slice> slices;
  std::vector<YieldingTask*> yielding_tasks;
  std::size_t load = 0;
  for (AnyTask& task : tasks) {
    if (is_wide(task) && !has_double_) {
      CpuProcessor().compute({&task, 1}, until);
      continue;
    }
    if (auto* const elastic = std::get_if<ElasticTask>(&task)) {
      load += analyses_in(task);
      elastic->frequency_round_off = device_frequency_round_off;
      std::ranges::copy(slices_of(*elastic), std::back_inserter(slices));
    } else {
      auto& yielding = std::get<YieldingTask>(task);
      load += analyses_in(task) * yielding.batch->shape.storeys();
      yielding_tasks.push_back(&yielding);
    }
  }
  const auto kind = [](const Slice& slice) {
    return std::tuple(slice.task->effort.wide, slice.settings().method == Method::fft ? slice.stride : 0);
  };
  std::stable_sort(slices.begin(), slices.end(),
                   [&](const Slice& a, const Slice& b) { return kind(a) < kind(b); });
  share_out(slices, load, &Runners::elastic);
  if (yielding_tasks.empty()) return;
  PackedFloors floors(std::move(yielding_tasks));
  const bool whole = until == Until::finished;
  share_out(floors.groups(whole ? 0 : units_ * yielding_threads_filling_a_unit), whole ? load : 0,
            &Runners::yielding);
  floors.finish();
}

template <class Group, class Kind>
void DeviceProcessor::share_out(const std::vector<Group>& groups, std::size_t load, Kind Runners::*runner) {
  if (groups.empty()) return;
  const std::size_t shares = std::clamp<std::size_t>(load / full_load(), 1, pool_.size());
  const auto run_share = [&](std::size_t share) {
    const std::size_t first = groups.size() * share / shares;
    std::span left(groups.data() + first, groups.size() * (share + 1) / shares - first);
    pool_.use([&](Runners& runners) { (runners.*runner).run(left); });
  };
  std::vector<std::future<void>> others;
  for (std::size_t share = 1; share < shares; ++share)
    others.push_back(std::async(std::launch::async, run_share, share));
  run_share(0);
  for (std::future<void>& other : others) other.get();
}

}  // namespace eccentra
