#include "kernels/peaks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <map>
#include <numbers>

#include <utility>

#include "kernels/accuracy.hpp"
#include "support/errors.hpp"

namespace eccentra {
namespace {

/// The systems of one job that are still to be solved, by the effort that they need.
using Backlog = std::map<Effort, std::vector<std::uint32_t>>;

/// The systems in an order that puts like frequencies side by side. Those that share a vector or a work group
/// then take the same strides and peak at the same moments.
std::vector<std::uint32_t> like_with_like(const ModalBatch& systems) {
  const auto code = [](double frequency) {
    return std::bit_cast<std::uint32_t>(static_cast<float>(frequency));
  };
  std::vector<std::uint64_t> keys(systems.size());
  for (std::size_t s = 0; s < keys.size(); ++s) {
    const double* frequencies = &systems.frequency[s * systems.modes];
    const auto [slowest, fastest] = std::minmax_element(frequencies, frequencies + systems.modes);
    const std::uint32_t band = code(*fastest) >> 20U;  // eight to an octave
    const std::uint32_t within =
        (band % 2 == 0 ? code(*slowest) : ~code(*slowest)) >> 12U;  // up one, down the next
    keys[s] = std::uint64_t{band << 20U | within} << 32U | s;
  }
  std::sort(keys.begin(), keys.end());
  return {keys.begin(), keys.end()};  // the lower halves
}

Backlog first_backlog(const Job& job) {
  std::vector<std::uint32_t> order = like_with_like(*job.systems);
  Backlog backlog;
  if (!order.empty() && job.motion->settings().interpolation == Interpolation::linear) {
    backlog[first_effort(*job.systems, 0, *job.motion)] = std::move(order);
    return backlog;
  }
  for (const std::uint32_t s : order) backlog[first_effort(*job.systems, s, *job.motion)].push_back(s);
  return backlog;
}

[[noreturn]] void refuse_system(const Task& task, std::size_t system) {
  const std::size_t first_mode = system * task.systems->modes;
  throw RunError(fmt::format(
      "even double precision cannot give a finite peak within a tolerance of {} for a system whose first "
      "mode has a period of {:.4g} s and damping {:g}; use a coarser tolerance or more damping, and check "
      "the units",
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
    if (job.systems->components() > job.motion->components())
      throw InputError("these systems need a ground motion with two components");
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
