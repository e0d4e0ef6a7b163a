#include "kernels/device/packed_floors.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>

#include "kernels/device/in_parallel.hpp"

namespace eccentra {
namespace {

/// The members of a work group.
std::size_t group_members(const YieldingTask& task) {
  return std::max<std::size_t>(ECC_LANES / task.batch->shape.storeys(), 1);
}

template <class Real>
Seat<Real> seat_of(const YieldingTask& task, std::vector<Real>& numbers, std::size_t member) {
  const std::size_t storeys = task.batch->shape.storeys();
  const std::size_t place = member % group_members(task);
  return {numbers, task.members.size() * storeys, (member - place) * storeys + place,
          std::min(group_members(task), task.members.size() - (member - place))};
}

double step_cost(const YieldingTask& task, const PackedLayout& layout, double fastest) {
  const InelasticShape& shape = task.batch->shape;
  double cost = (shape.tall ? 8 : 2) + static_cast<double>(layout.numbers() - layout.changing()) / 4;
  for (const auto& [field, rule] : layout.slots()) cost += rule_of(rule).cost;
  cost += 2 * static_cast<double>(layout.member_slots());
  cost *= std::ceil(static_cast<double>(shape.storeys()) / ECC_LANES);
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
  floors.resize(packing.layout().numbers() * task.members.size() * task.batch->shape.storeys());
  for (std::size_t first = 0; first < task.members.size(); first += group_members(task)) {
    GroupProgress& group = progress.groups.emplace_back();
    double fastest = 0;
    for (std::size_t m = first; m < std::min(first + group_members(task), task.members.size()); ++m) {
      packing.pack(m, seat_of(task, floors, m));
      group.steps = std::max(group.steps, packing.steps(m));
      fastest = std::max(fastest, task.system(m).fastest);
    }
    group.step_cost = step_cost(task, packing.layout(), fastest);
  }
  return progress;
}

}  // namespace

std::size_t FloorProgress::steps_left() const {
  std::size_t most = 0;
  for (const GroupProgress& group : groups) most = std::max(most, group.steps - group.taken);
  return most;
}

PackedFloors::PackedFloors(std::vector<YieldingTask*> tasks)
    : tasks_(std::move(tasks)), packings_(tasks_.size()) {
  // The first task on each ground prepares that for the others.
  std::map<std::tuple<const Ground*, std::size_t, bool>, std::size_t> first_on_ground;
  std::vector<std::size_t> firsts;
  for (const YieldingTask* task : tasks_) {
    const Stepping& stepping = task->stepping;
    const std::tuple ground{&task->motion->ground(stepping.sampling), stepping.thinning, stepping.wide};
    firsts.push_back(first_on_ground.try_emplace(ground, firsts.size()).first->second);
  }
  for (const bool leading : {true, false})
    in_parallel(tasks_.size(), [&](std::size_t t) {
      if ((firsts[t] == t) != leading) return;
      const Packing* sharer = leading ? nullptr : &packings_[firsts[t]].value();
      tasks_[t]->stepping.wide ? pack<double>(t, sharer) : pack<float>(t, sharer);
    });
  for (std::size_t t = 0; t < tasks_.size(); ++t)
    std::visit([&](const auto& packing) { add_groups(*tasks_[t], packing); }, packings_[t].value());
}

template <class Real>
void PackedFloors::pack(std::size_t place, const Packing* sharer) {
  YieldingTask& task = *tasks_[place];
  const auto& packing = std::get<TaskPacking<Real>>(
      packings_[place].emplace(TaskPacking<Real>(task, std::get_if<TaskPacking<Real>>(sharer))));
  if (!task.progress) task.progress = std::make_shared<FloorProgress>(at_rest(task, packing));
}

template <class Real>
void PackedFloors::add_groups(YieldingTask& task, const TaskPacking<Real>& packing) {
  const std::size_t members = task.members.size();
  const bool plain = packing.is_plain();
  shortest_task_ = std::min(shortest_task_, task.progress->steps_left());
  const std::span floors(std::get<std::vector<Real>>(task.progress->floors));
  const std::size_t storeys = task.batch->shape.storeys();
  const std::size_t each = group_members(task);
  for (std::size_t first = 0; first < members; first += each) {
    GroupProgress& own = task.progress->groups[first / each];
    if (own.taken == own.steps) continue;
    groups_.push_back({&task, &packing.layout(), first * storeys, std::min(each, members - first) * storeys,
                       own.steps - own.taken, &own, std::as_writable_bytes(floors),
                       std::as_bytes(std::span(packing.ground())), packing.samples(), packing.is_coupled(),
                       packing.turns(), plain});
  }
}

std::vector<FloorGroup> PackedFloors::groups(std::size_t fill) const {
  std::vector<FloorGroup> open = groups_;
  std::stable_sort(open.begin(), open.end(), [](const FloorGroup& a, const FloorGroup& b) {
    return std::pair(a.real_bytes(), b.steps) < std::pair(b.real_bytes(), a.steps);
  });
  std::map<std::size_t, std::size_t> ending;  // lanes, by their steps left
  std::size_t live = 0;
  for (const FloorGroup& group : open) {
    ending[group.steps] += group.count;
    live += group.count;
  }
  const std::size_t fewest = std::min(fill, live - live / 16);
  for (const auto& [steps, lanes] : ending) {
    live -= lanes;
    if (live >= fewest || steps < shortest_task_) continue;
    for (FloorGroup& group : open) group.steps = std::min(group.steps, steps);
    break;
  }
  return open;
}

void PackedFloors::finish() {
  in_parallel(tasks_.size(), [&](std::size_t t) {
    YieldingTask& task = *tasks_[t];
    const auto read = [&]<class Real>(const TaskPacking<Real>& packing) {
      for (std::size_t m = 0; m < task.members.size(); ++m)
        packing.finish(m, seat_of(task, std::get<std::vector<Real>>(task.progress->floors), m), task);
    };
    if (task.progress->steps_left() == 0) {
      std::visit(read, packings_[t].value());
      task.progress.reset();
    }
    packings_[t].reset();
  });
}

}  // namespace eccentra
