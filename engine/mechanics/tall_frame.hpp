#pragma once

// From the matrices of a building of many storeys to the YieldingModes that the yielding kernels take.

#include <Eigen/Core>
#include <array>
#include <optional>

#include "kernels/inelastic/yielding_modes.hpp"

namespace eccentra {

/// A building's equations, in unknowns that make its mass matrix the identity, for a total mass of 1.
struct TallEquations {
  Eigen::MatrixXd stiffness;  ///< With every spring elastic, and without P-delta [1/s^2].
  Eigen::MatrixXd drifts;     ///< A row for each coordinate of each storey, in order.
  Eigen::MatrixX2d drive;     ///< The unknowns when the whole building moves a unit along each component.
};

/// It is constant, and acts on each mode of the building with P-delta as on one of the frequency that this
/// shape has without.
struct TallDamping {
  double ratio = 0;
  /// If present, damping is Rayleigh's, and has the ratio at these two frequencies [rad/s]. Otherwise every
  /// mode has.
  std::optional<std::array<double, 2>> rayleigh;
};

/// Gives the system the frame, with its modes and shapes added, and sets its frequencies and damping ratio.
/// @param frame  With its storeys, lines and outputs.
/// @throws InputError naming the storey, if gravity alone topples the building.
void set_frame(InelasticSystem& system, YieldingModes frame, const TallEquations& equations,
               const TallDamping& damping);

}  // namespace eccentra
