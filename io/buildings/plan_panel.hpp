#pragma once

#include "engine/buildings/structure.hpp"
#include "io/figures/figure.hpp"

namespace eccentra {

/// Every storey's outline, elements and centres, seen from above. It is meant for a square panel.
Panel plan_panel(const Structure& structure);

}  // namespace eccentra
