#pragma once

#include "engine/mechanics/time_history.hpp"

namespace eccentra {

/// The very steps that a campaign takes for a yielding floor on the CPU, through the free vibration or up to
/// a collapse. Of very many steps some are left out, but never one that raises a displacement's peak.
/// @param batch          Of one system.
/// @param displacements  The names of that system's first outputs.
NamedHistory yielding_history(const InelasticBatch& batch, std::vector<Quantity> displacements,
                              const Components& components, const SolverSettings& settings);

}  // namespace eccentra
