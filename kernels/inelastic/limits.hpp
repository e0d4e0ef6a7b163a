#pragma once

// Where a yielding system collapses, and how near it has come.

#include <cstddef>

#include "kernels/inelastic/yielding_modes.hpp"

namespace eccentra {

/// For each coordinate of a storey, the drift [m] at which P-delta outweighs all that the storey can resist
/// with. It is infinite if there is none.
FloorVector storey_limits(const InelasticShape& shape, const InelasticSystem& system,
                          const YieldingModes& modal, std::size_t storey);

/// Whether any intensity could collapse it.
bool can_collapse(const InelasticShape& shape, const InelasticSystem& system);

/// Roughly how far a sound response has come towards collapse, from 0 to about 1.
double nearness_to_collapse(const InelasticShape& shape, const InelasticSystem& system,
                            const YieldingModes& modal, const InelasticResponse& response);

/// What makes a system count as collapsed.
enum class Criterion {
  drift,
  ductility,
  instability,  ///< P-delta outweighs all that a storey can resist with.
  failure       ///< All its springs in one direction have failed.
};

/// That which a collapsed response met.
Criterion criterion_met(const InelasticShape& shape, const InelasticSystem& system,
                        const YieldingModes& modal, const InelasticResponse& response);

/// The largest peak among the outputs that are edges' drifts, each over its allowance.
double largest_drift(const YieldingModes& modal, const InelasticResponse& response);

}  // namespace eccentra
