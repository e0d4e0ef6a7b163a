#pragma once

// A yielding system under static loads of a fixed pattern, pushed on past its greatest strength.

#include <cstddef>
#include <span>
#include <vector>

#include "kernels/inelastic/frame.hpp"

namespace eccentra {

struct PushoverPoint {
  double load = 0;                  ///< The factor on the pattern.
  std::vector<FloorVector> drifts;  ///< Each storey's coordinates [m].
  double ductility = 0;             ///< The largest of any spring.
};

enum class PushoverEnd {
  weakened,    ///< It lost half of its greatest strength.
  limit,       ///< It passed its limit on ductility or drift.
  far_enough,  ///< It still stood at the greatest ductility asked for.
  unconverged
};

struct Pushover {
  std::vector<PushoverPoint> points;  ///< From rest.
  PushoverEnd end = PushoverEnd::far_enough;
};

/// The displacement that does work with the loads is what grows, so the curve goes on where the load falls.
/// The point after that of rest is the last elastic one.
/// @param pattern  The force along each coordinate of each storey, over the total mass, for a load of 1.
Pushover push_over(const InelasticShape& shape, const InelasticSystem& system,
                   std::span<const FloorVector> pattern, double most_ductility);

/// FEMA P695's period-based ductility: the displacement at which a fifth of the greatest load is lost, or a
/// limit is passed, over that of an elastic system under the greatest load. It is infinite if neither
/// happens.
/// @param displacements  At each point, of the roof.
double period_based_ductility(const Pushover& pushover, std::span<const double> displacements);

}  // namespace eccentra
