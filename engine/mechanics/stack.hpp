#pragma once

// A shear building of rectangular storeys of equal height, eccentric across the shaking only.

#include <cstddef>
#include <vector>

#include "engine/mechanics/rectangle.hpp"

namespace eccentra {

/// Lengths are in half-widths of the ground storey, from the middle of its plan.
struct StackedStorey {
  double size = 1;    ///< Its width, mass and lateral stiffness, over those of the ground storey.
  double middle = 0;  ///< Of its plan.
  RectangularStorey plan;

  double mass_centre() const { return middle + size * plan.mass_centre[0]; }
  double stiffness_centre() const { return middle + size * plan.stiffness_centre[0]; }
};

/// From the ground up.
using Stack = std::vector<StackedStorey>;

/// The eccentricity is that of the storey shear under floor loads in proportion to mass times height.
Section stack_section(const Stack& stack, std::size_t storey);

/// Every mode of a stack, scaled by its participation, so that a response is a sum over the modes.
struct StackModes {
  std::vector<double> frequency;  ///< Over the first frequency without torsion.
  std::vector<double> sway;       ///< [floor][mode], at the middle of the ground storey's plan.
  std::vector<double> rotation;   ///< [floor][mode]
  double base_stiffness = 0;      ///< The ground storey's, over the whole mass and that frequency squared.
};

/// StackModes::base_stiffness alone.
double uncoupled_base_stiffness(const Stack& stack);

StackModes coupled_modes(const Stack& stack);

/// The modes when no floor may twist.
StackModes uncoupled_modes(const Stack& stack);

}  // namespace eccentra
