#pragma once

#include <span>
#include <string>
#include <vector>

#include "kernels/backend.hpp"

namespace eccentra {

/// SIMD kernels for the best instruction set that this processor has. They run on the calling thread.
class CpuBackend final : public Backend {
 public:
  std::string description() const override;
  void solve(std::span<Task> tasks) override;
  void integrate(std::span<InelasticTask> tasks) override;
};

/// Peaks of a batch under one record [m/s^2] of step `dt` [s], as [system][output].
std::vector<double> cpu_peaks(const ModalBatch& systems, std::span<const double> acceleration, double dt,
                              const SolverSettings& settings);

}  // namespace eccentra
