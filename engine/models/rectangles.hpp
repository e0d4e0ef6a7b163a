#pragma once

// What the families of rectangular floors share: the storeys and the shaking at a point of a grid.

#include <array>

#include "engine/mechanics/stack.hpp"
#include "engine/models/family.hpp"
#include "engine/models/grid_point.hpp"

namespace eccentra {

/// Of the ground storey.
inline PlanShape shape_at(const GridPoint& point) {
  return {point["eccentricity"], point["frequency_ratio"], point["aspect_ratio"], point["cross_eccentricity"],
          point["stiffness_ratio"]};
}

/// The storeys as their designer takes them to be.
Stack stack_at(const GridPoint& point, const FamilyOptions& options);

/// The direction in plan of each component of the motion. At an angle of 0 the first is along y and the
/// second along x, and the angle turns both anticlockwise.
std::array<PlanVector, 2> incidence_at(const GridPoint& point);

/// The number of the lowest floor at or above a level.
std::size_t floor_at(double level, double storeys);

/// The storey that a point picks, from 0.
std::size_t storey_at(const GridPoint& point);

/// @throws InputError if the floor has no inertia or no torsional stiffness somewhere on the grid, and as
/// validate_draws() does.
void validate_shapes(const Grid& grid, const FamilyOptions& options);

/// Warns of values that are allowed, but are unlikely to be meant.
/// @param across  Whether the storeys have stiffness along x.
void warn_of_shape(const Axis& axis, const FamilyOptions& options, bool across, const Warn& warn);

}  // namespace eccentra
