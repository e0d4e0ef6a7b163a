#pragma once

#include <span>
#include <string>

#include "report/figures/figure.hpp"

namespace eccentra {

/// A spring's loops, without the points that a plot could not tell from the one before.
/// @param deformation  [m]
Panel loop_panel(const std::string& title, std::span<const double> deformation, std::span<const double> force,
                 const std::string& force_unit);

}  // namespace eccentra
