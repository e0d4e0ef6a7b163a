#pragma once

// What `check` and `report` say of yielding storeys.

#include <string>
#include <vector>

#include "engine/design/ductility.hpp"
#include "engine/statistics/yielding_comparison.hpp"
#include "report/tables/table.hpp"

namespace eccentra {

/// The verdict in a sentence, and its cost in another.
std::vector<std::string> ductility_sentences(const DuctilityVerdict& verdict);

/// A row for each case.
Table ductility_table(const DuctilityVerdict& verdict);

/// All that `check` prints for one damping ratio.
std::string ductility_text(const DuctilityVerdict& verdict);

/// A row for each eccentricity, and a column for each strength reduction.
Table comparison_table(const YieldingComparison& comparison, double sigmas);

}  // namespace eccentra
