#pragma once

// Yielding analyses outside a campaign, where a few records run side by side on the CPU.

#include <vector>

#include "kernels/inelastic/system.hpp"
#include "kernels/motion.hpp"

namespace eccentra {

/// @throws RunError if the user has interrupted, or another record of a parallel loop has failed.
void check_records_go_on();

/// As compute_responses() finds them, but it can be stopped between tasks.
std::vector<InelasticResponse> cpu_responses(InelasticBatch batch, const Motion& motion);

}  // namespace eccentra
