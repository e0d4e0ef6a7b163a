#include "kernels/cpu/cpu_backend.hpp"

#include <algorithm>

#include "kernels/cpu/flush_denormals.hpp"
#include "kernels/cpu/simd_bank.hpp"
#include "kernels/cpu/simd_solver.hpp"
#include "kernels/inelastic/cpu_integration.hpp"
#include "kernels/peaks.hpp"

namespace eccentra {
namespace {

void step_unsolved(Task& task, const Ground& ground, const std::vector<bool>& solved) {
  const ModalBatch& systems = *task.systems;
  Task rest{task.systems, task.motion, task.effort};
  std::vector<std::size_t> places;
  for (std::size_t place = 0; place < solved.size(); ++place) {
    if (solved[place]) continue;
    places.push_back(place);
    rest.members.push_back(task.members[place]);
  }
  if (places.empty()) return;
  rest.peaks.resize(places.size() * systems.outputs);
  rest.amplitudes.resize(places.size() * systems.modes);
  simd_solve(rest, ground);
  for (std::size_t i = 0; i < places.size(); ++i) {
    std::copy_n(&rest.peaks[i * systems.outputs], systems.outputs, &task.peaks[places[i] * systems.outputs]);
    std::copy_n(&rest.amplitudes[i * systems.modes], systems.modes,
                &task.amplitudes[places[i] * systems.modes]);
  }
}

}  // namespace

std::string CpuBackend::description() const { return "cpu (" + simd_target() + ")"; }

void CpuBackend::solve(std::span<Task> tasks) {
  for (Task& task : tasks) {
    const Ground& ground = task.motion->ground(task.effort.sampling);
    const FlushDenormals flush;
    std::vector<bool> solved(task.members.size());
    const auto plans = plan_banks(task, ground);
    for (const auto& plan : plans) simd_solve_by_bank(task, ground, *plan, solved);
    plans.empty() ? simd_solve(task, ground) : step_unsolved(task, ground, solved);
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
