#include "kernels/peaks.hpp"

#include <fmt/core.h>

#include <cmath>
#include <map>
#include <numbers>
#include <numeric>
#include <utility>

#include "kernels/accuracy.hpp"
#include "support/errors.hpp"

namespace eccentra {
namespace {

/// The systems of one job that are still to be solved, by the effort that they need.
using Backlog = std::map<Effort, std::vector<std::uint32_t>>;

Backlog first_backlog(const Job& job) {
  const auto count = static_cast<std::uint32_t>(job.systems->size());
  Backlog backlog;
  if (count > 0 && job.motion->settings().interpolation == Interpolation::linear) {
    std::vector<std::uint32_t>& all = backlog[first_effort(*job.systems, 0, *job.motion)];
    all.resize(count);
    std::iota(all.begin(), all.end(), 0U);
    return backlog;
  }
  for (std::uint32_t s = 0; s < count; ++s) backlog[first_effort(*job.systems, s, *job.motion)].push_back(s);
  return backlog;
}

[[noreturn]] void refuse_system(const Task& task, std::size_t system) {
  const std::size_t first_mode = system * task.systems->modes;
  throw RunError(fmt::format(
      "even double precision cannot give a finite peak within a tolerance of {} for a system whose first "
      "mode "
      "has a period of {:.4g} s and damping {:g}; use a coarser tolerance or more damping, and check the "
      "units",
      task.motion->settings().tolerance, 2 * std::numbers::pi / task.systems->frequency[first_mode],
      task.systems->damping[first_mode]));
}

/// Moves a solved task's good results into its job, and returns the others to the backlog.
void collect(const Task& task, Job& job, Backlog& backlog) {
  const Ground& ground = task.motion->ground(task.effort.sampling);
  const double unit = ground.displacement_unit();
  const std::size_t outputs = task.systems->outputs;
  for (std::size_t member = 0; member < task.members.size(); ++member) {
    const std::uint32_t system = task.members[member];
    const Shortfall shortfall = find_shortfall(task, ground, member);
    if (shortfall == Shortfall::none) {
      for (std::size_t k = 0; k < outputs; ++k) {
        const double peak = task.peaks[member * outputs + k] * unit;
        if (!std::isfinite(peak)) refuse_system(task, system);
        job.peaks[system * outputs + k] = peak;
      }
      continue;
    }
    if (shortfall == Shortfall::round_off) {
      if (task.effort.wide) refuse_system(task, system);
      ++job.promoted;
    }
    backlog[greater_effort(task, member, shortfall)].push_back(system);
  }
}

}  // namespace

void compute_peaks(Backend& backend, std::span<Job> jobs) {
  std::vector<Backlog> backlogs;
  for (Job& job : jobs) {
    job.peaks.resize(job.systems->size() * job.systems->outputs);
    backlogs.push_back(first_backlog(job));
  }
  for (;;) {
    std::vector<Task> tasks;
    std::vector<std::size_t> owners;
    for (std::size_t j = 0; j < jobs.size(); ++j) {
      const ModalBatch& systems = *jobs[j].systems;
      for (auto& [effort, members] : std::exchange(backlogs[j], {})) {
        const std::size_t count = members.size();
        tasks.push_back({&systems, jobs[j].motion, effort, std::move(members),
                         std::vector<double>(count * systems.outputs),
                         std::vector<double>(count * systems.modes)});
        owners.push_back(j);
      }
    }
    if (tasks.empty()) return;
    backend.solve(tasks);
    for (std::size_t t = 0; t < tasks.size(); ++t) collect(tasks[t], jobs[owners[t]], backlogs[owners[t]]);
  }
}

std::vector<double> compute_peaks(Backend& backend, const ModalBatch& systems,
                                  std::span<const double> acceleration, double dt,
                                  const SolverSettings& settings) {
  const Motion motion(acceleration, dt, settings);
  Job job{&systems, &motion};
  compute_peaks(backend, std::span(&job, 1));
  return std::move(job.peaks);
}

}  // namespace eccentra
