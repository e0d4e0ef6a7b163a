#include "engine/buildings/building_pushover.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace eccentra {
namespace {

PushedBuilding::Point pushed_point(const YieldingBuilding& building, const PushoverPoint& point,
                                   std::size_t axis, double sense) {
  const std::vector<StoreyResponse> storeys = building.measure(point.drifts);
  const StoreyResponse& roof = storeys.back();
  const std::size_t edge = response::edge_displacement + (axis == along_y ? 0 : 2);
  PushedBuilding::Point found{point.load == 0 ? 0 : sense * point.load,
                              roof[response::displacement + axis],
                              roof[response::rotation],
                              {roof[edge], roof[edge + 1]},
                              point.ductility};
  for (std::size_t s = 0; s < storeys.size(); ++s)
    if (const double ratio = edge_drift_ratio(building.building().storeys[s], storeys[s]);
        ratio > found.drift_ratio) {
      found.drift_ratio = ratio;
      found.storey = s;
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

PushedBuilding push_building(const YieldingBuilding& building, std::vector<FloorLoad> loads, std::size_t axis,
                             double sense, double eccentricity, double most_ductility) {
  PushedBuilding pushed{axis, loads_along(std::move(loads), axis)};
  const double total = storey_loads(building.building(), pushed.loads).front().force[axis];
  for (std::size_t s = 0; s < pushed.loads.size(); ++s) {
    FloorLoad& load = pushed.loads[s];
    load.force[axis] *= sense / total;
    load.torque = torque_sign(axis) * load.force[axis] * eccentricity *
                  building.building().storeys[s].outline.side(1 - axis);
  }

  const Pushover pushover = push_over(building.batch().shape, building.system(),
                                      building.storey_forces(pushed.loads), most_ductility);
  pushed.end = pushover.end;
  std::vector<double> roof;
  for (const PushoverPoint& point : pushover.points) {
    if (!pushed.first_yield && point.ductility >= 1) pushed.first_yield = roof.size();
    // Round-off along a plateau must not move it.
    if (point.load > (1 + 1e-7) * pushover.points[pushed.greatest].load) pushed.greatest = roof.size();
    roof.push_back(sense *
                   pushed.points.emplace_back(pushed_point(building, point, axis, sense)).displacement);
  }
  const bool fell = pushover.points.back().load <= 0.8 * pushover.points[pushed.greatest].load;
  const bool limited = pushed.end == PushoverEnd::limit && pushed.points.back().drift_ratio < fallen_drift;
  pushed.period_based_ductility = fell || limited ? period_based_ductility(pushover, roof) : NAN;
  return pushed;
}

}  // namespace eccentra
