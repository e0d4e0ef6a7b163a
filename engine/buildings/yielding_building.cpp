#include "engine/buildings/yielding_building.hpp"

#include <Eigen/Core>
#include <algorithm>
#include <cmath>

#include "kernels/inelastic/limits.hpp"

namespace eccentra {

YieldingBuilding::YieldingBuilding(const Structure& structure, const Shaking& shaking)
    : StoreySprings(structure, true), gauge_(structure), shaking_(shaking) {
  for (std::size_t column = 0; column < floor_unknowns * structure.storeys(); ++column) {
    const Displacements moved = floor_motions(column / 3, column % 3);
    for (const StoreyResponse& storey : gauge_.measure(moved, structure.loads_for(moved)))
      quantities_.insert(quantities_.end(), storey.begin(), storey.end());
  }
  own_system() = tower_system(structure.assembly(),
                              {shaking.damping, {heading(shaking.angle), heading(shaking.angle - 90)}});

  InelasticSystem unlimited = system();
  unlimited.collapse_drift = building().collapse_drift.value_or(HUGE_VAL);
  can_collapse_ =
      eccentra::can_collapse(batch().shape, unlimited) || (building().p_delta && !stands(1, true));
}

StoreyResponse YieldingBuilding::peaks(const InelasticResponse& found, std::size_t storey) const {
  const double radius = building().storeys[storey].radius_of_gyration;
  const double* motions = &found.peaks[storey * batch().shape.storey_outputs()];
  const double* forces = &found.peaks[batch().shape.outputs() + storey * system().frame->force_outputs()];
  StoreyResponse own;
  std::copy_n(motions, storey_gauges, &own[response::drift]);
  std::copy_n(motions + storey_gauges, storey_gauges + 1, &own[response::displacement]);
  own[response::rotation] /= radius;
  for (std::size_t q = response::shear; q < response::count; ++q)
    own[q] = *forces++ * building().mass() * (q >= response::torque ? radius : 1);
  return own;
}

std::vector<StoreyResponse> YieldingBuilding::measure(std::span<const FloorVector> drifts,
                                                      std::span<const double> forces) const {
  const auto rows = static_cast<Eigen::Index>(response::count * drifts.size());
  Eigen::VectorXd coordinates(floor_unknowns * drifts.size());
  for (std::size_t s = 0; s < drifts.size(); ++s)
    coordinates.segment<3>(3 * static_cast<Eigen::Index>(s)) = Eigen::Vector3d(drifts[s].data());
  std::vector<double> values(static_cast<std::size_t>(rows));
  Eigen::Map<Eigen::VectorXd>(values.data(), rows).noalias() =
      Eigen::Map<const Eigen::MatrixXd>(quantities_.data(), rows, coordinates.size()) * coordinates;
  std::vector<StoreyResponse> storeys = by_storey(values);

  const double mass = building().mass();
  for (std::size_t j = 0; j < forces.size(); ++j) {
    const std::size_t s = members()[j].storey;
    const FloorVector& along = system().frame->lines[j];
    const double shed = mass * (system().springs[j].stiffness * floor_dot(along, drifts[s]) - forces[j]);
    const PlanVector force{shed * along[2], shed * along[0]};
    const PlanVector& position = element(members()[j]).position;
    for (const std::size_t axis : {along_x, along_y}) storeys[s][response::shear + axis] -= force[axis];
    storeys[s][response::torque] -= moment(offset(gauge_.centre(s), position), force);
    storeys[s][response::mass_centre_torque] -=
        moment(offset(building().storeys[s].mass_centre, position), force);
  }
  return storeys;
}

}  // namespace eccentra
