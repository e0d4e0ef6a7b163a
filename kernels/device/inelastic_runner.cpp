#include "kernels/device/inelastic_runner.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "kernels/device/in_parallel.hpp"

namespace eccentra {
namespace {

std::size_t group_fields(const FloorGroup& group) { return group.rows() * group.layout->numbers(); }
std::size_t group_bytes(const FloorGroup& group) {
  return group_fields(group) * ECC_LANES * group.real_bytes();
}

std::pair<DeviceKernel, KernelVariant> kernel_of(const FloorGroup& group) {
  const InelasticShape& shape = group.task->batch->shape;
  const DeviceKernel tall = group.layout->frames().empty() ? DeviceKernel::towers : DeviceKernel::frames;
  return {shape.tall ? tall : DeviceKernel::inelastic, {group.task->stepping.wide, shape.freedoms() == 3}};
}

/// For the boards of a tower, and a number for each thread.
std::size_t shared_bytes(const FloorGroup& group) {
  const InelasticShape& shape = group.task->batch->shape;
  return shape.tall ? (ECC_BOARDS * shape.freedoms() * group.rows() + 1) * ECC_LANES * group.real_bytes() : 0;
}

/// Calls `visit` with each field of each row of each group: its bytes in the task, and its ECC_LANES numbers
/// in the batch.
/// @param all  Whether to include the fields that no step changes.
template <class Visit>
void for_each_field(std::span<const FloorGroup> groups, std::span<std::byte> batch, bool all,
                    const Visit& visit) {
  std::vector<std::size_t> starts{0};
  for (const FloorGroup& group : groups) starts.push_back(starts.back() + group_bytes(group));
  const std::size_t real = groups.front().real_bytes();
  in_parallel(groups.size(), [&](std::size_t g) {
    const FloorGroup& group = groups[g];
    const std::size_t numbers = group.layout->numbers();
    const std::size_t fields = all ? numbers : group.layout->changing();
    const std::size_t pitch = group.floors.size() / numbers;
    for (std::size_t lane = 0; lane < group.count; lane += ECC_LANES) {
      const std::size_t bytes = std::min<std::size_t>(group.count - lane, ECC_LANES) * real;
      for (std::size_t f = 0; f < fields; ++f)
        visit(group.floors.subspan(f * pitch + (group.first + lane) * real, bytes),
              batch.subspan(starts[g] + (lane * numbers + f * ECC_LANES) * real, ECC_LANES * real));
    }
  });
}

}  // namespace

std::size_t InelasticRunner::batch_size(Groups groups) const {
  const std::size_t memory =
      std::min<std::size_t>(queue_.memory, UINT32_MAX);  // which keeps offsets in 32 bits
  std::set<const std::byte*> grounds;
  std::size_t bytes = 0;
  for (std::size_t count = 0; count < groups.size(); ++count) {
    const FloorGroup& group = groups[count];
    if (kernel_of(group) != kernel_of(groups.front())) return count;
    bytes += group_bytes(group);
    if (grounds.insert(group.ground.data()).second) bytes += group.ground.size();
    if (count > 0 && bytes > memory) return count;
  }
  return groups.size();
}

void InelasticRunner::run_batch(Groups groups) {
  using Bytes = std::span<std::byte>;
  std::size_t bytes = 0;
  for (const FloorGroup& group : groups) bytes += group_bytes(group);
  const Bytes floors = queue_->staging(bytes);  // as [group][row][field][lane]
  for_each_field(groups, floors, true, [](Bytes own, Bytes sent) {
    std::fill(std::copy(own.begin(), own.end(), sent.begin()), sent.end(), std::byte{0});
  });
  send_table_and_grounds(groups);
  queue_.send(DeviceBuffer::results, floors);
  {
    const UsageMeter::Busy busy(queue_.meter);
    launch_in_parts(groups);
    queue_->download(DeviceBuffer::results, floors);
  }
  for_each_field(groups, floors, false,
                 [](Bytes own, Bytes back) { std::copy_n(back.begin(), own.size(), own.begin()); });
  for (const FloorGroup& group : groups) group.progress->taken += group.steps;
}

void InelasticRunner::send_table_and_grounds(Groups groups) {
  std::vector<std::byte> grounds;
  std::map<const std::byte*, std::size_t> offsets;
  std::vector<std::uint32_t> table(groups.size() * ECC_YIELD_FIELDS);
  std::map<std::vector<std::uint32_t>, std::size_t> plans;
  for (std::size_t g = 0, fields = 0; g < groups.size(); fields += group_fields(groups[g++])) {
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
    set(ECC_YIELD_COUPLED, group.coupled ? 1 : 0);
    set(ECC_YIELD_TURNS, group.turns ? 1 : 0);
    set(ECC_YIELD_PLAIN, group.plain ? 1 : 0);
    set(ECC_YIELD_STATE, fields);
    set(ECC_YIELD_SYSTEMS, group.count / group.task->batch->shape.storeys());
    set(ECC_YIELD_STEPS, group.progress->taken + group.steps);
    set(ECC_YIELD_TAKEN, group.progress->taken);
    const auto [plan, is_new] = plans.try_emplace(group.layout->plan(), table.size());
    if (is_new) table.insert(table.end(), plan->first.begin(), plan->first.end());
    set(ECC_YIELD_PLAN, plan->second);
  }
  queue_.send(DeviceBuffer::groups, std::as_bytes(std::span(table)));
  queue_.send(DeviceBuffer::ground, grounds);
}

void InelasticRunner::launch_in_parts(Groups groups) {
  const auto [kernel, variant] = kernel_of(groups.front());
  const std::size_t shared = shared_bytes(std::ranges::max(groups, {}, &FloorGroup::count));
  const std::size_t fill = queue_.info().compute_units * yielding_threads_filling_a_unit;
  std::size_t full_steps = 0;  // so many fill the device
  std::size_t lanes = 0;
  for (const FloorGroup& group : groups) {
    lanes += group.count;
    if (lanes >= fill) full_steps = std::max(full_steps, group.steps);
  }

  const std::size_t end = groups.front().steps;
  for (std::size_t first = 0, last = 0; first < end; first = last) {
    while (groups.back().steps <= first) groups = groups.first(groups.size() - 1);
    last = std::min(first + steps_per_launch(kernel, groups, first), first < full_steps ? full_steps : end);
    queue_->launch(kernel, variant, {groups.size(), shared}, static_cast<std::uint32_t>(first),
                   static_cast<std::uint32_t>(last));
    count_launch(groups, first, last, fill);
  }
}

}  // namespace eccentra
