#pragma once

#include <array>
#include <vector>

#include "engine/mechanics/springs.hpp"

namespace eccentra {

/// Reads how far a point of a floor moves along a direction, plus the floor's rotation times `turn`.
struct Gauge {
  PlanVector point{};
  PlanVector direction{};
  double turn = 0;       ///< [m]
  double allowance = 0;  ///< At an edge: the length that a limit on drift is a share of [m].

  /// Its readings for a unit motion of `centre` along x and along y, and for a unit rotation about it.
  std::array<double, floor_unknowns> weights(const PlanVector& centre) const {
    return {direction[along_x], direction[along_y], moment(offset(centre, point), direction) + turn};
  }

  double reading(const Building& building, const Displacements& displacements, std::size_t floor) const {
    const auto weight = weights(building.storeys[floor].mass_centre);
    const double* own = &displacements[floor * floor_unknowns];
    return weight[0] * own[0] + weight[1] * own[1] + weight[2] * own[2];
  }
};

/// The mass centre along x and along y, the west and east edges along y, and the south and north ones along
/// x.
inline std::vector<Gauge> outline_gauges(const Storey& storey) {
  std::vector<Gauge> gauges{{storey.mass_centre, {1, 0}}, {storey.mass_centre, {0, 1}}};
  for (const PlanVector& direction : {PlanVector{0, 1}, PlanVector{1, 0}})
    for (const PlanVector& corner : {storey.outline.low, storey.outline.high})
      gauges.push_back({corner, direction, 0, storey.height});
  return gauges;
}

}  // namespace eccentra
