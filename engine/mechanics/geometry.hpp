#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>

namespace eccentra {

/// A point or a direction in plan: x, then y. Rotations and torques are positive anticlockwise.
using PlanVector = std::array<double, 2>;

inline constexpr std::size_t along_x = 0;
inline constexpr std::size_t along_y = 1;

/// The most storeys that a building may have.
inline constexpr std::size_t most_storeys = 200;

/// The unit vector at an angle anticlockwise from x. It is exact at multiples of 90 degrees.
inline PlanVector heading(double degrees) {
  int quadrant = 0;
  const double rest = std::remquo(degrees, 90.0, &quadrant) * std::numbers::pi / 180;
  PlanVector direction{std::cos(rest), std::sin(rest)};
  for (int turn = 0; turn < (quadrant & 3); ++turn) direction = {-direction[1], direction[0]};
  return direction;
}

/// The torque about the origin of a force at `position`; also how far a unit rotation moves that point along
/// `force`, if that is a unit vector.
inline double moment(const PlanVector& position, const PlanVector& force) {
  return position[0] * force[1] - position[1] * force[0];
}

inline double dot(const PlanVector& one, const PlanVector& other) {
  return one[0] * other[0] + one[1] * other[1];
}

inline PlanVector offset(const PlanVector& from, const PlanVector& to) {
  return {to[0] - from[0], to[1] - from[1]};
}

}  // namespace eccentra
