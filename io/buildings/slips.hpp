#pragma once

// Values in a building file that are allowed, but that no building has. Each message names the likely slip.

#include <optional>
#include <string>
#include <vector>

#include "engine/mechanics/building.hpp"

namespace eccentra {

/// @param has_plan  Whether the outline is the file's own, and not one drawn around the elements.
std::vector<std::string> storey_slips(const Storey& storey, bool has_plan);

/// @param peak  The largest spectral acceleration [m/s^2].
std::optional<std::string> spectrum_slip(double peak);

}  // namespace eccentra
