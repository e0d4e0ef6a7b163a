#pragma once

#include <span>
#include <string>
#include <vector>

#include "kernels/processor.hpp"

namespace eccentra {

/// SIMD kernels for the best instruction set that this processor has. They run on the calling thread.
class CpuProcessor final : public Processor {
 public:
  std::string description() const override;
  void compute(std::span<AnyTask> tasks, Until until) override;
};

/// Peaks of a batch under one record [m/s^2] of step `dt` [s], as [system][output].
std::vector<double> cpu_peaks(const ModalBatch& systems, std::span<const double> acceleration, double dt,
                              const SolverSettings& settings);

}  // namespace eccentra
