#include "kernels/device/inelastic_runner.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "kernels/device/launch_length.hpp"
#include "kernels/device/source/layout.h"

namespace eccentra {
namespace {
namespace floor_layout {

constexpr std::size_t most_bytes = std::size_t{1} << 28;  // the host holds a copy

std::size_t group_bytes(const FloorGroup& group) {
  return ECC_LANES * group.floors.size() / group.task->members.size();
}

/// Calls `visit` with each field of each group: its bytes in the task, and in the batch.
template <class Visit>
void for_each_field(std::span<const FloorGroup> groups, std::span<std::byte> batch, const Visit& visit) {
  const std::size_t real = groups.front().real_bytes();
  for (const FloorGroup& group : groups) {
    const std::size_t pitch = group.task->members.size() * real;
    for (std::size_t at = group.first * real; at < group.floors.size(); at += pitch) {
      visit(group.floors.subspan(at, group.count * real), batch.first(group.count * real));
      batch = batch.subspan(ECC_LANES * real);
    }
  }
}

}  // namespace floor_layout
}  // namespace

InelasticRunner::InelasticRunner(std::shared_ptr<Device> device, std::size_t memory, double launch_steps,
                                 UsageMeter& meter)
    : stream_(std::move(device)),
      memory_(std::min(memory, floor_layout::most_bytes)),
      launch_steps_(launch_steps),
      meter_(meter) {}

std::size_t InelasticRunner::batch_size(std::span<const FloorGroup> groups) const {
  const std::size_t most = std::min(groups.size(), most_groups_);
  std::set<const std::byte*> grounds;
  std::size_t bytes = 0;
  for (std::size_t count = 0; count < most; ++count) {
    const FloorGroup& group = groups[count];
    if (group.task->batch->shape != groups.front().task->batch->shape) return count;
    bytes += floor_layout::group_bytes(group);
    if (grounds.insert(group.ground.data()).second) bytes += group.ground.size();
    if (count > 0 && (bytes > memory_ || group.real_bytes() != groups.front().real_bytes())) return count;
  }
  return most;
}

void InelasticRunner::run(std::span<const FloorGroup> groups, std::size_t most_steps) {
  while (!groups.empty()) {
    const std::span<const FloorGroup> batch = groups.first(batch_size(groups));
    try {
      run_batch(batch, most_steps);
      groups = groups.subspan(batch.size());
    } catch (const DeviceMemoryError& error) {
      stream_.close();
      if (most_groups_ == 1) throw no_room_on(stream_.device_info(), error);
      most_groups_ = std::max<std::size_t>(batch.size() / 2, 1);
    } catch (...) {
      stream_.close();
      throw;
    }
  }
}

void InelasticRunner::run_batch(std::span<const FloorGroup> groups, std::size_t most_steps) {
  using Bytes = std::span<std::byte>;
  floors_.assign(groups.size() * floor_layout::group_bytes(groups.front()), std::byte{0});
  floor_layout::for_each_field(
      groups, floors_, [](Bytes own, Bytes sent) { std::copy(own.begin(), own.end(), sent.begin()); });
  send_table_and_grounds(groups);
  stream_.send(DeviceBuffer::results, floors_);
  {
    const UsageMeter::Busy busy(meter_);
    launch_in_parts(groups, most_steps);
    stream_->download(DeviceBuffer::results, floors_);
  }
  floor_layout::for_each_field(
      groups, floors_, [](Bytes own, Bytes back) { std::copy(back.begin(), back.end(), own.begin()); });
  for (const FloorGroup& group : groups) group.progress->taken += std::min(most_steps, group.steps_left());
}

void InelasticRunner::send_table_and_grounds(std::span<const FloorGroup> groups) {
  std::vector<std::byte> grounds;
  std::map<const std::byte*, std::size_t> offsets;
  std::vector<std::uint32_t> table(groups.size() * ECC_YIELD_FIELDS);
  for (std::size_t g = 0; g < groups.size(); ++g) {
    const FloorGroup& group = groups[g];
    const auto [offset, added] =
        offsets.try_emplace(group.ground.data(), grounds.size() / group.real_bytes());
    if (added) grounds.insert(grounds.end(), group.ground.begin(), group.ground.end());
    const auto set = [&](std::size_t field, std::size_t value) {
      table[g * ECC_YIELD_FIELDS + field] = static_cast<std::uint32_t>(value);
    };
    set(ECC_YIELD_GROUND, offset->second);
    set(ECC_YIELD_SAMPLES, group.samples);
    set(ECC_YIELD_SUBSTEPS, group.task->stepping.substeps);
    set(ECC_YIELD_EXACT, group.task->is_exact() ? 1 : 0);
    set(ECC_YIELD_DRAGGED, group.dragged ? 1 : 0);
    set(ECC_YIELD_PLAN, table.size());
    set(ECC_YIELD_TAKEN, group.progress->taken);
  }
  const PackedLayout layout(groups.front().task->batch->shape);
  table.insert(table.end(), layout.plan().begin(), layout.plan().end());
  stream_.send(DeviceBuffer::groups, std::as_bytes(std::span(table)));
  stream_.send(DeviceBuffer::ground, grounds);
}

void InelasticRunner::launch_in_parts(std::span<const FloorGroup> groups, std::size_t most_steps) {
  const InelasticTask& task = *groups.front().task;
  const KernelVariant variant{task.stepping.wide, task.batch->shape.freedoms() == 3, 0,
                              task.batch->shape.tall.has_value()};
  const std::size_t fill = stream_.device_info().compute_units * yielding_threads_filling_a_unit;
  std::size_t full_steps = 0;  // so many fill the device
  std::size_t systems = 0;
  for (const FloorGroup& group : groups) {
    systems += group.count;
    if (systems >= fill) full_steps = std::max(full_steps, group.steps_left());
  }

  const std::size_t end = std::min(most_steps, groups.front().steps_left());
  for (std::size_t first = 0, last = 0; first < end; first = last) {
    while (groups.back().steps_left() <= first) groups = groups.first(groups.size() - 1);
    LaunchLength length;
    for (const FloorGroup& group : groups) length.add_group(group.progress->step_cost);
    const bool full = first < full_steps;
    last =
        std::min({first + length.steps(stream_.device_info(), launch_steps_), end, full ? full_steps : end});
    stream_->launch(DeviceKernel::inelastic, variant, groups.size(), static_cast<std::uint32_t>(first),
                    static_cast<std::uint32_t>(last));
    std::size_t system_steps = 0;
    for (const FloorGroup& group : groups)
      system_steps += group.count * (std::min(last, group.steps_left()) - first);
    meter_.count_launch(static_cast<double>(system_steps), full);
  }
}

}  // namespace eccentra
