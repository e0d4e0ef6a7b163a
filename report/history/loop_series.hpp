#pragma once

#include <vector>

#include "report/figures/figure.hpp"

namespace eccentra {

/// A spring's loops, without the points that a plot could not tell from the one before.
/// @param reach, strength  The largest magnitudes of the deformation and of the force.
Series loop_series(const std::vector<double>& deformation, const std::vector<double>& force, double reach,
                   double strength);

}  // namespace eccentra
