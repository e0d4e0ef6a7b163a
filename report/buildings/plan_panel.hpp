#pragma once

#include "engine/mechanics/structure.hpp"
#include "report/figures/figure.hpp"

namespace eccentra {

/// Every storey's outline, elements and centres, seen from above. It is meant for a square panel.
Panel plan_panel(const Structure& structure);

}  // namespace eccentra
