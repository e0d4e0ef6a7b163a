#pragma once

#include <string>
#include <vector>

#include "engine/statistics/fit.hpp"

namespace eccentra {

/// What a reader of a fit should know, a sentence or two each.
/// @param governing  The fit's samples, with each cell in the case that governs it.
std::vector<std::string> fit_cautions(const Fit& fit, const Samples& governing);

}  // namespace eccentra
