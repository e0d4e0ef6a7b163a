#include "kernels/device/inelastic_runner.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "kernels/device/launch_length.hpp"
#include "kernels/device/source/layout.h"
#include "kernels/inelastic/packing.hpp"

namespace eccentra {
namespace {
namespace floor_layout {

using lanes = double;
#include "kernels/inelastic/source/state.h"

constexpr std::size_t most_bytes = std::size_t{1} << 28;  // the host holds a copy

std::size_t group_bytes(const InelasticTask& task) {
  return ECC_LANES * (sizeof(Floor) + task.batch->shape.springs() * sizeof(Element));
}

std::size_t ground_bytes(const InelasticTask& task) {
  return 2 * sizeof(double) * (task.motion->ground(task.stepping.sampling).steps + 2);
}

/// The most that a step of a group can cost, in steps of an elastic system.
double step_cost(const FloorGroup& group) {
  const InelasticTask& task = *group.task;
  double fastest = 0;
  for (std::size_t m = group.first; m < group.first + group.count; ++m)
    fastest = std::max(fastest, task.system(m).fastest);
  const double angle = fastest * task.motion->ground(task.stepping.sampling).step * task.stepping.step();
  // Each iteration cuts the error by feedback / (1 + feedback), and it may have to fall by e^25.
  const double feedback = task.motion->settings().beta * angle * angle;
  const double iterations = std::clamp(25 / std::log1p(1 / feedback), 1.0, double{ECC_MOST_ITERATIONS});
  const double per_spring = rule_of(task.batch->shape.hysteresis).cost;
  return iterations * (1 + per_spring * static_cast<double>(task.batch->shape.springs()));
}

}  // namespace floor_layout
}  // namespace

std::vector<FloorGroup> groups_of(InelasticTask& task) {
  std::vector<FloorGroup> groups;
  for (std::size_t first = 0; first < task.members.size(); first += ECC_LANES)
    groups.push_back({&task, first, std::min<std::size_t>(ECC_LANES, task.members.size() - first)});
  return groups;
}

InelasticRunner::InelasticRunner(std::shared_ptr<Device> device, std::size_t memory, double launch_steps)
    : device_(std::move(device)),
      memory_(std::min(memory, floor_layout::most_bytes)),
      launch_steps_(launch_steps) {}

std::size_t InelasticRunner::batch_size(std::span<const FloorGroup> groups, std::size_t most) const {
  most = std::min({most, groups.size(), most_groups_});
  std::size_t bytes = 0;
  for (std::size_t count = 0; count < most; ++count) {
    const InelasticTask& task = *groups[count].task;
    bytes += floor_layout::group_bytes(task);
    if (count == 0 || &task != groups[count - 1].task) bytes += floor_layout::ground_bytes(task);
    if (count > 0 && (bytes > memory_ || task.stepping.wide != groups.front().task->stepping.wide))
      return count;
  }
  return most;
}

void InelasticRunner::run(std::span<const FloorGroup> groups) {
  while (!groups.empty()) {
    const std::span<const FloorGroup> batch = groups.first(batch_size(groups, groups.size()));
    try {
      if (!stream_) stream_ = device_->open_stream();
      batch.front().task->stepping.wide ? run_batch<double>(batch) : run_batch<float>(batch);
      groups = groups.subspan(batch.size());
    } catch (const DeviceMemoryError& error) {
      if (batch.size() == 1) throw no_room_on(device_->info(), error);
      most_groups_ = batch.size() / 2;
      stream_.reset();
    }
  }
}

void InelasticRunner::send(DeviceBuffer buffer, std::span<const std::byte> bytes) {
  stream_->allocate(buffer, bytes.size());
  stream_->upload(buffer, bytes, 0);
}

std::size_t InelasticRunner::steps_per_launch(std::span<const FloorGroup> groups) const {
  LaunchLength length;
  for (const FloorGroup& group : groups) length.add_group(floor_layout::step_cost(group));
  return length.steps(device_->info(), launch_steps_);
}

template <class Real>
void InelasticRunner::run_batch(std::span<const FloorGroup> groups) {
  struct Packed {
    TaskPacking<Real> packing;
    std::size_t ground_offset;
  };
  const InelasticShape& shape = groups.front().task->batch->shape;
  const SolverSettings& settings = groups.front().task->motion->settings();
  std::map<const InelasticTask*, Packed> tasks;
  std::vector<Real> ground{static_cast<Real>(settings.beta), static_cast<Real>(settings.gamma)};
  for (const FloorGroup& group : groups) {
    if (tasks.contains(group.task)) continue;
    const Packed& added =
        tasks.emplace(group.task, Packed{{*group.task, ECC_LANES}, ground.size()}).first->second;
    ground.insert(ground.end(), added.packing.ground().begin(), added.packing.ground().end());
  }

  const std::size_t size = tasks.begin()->second.packing.group_size();
  std::vector<Real> floors(groups.size() * size);
  std::vector<std::uint32_t> table(groups.size() * ECC_YIELD_FIELDS);
  std::size_t steps = 0;
  for (std::size_t g = 0; g < groups.size(); ++g) {
    const Packed& packed = tasks.at(groups[g].task);
    const auto set = [&](std::size_t field, std::size_t value) {
      table[g * ECC_YIELD_FIELDS + field] = static_cast<std::uint32_t>(value);
    };
    set(ECC_YIELD_GROUND, packed.ground_offset);
    set(ECC_YIELD_SAMPLES, packed.packing.samples());
    set(ECC_YIELD_SUBSTEPS, groups[g].task->stepping.substeps);
    set(ECC_YIELD_ALONG, shape.along);
    set(ECC_YIELD_SPRINGS, shape.springs());
    set(ECC_YIELD_RULE, static_cast<std::size_t>(shape.hysteresis));
    for (std::size_t lane = 0; lane < groups[g].count; ++lane) {
      packed.packing.pack(groups[g].first + lane, std::span(floors).subspan(g * size, size), lane);
      steps = std::max(steps, packed.packing.steps(groups[g].first + lane));
    }
  }

  send(DeviceBuffer::groups, std::as_bytes(std::span(table)));
  send(DeviceBuffer::ground, std::as_bytes(std::span(ground)));
  send(DeviceBuffer::results, std::as_bytes(std::span(floors)));
  const std::size_t part = steps_per_launch(groups);
  for (std::size_t first = 0; first < steps; first += part)
    stream_->launch(DeviceKernel::inelastic, {groups.front().task->stepping.wide, shape.unknowns() == 3},
                    groups.size(), static_cast<std::uint32_t>(first),
                    static_cast<std::uint32_t>(std::min(first + part, steps)));
  stream_->download(DeviceBuffer::results, std::as_writable_bytes(std::span(floors)));

  for (std::size_t g = 0; g < groups.size(); ++g)
    for (std::size_t lane = 0; lane < groups[g].count; ++lane)
      groups[g].task->responses[groups[g].first + lane] =
          tasks.at(groups[g].task)
              .packing.response(groups[g].first + lane, std::span(floors).subspan(g * size, size), lane);
}

}  // namespace eccentra
