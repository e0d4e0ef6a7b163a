#pragma once

#include <string>

#include "report/figures/figure.hpp"

namespace eccentra {

/// All of a figure, as python/eccentra/_draw.py reads it. NaN becomes null.
std::string figure_json(const Figure& figure);

}  // namespace eccentra
