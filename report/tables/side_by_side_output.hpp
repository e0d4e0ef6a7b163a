#pragma once

// What `check` and `report` say of several designs together.

#include "engine/design/side_by_side.hpp"
#include "io/text/json.hpp"
#include "report/tables/table.hpp"

namespace eccentra {

/// "Collapse intensity", "Edge ductility" or "Edge displacement".
std::string measure_words(DesignMeasure measure);

/// A row for each design; none, and a caption that says why, if they have no building in common.
Table side_by_side_table(const DesignComparison& comparison);

Json side_by_side_json(const std::vector<DesignComparison>& comparisons);

}  // namespace eccentra
