#include "kernels/cpu/cpu_backend.hpp"

#include "kernels/cpu/flush_denormals.hpp"
#include "kernels/cpu/simd_solver.hpp"
#include "kernels/inelastic/cpu_integration.hpp"
#include "kernels/peaks.hpp"

namespace eccentra {

std::string CpuBackend::description() const { return "cpu (" + simd_target() + ")"; }

void CpuBackend::solve(std::span<Task> tasks) {
  for (Task& task : tasks) {
    const Ground& ground = task.motion->ground(task.effort.sampling);
    const FlushDenormals flush;
    simd_solve(task, ground);
  }
}

void CpuBackend::integrate(std::span<InelasticTask> tasks) {
  for (InelasticTask& task : tasks) cpu_integrate(task);
}

std::vector<double> cpu_peaks(const ModalBatch& systems, std::span<const double> acceleration, double dt,
                              const SolverSettings& settings) {
  CpuBackend backend;
  return compute_peaks(backend, systems, acceleration, dt, settings);
}

}  // namespace eccentra
