#include "engine/buildings/building_pushover.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace eccentra {
namespace {

PushedBuilding::Point pushed_point(const StoreySprings& building, const PushoverPoint& point,
                                   std::size_t axis, double sense) {
  const std::vector<double> outputs = building.system().frame->measure(building.batch().shape, point.drifts);
  const auto roof = std::span(outputs).last(storey_gauges);
  const std::size_t edge = axis == along_y ? 2 : 4;
  PushedBuilding::Point found{point.load == 0 ? 0 : sense * point.load,
                              roof[axis],
                              building.rotation(point.drifts),
                              {roof[edge], roof[edge + 1]},
                              point.ductility};
  for (std::size_t k = 0; k < outputs.size(); ++k) {
    const double height = building.system().frame->outputs[k].allowance;  // 0 unless it is an edge's drift
    if (const double ratio = height > 0 ? std::abs(outputs[k]) / height : 0; ratio > found.drift_ratio) {
      found.drift_ratio = ratio;
      found.storey = k / building.batch().shape.storey_outputs();
    }
  }
  return found;
}

}  // namespace

std::vector<FloorLoad> uniform_loads(const Building& building, std::size_t axis) {
  std::vector<FloorLoad> loads(building.storeys.size());
  for (std::size_t s = 0; s < loads.size(); ++s) loads[s].force[axis] = building.storeys[s].mass;
  return loads;
}

std::vector<FloorLoad> modal_loads(const Structure& structure, std::size_t axis) {
  const NaturalMode mode = modal_response(ResponseGauge(structure)).principal(axis);
  std::vector<FloorLoad> loads = uniform_loads(structure.building(), axis);
  for (std::size_t s = 0; s < loads.size(); ++s)
    loads[s].force[axis] *= mode.shape[s * floor_unknowns + axis];
  return loads;
}

PushedBuilding push_building(const StoreySprings& building, std::vector<FloorLoad> loads, std::size_t axis,
                             double sense, double eccentricity, double most_ductility) {
  PushedBuilding pushed{axis, std::move(loads)};
  const double total = storey_loads(building.building(), pushed.loads).front().force[axis];
  for (std::size_t s = 0; s < pushed.loads.size(); ++s) {
    FloorLoad& load = pushed.loads[s];
    for (double* part : {&load.force[along_x], &load.force[along_y], &load.torque}) *part *= sense / total;
    load.torque += torque_sign(axis) * load.force[axis] * eccentricity *
                   building.building().storeys[s].outline.side(1 - axis);
  }

  Pushover pushover =
      push_over(building.batch().shape, building.system(),
                {building.storey_forces(pushed.loads), building.elastic_stiffness()}, most_ductility);
  pushed.end = pushover.end;
  pushed.ductility = pushover.ductility;
  std::vector<double> roof;
  for (const PushoverPoint& point : pushover.points) {
    if (!pushed.first_yield && point.ductility > 1 - 1e-9) pushed.first_yield = roof.size();
    // Round-off along a plateau must not move it.
    if (point.load > (1 + 1e-7) * pushover.points[pushed.greatest].load) pushed.greatest = roof.size();
    roof.push_back(sense *
                   pushed.points.emplace_back(pushed_point(building, point, axis, sense)).displacement);
  }
  // The drift at which a storey counts as fallen is no limit of the building's own.
  if (pushed.points.back().drift_ratio > (1 - 1e-6) * fallen_drift) pushover.end = PushoverEnd::far_enough;
  pushed.period_based_ductility = period_based_ductility(pushover, roof);
  return pushed;
}

}  // namespace eccentra
