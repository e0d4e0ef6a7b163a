#pragma once

#include <vector>

#include "engine/inelastic/comparison.hpp"
#include "engine/inelastic/ductility.hpp"
#include "io/report/exhibit.hpp"

namespace eccentra {

/// The envelope at each strength reduction beside the elastic one, with a panel for each edge.
Exhibit yielding_exhibit(const std::vector<YieldingComparison>& edges, double sigmas);

/// Each edge's ductility over that of the symmetric building, and the total strength if it was designed.
Exhibit ductility_exhibit(const DuctilityVerdict& verdict);

}  // namespace eccentra
