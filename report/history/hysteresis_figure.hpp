#pragma once

#include <string>
#include <vector>

#include "engine/mechanics/yielding_history.hpp"
#include "report/figures/figure.hpp"

namespace eccentra {

/// The ground and the displacements of a yielding storey, its energies, and each element's hysteresis loops.
Figure hysteresis_figure(const TimeHistory& history, const std::vector<Quantity>& outputs,
                         const YieldingLayout& layout, const std::string& title);

}  // namespace eccentra
