#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "kernels/backend.hpp"

namespace eccentra {

/// A batch of systems under one motion. Every mode must have passed validate_mode().
struct Job {
  const ModalBatch* systems = nullptr;
  const Motion* motion = nullptr;
  std::vector<double> peaks;  ///< The result: [system][output], in metres times the weights' unit.
  std::size_t promoted = 0;  ///< How many systems went from single to double precision to meet the tolerance.
};

/// Finds every job's peaks to within its motion's tolerance. Each result gets an error estimate, and those
/// that fall short are computed again with more effort. A job's results do not depend on the other jobs.
/// @throws RunError if the tolerance cannot be met or a peak is not finite.
void compute_peaks(Backend& backend, std::span<Job> jobs);

/// The same for one batch and one record [m/s^2] of step `dt` [s].
std::vector<double> compute_peaks(Backend& backend, const ModalBatch& systems,
                                  std::span<const double> acceleration, double dt,
                                  const SolverSettings& settings);

}  // namespace eccentra
