// A linear building's modes with their damping, on its soil and with its dampers and bearings.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "engine/mechanics/building.hpp"
#include "engine/mechanics/complex_mode.hpp"
#include "engine/mechanics/natural_modes.hpp"

namespace eccentra {

/// Shares of the three components that drive those modes: along x, along y, and a rotation about the
/// centroid of the ground storey's plan.
using GroundDirection = std::array<double, 3>;

/// A shape has the floors' unknowns, measured from the foundation. Those of an equipped building go on with
/// the foundation's own, and then with the stroke of each damper, without that of its brace. A damper counts
/// as linear if its exponent is 1, and is otherwise left out.
/// @param damping  The building's own ratio.
/// @throws InputError if the modes cannot be found.
std::vector<ComplexMode> building_modes(const Building& building, const Assembly& assembly, double damping,
                                        Freedoms freedoms = {});

/// The floors' unknowns in such a shape, with the motion of the foundation.
Displacements with_foundation(const Building& building, std::span<const double> shape);

}  // namespace eccentra
