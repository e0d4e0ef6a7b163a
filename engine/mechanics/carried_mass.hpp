#pragma once

#include <cmath>

#include "engine/mechanics/geometry.hpp"

namespace eccentra {

/// A floor, or all the floors that a storey carries, as one rigid mass in plan.
struct CarriedMass {
  double mass = 0;
  PlanVector centre{};
  double gyration_square = 0;  ///< About that centre.

  void add(const CarriedMass& floor) {
    const PlanVector apart = offset(centre, floor.centre);
    mass += floor.mass;
    const double share = floor.mass / mass;
    centre = {centre[0] + share * apart[0], centre[1] + share * apart[1]};
    gyration_square = std::lerp(gyration_square, floor.gyration_square, share) +
                      share * (1 - share) * (apart[0] * apart[0] + apart[1] * apart[1]);
  }
};

}  // namespace eccentra
