#include "engine/buildings/modal_response.hpp"

#include <algorithm>
#include <cmath>

namespace eccentra {

std::vector<double> ModalResponse::frequencies() const {
  std::vector<double> all(modes.size());
  std::transform(modes.begin(), modes.end(), all.begin(),
                 [](const NaturalMode& mode) { return mode.frequency; });
  return all;
}

const NaturalMode& ModalResponse::principal(std::size_t axis) const {
  return *std::max_element(modes.begin(), modes.end(), [axis](const NaturalMode& a, const NaturalMode& b) {
    return std::abs(a.participation[axis]) < std::abs(b.participation[axis]);
  });
}

ModalResponse modal_response(const ResponseGauge& gauge) {
  ModalResponse found{gauge.structure().modes()};
  for (const NaturalMode& mode : found.modes) found.unit.push_back(gauge.measure(mode));
  return found;
}

double rotational_mass_share(const Building& building, const NaturalMode& mode) {
  const double mass = building.mass();
  PlanVector centre{};
  for (const Storey& storey : building.storeys)
    for (const std::size_t axis : {along_x, along_y})
      centre[axis] += storey.mass * storey.mass_centre[axis] / mass;
  double inertia = 0;
  double participation = 0;
  const double* part = mode.shape.data();
  for (const Storey& storey : building.storeys) {
    const PlanVector arm = offset(centre, storey.mass_centre);
    const double square = storey.radius_of_gyration * storey.radius_of_gyration;
    inertia += storey.mass * (square + arm[0] * arm[0] + arm[1] * arm[1]);
    participation += storey.mass * (square * part[rotation_unknown] + moment(arm, {part[0], part[1]}));
    part += floor_unknowns;
  }
  return participation * participation / inertia;
}

}  // namespace eccentra
