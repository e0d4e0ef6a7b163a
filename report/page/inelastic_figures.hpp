#pragma once

#include <vector>

#include "engine/design/ductility.hpp"
#include "engine/statistics/yielding_comparison.hpp"
#include "report/page/exhibit.hpp"

namespace eccentra {

/// The envelope at each strength reduction beside the elastic one, with a panel for each edge.
Exhibit yielding_exhibit(const std::vector<YieldingComparison>& edges, double sigmas);

/// Each edge's ductility over that of the symmetric building, and the total strength if it was designed.
Exhibit ductility_exhibit(const DuctilityVerdict& verdict);

}  // namespace eccentra
