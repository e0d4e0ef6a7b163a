#pragma once

// A yielding system under static loads of a fixed pattern, pushed on past its greatest strength.

#include <cstddef>
#include <span>
#include <vector>

#include "kernels/inelastic/yielding_modes.hpp"

namespace eccentra {

struct PushoverPoint {
  double load = 0;                  ///< The factor on the pattern.
  std::vector<FloorVector> drifts;  ///< Each storey's coordinates [m].
  double ductility = 0;             ///< The largest of any spring.
};

enum class PushoverEnd {
  weakened,    ///< It lost half of its greatest strength.
  limit,       ///< It reached its limit on ductility or drift.
  far_enough,  ///< It still stood at the greatest ductility asked for.
  unconverged
};

struct Pushover {
  std::vector<PushoverPoint> points;  ///< From rest.
  PushoverEnd end = PushoverEnd::far_enough;
  std::vector<double> ductility;  ///< Each spring's largest at any of the points.
};

/// Which storey softens, of several that reach their greatest strength together.
enum class Ties {
  steepest,  ///< That with which the load then falls most steeply, short of a sudden drop; among equals, the
             ///< lowest.
  lowest
};

struct PushoverLoads {
  /// The force along each coordinate of each storey, over the total mass, for a load of 1.
  std::vector<FloorVector> pattern;
  /// Elastic, without P-delta, in those coordinates: a square for each storey, or one for them all. Empty if
  /// that of the springs is all.
  std::vector<std::vector<double>> stiffness;
  Ties ties = Ties::steepest;
};

/// The displacement that does work with the loads is what grows, so the curve goes on where the load falls.
/// It has a point at every corner, and two where the load drops suddenly: before, and once the structure is
/// stable again at the same displacement. The point after that of rest is the last elastic one.
/// @param system  Its frame needs no modes.
Pushover push_over(const InelasticShape& shape, const InelasticSystem& system, const PushoverLoads& loads,
                   double most_ductility);

/// FEMA P695's period-based ductility: the displacement at which a fifth of the greatest load is lost, or a
/// limit is passed, over that of an elastic system under the greatest load. It is infinite if neither
/// happens, and NaN if the pushover ends unconverged before that.
/// @param displacements  At each point, of the roof.
double period_based_ductility(const Pushover& pushover, std::span<const double> displacements);

}  // namespace eccentra
