#include "kernels/cpu/cpu_backend.hpp"

#include <algorithm>
#include <map>

#include "kernels/cpu/flush_denormals.hpp"
#include "kernels/cpu/simd_bank.hpp"
#include "kernels/cpu/simd_solver.hpp"
#include "kernels/elastic/peaks.hpp"
#include "kernels/inelastic/cpu_integration.hpp"

namespace eccentra {
namespace {

void step_some(Task& task, const Ground& ground, const std::vector<std::size_t>& places) {
  if (places.empty()) return;
  if (places.size() == task.members.size()) return simd_solve(task, ground);
  const ModalBatch& systems = *task.systems;
  Task rest{task.systems, task.motion, task.effort};
  for (const std::size_t place : places) rest.members.push_back(task.members[place]);
  rest.peaks.resize(places.size() * systems.outputs);
  rest.amplitudes.resize(places.size() * systems.modes);
  simd_solve(rest, ground);
  for (std::size_t i = 0; i < places.size(); ++i) {
    std::copy_n(&rest.peaks[i * systems.outputs], systems.outputs, &task.peaks[places[i] * systems.outputs]);
    std::copy_n(&rest.amplitudes[i * systems.modes], systems.modes,
                &task.amplitudes[places[i] * systems.modes]);
  }
}

/// Many systems of one damping ratio go together, since they can end early.
void step_unsolved(Task& task, const Ground& ground, const std::vector<bool>& solved) {
  std::map<double, std::vector<std::size_t>> by_damping;
  for (std::size_t place = 0; place < solved.size(); ++place)
    if (!solved[place])
      by_damping[task.systems->damping[task.members[place] * task.systems->modes]].push_back(place);
  std::vector<std::size_t> others;
  for (const auto& [damping, places] : by_damping) {
    if (places.size() >= fewest_ending_early) {
      step_some(task, ground, places);
    } else {
      others.insert(others.end(), places.begin(), places.end());
    }
  }
  std::sort(others.begin(), others.end());
  step_some(task, ground, others);
}

}  // namespace

std::string CpuBackend::description() const { return "cpu (" + simd_target() + ")"; }

void CpuBackend::solve(std::span<Task> tasks) {
  for (Task& task : tasks) {
    const Ground& ground = task.motion->ground(task.effort.sampling);
    const FlushDenormals flush;
    std::vector<bool> solved(task.members.size());
    for (const auto& plan : plan_banks(task, ground)) simd_solve_by_bank(task, ground, *plan, solved);
    step_unsolved(task, ground, solved);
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
