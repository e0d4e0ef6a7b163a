#pragma once

// The yielding analyses of a run of grid points. Each building is solved once, however many points share it.

#include "engine/models/inelastic_variables.hpp"
#include "engine/models/work.hpp"
#include "engine/models/yielding_design.hpp"

namespace eccentra {

/// Adds them to a work. The design and the variables must outlive it.
/// @param kept  The variables to store.
void add_yielding_work(Work& work, const YieldingDesign& design, const std::optional<CollapseQuery>& search,
                       const std::vector<const InelasticVariable*>& kept, const Grid& grid, std::size_t first,
                       std::size_t count);

}  // namespace eccentra
