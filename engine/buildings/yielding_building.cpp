#include "engine/buildings/yielding_building.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/inelastic/limits.hpp"
#include "kernels/inelastic/packed_system.hpp"

namespace eccentra {

YieldingBuilding::YieldingBuilding(const Structure& structure, const Shaking& shaking)
    : StoreySprings(structure, true), shaking_(shaking) {
  own_system() = tower_system(structure.assembly(),
                              {shaking.damping, {heading(shaking.angle), heading(shaking.angle - 90)}});

  InelasticSystem unlimited = system();
  unlimited.collapse_drift = building().collapse_drift.value_or(HUGE_VAL);
  can_collapse_ = eccentra::can_collapse(batch().shape, unlimited) ||
                  (building().p_delta &&
                   (std::ranges::any_of(members(), [](const Member& one) { return one.part.has_value(); }) ||
                    !stands(1, true)));
}

StoreyResponse YieldingBuilding::response_of(std::span<const double> outputs, std::size_t storey) const {
  const double radius = building().storeys[storey].radius_of_gyration;
  const double* motions = &outputs[storey * batch().shape.storey_outputs()];
  const double* forces = &outputs[batch().shape.outputs() + storey * system().frame->force_outputs()];
  StoreyResponse own;
  std::copy_n(motions, storey_gauges, &own[response::drift]);
  std::copy_n(motions + storey_gauges, storey_gauges + 1, &own[response::displacement]);
  own[response::rotation] /= radius;
  for (std::size_t q = response::shear; q < response::count; ++q)
    own[q] = *forces++ * building().mass() * (q >= response::torque ? radius : 1);
  return own;
}

StoreyResponse YieldingBuilding::measure(const FloorState& state, std::size_t storey) const {
  const YieldingModes& modal = *system().frame;
  std::vector<double> outputs = modal.measure(batch().shape, modal.drifts(state.modal));
  for (std::size_t k = 0; k < modal.forces.size(); ++k)
    outputs.push_back(floor_dot(modal.forces[k], state.storey_forces[k / modal.force_outputs()]));
  return response_of(outputs, storey);
}

}  // namespace eccentra
