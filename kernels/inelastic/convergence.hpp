#pragma once

// The choice of each analysis's step: it is halved until the peaks stop changing.

#include <cstddef>
#include <span>
#include <vector>

#include "kernels/backend.hpp"
#include "kernels/inelastic/task.hpp"

namespace eccentra {

/// Yielding systems get double precision at tolerances finer than this.
inline constexpr double finest_inelastic_single_tolerance = 1e-3;

/// A batch of yielding systems under one motion, whose settings name Newmark's method.
struct InelasticJob {
  const InelasticBatch* batch = nullptr;
  const Motion* motion = nullptr;
  std::vector<InelasticResponse> responses;  ///< The result, for each system.
  std::vector<Stepping> steppings;           ///< The pass that gave each.
};

/// Finds every job's responses: to its motion's tolerance, or in one pass if that fixes the substeps. A
/// system's response does not depend on any other system. The jobs share one shape and one SolverSettings.
/// @throws InputError if an analysis needs too many steps.
void compute_responses(Backend& backend, std::span<InelasticJob> jobs);

/// The same for one batch.
InelasticJob compute_responses(Backend& backend, const InelasticBatch& batch, const Motion& motion);

/// The largest relative difference in a peak or a ductility, each in the measure of contract_error(). It is 0
/// if both analyses collapsed, and infinite if their outcomes differ.
double response_error(const InelasticResponse& found, const InelasticResponse& truth);

/// How far some members of a solved task are from the CPU's double precision at the same step, in the measure
/// of response_error(). A response can jump with the last digit of a strength, as on the brink of collapse. A
/// member for which the CPU shows that has no fair yardstick, and gets 0.
std::vector<double> errors_against_cpu(const InelasticTask& task, const std::vector<std::size_t>& places);

}  // namespace eccentra
