#include "kernels/device/packed_floors.hpp"

#include <algorithm>
#include <cmath>
#include <memory>

#include "kernels/device/source/layout.h"

namespace eccentra {
namespace {

double step_cost(const YieldingTask& task, double fastest) {
  const InelasticShape& shape = task.batch->shape;
  double cost = 1 + static_cast<double>(shape.unknowns() * shape.unknowns()) / 8;
  for (std::size_t j = 0; j < shape.springs(); ++j) cost += shape.rule(j).cost;
  if (task.is_exact()) return cost;
  const double angle = fastest * task.motion->ground(task.stepping.sampling).step * task.stepping.step();
  // Each iteration cuts the error by feedback / (1 + feedback), and it may have to fall by e^25.
  const double feedback = task.motion->settings().beta * angle * angle;
  return cost * (1 + std::clamp(25 / std::log1p(1 / feedback), 1.0, double{ECC_MOST_ITERATIONS}));
}

template <class Real>
FloorProgress at_rest(const YieldingTask& task, const TaskPacking<Real>& packing) {
  FloorProgress progress;
  auto& floors = std::get<std::vector<Real>>(progress.floors);
  floors.resize(packing.layout().numbers() * task.members.size());
  for (std::size_t first = 0; first < task.members.size(); first += ECC_LANES) {
    GroupProgress& group = progress.groups.emplace_back();
    double fastest = 0;
    for (std::size_t m = first; m < std::min<std::size_t>(first + ECC_LANES, task.members.size()); ++m) {
      packing.pack(m, floors, m);
      group.steps = std::max(group.steps, packing.steps(m));
      fastest = std::max(fastest, task.system(m).fastest);
    }
    group.step_cost = step_cost(task, fastest);
  }
  return progress;
}

}  // namespace

std::size_t FloorProgress::steps_left() const {
  std::size_t most = 0;
  for (const GroupProgress& group : groups) most = std::max(most, group.steps - group.taken);
  return most;
}

void PackedFloors::add(YieldingTask& task) {
  task.stepping.wide ? add_as<double>(task) : add_as<float>(task);
}

template <class Real>
void PackedFloors::add_as(YieldingTask& task) {
  const Stepping& stepping = task.stepping;
  const Packing*& sharer =
      last_on_ground_[{&task.motion->ground(stepping.sampling), stepping.thinning, stepping.wide}];
  tasks_.emplace_back(&task, TaskPacking<Real>(task, std::get_if<TaskPacking<Real>>(sharer)));
  sharer = &tasks_.back().second;
  const auto& packing = std::get<TaskPacking<Real>>(*sharer);
  const std::size_t members = task.members.size();

  if (!task.progress) task.progress = std::make_shared<FloorProgress>(at_rest(task, packing));
  shortest_task_ = std::min(shortest_task_, task.progress->steps_left());
  const std::span floors(std::get<std::vector<Real>>(task.progress->floors));
  for (std::size_t first = 0; first < members; first += ECC_LANES) {
    GroupProgress& own = task.progress->groups[first / ECC_LANES];
    if (own.taken == own.steps) continue;
    groups_.push_back({&task, first, std::min<std::size_t>(ECC_LANES, members - first), own.steps - own.taken,
                       &own, std::as_writable_bytes(floors), std::as_bytes(std::span(packing.ground())),
                       packing.samples(), packing.is_coupled(), packing.turns()});
  }
}

std::vector<FloorGroup> PackedFloors::groups(std::size_t fill) const {
  std::vector<FloorGroup> open = groups_;
  std::stable_sort(open.begin(), open.end(), [](const FloorGroup& a, const FloorGroup& b) {
    return std::pair(a.real_bytes(), b.steps) < std::pair(b.real_bytes(), a.steps);
  });
  std::map<std::size_t, std::size_t> ending;  // systems, by their steps left
  std::size_t live = 0;
  for (const FloorGroup& group : open) {
    ending[group.steps] += group.count;
    live += group.count;
  }
  const std::size_t fewest = std::min(fill, live - live / 16);
  for (const auto& [steps, systems] : ending) {
    live -= systems;
    if (live >= fewest || steps < shortest_task_) continue;
    for (FloorGroup& group : open) group.steps = std::min(group.steps, steps);
    break;
  }
  return open;
}

void PackedFloors::finish() {
  for (const auto& entry : tasks_) {
    YieldingTask& task = *entry.first;
    if (task.progress->steps_left() > 0) continue;
    const auto read = [&]<class Real>(const TaskPacking<Real>& packing) {
      for (std::size_t m = 0; m < task.members.size(); ++m)
        task.responses[m] = packing.response(m, std::get<std::vector<Real>>(task.progress->floors), m);
    };
    std::visit(read, entry.second);
    task.progress.reset();
  }
}

}  // namespace eccentra
