#include "kernels/device/spot_check.hpp"

#include <fmt/format.h>

#include <numbers>

#include "kernels/cpu/cpu_backend.hpp"
#include "kernels/elastic/accuracy.hpp"
#include "kernels/inelastic/convergence.hpp"
#include "support/errors.hpp"

namespace eccentra {
namespace {

constexpr std::size_t fewest_spot_checks = 8;
constexpr std::size_t analyses_per_spot_check = 2048;

std::size_t analyses_finished(const Task& task) { return task.members.size(); }
std::size_t analyses_finished(const InelasticTask& task) { return task.progress ? 0 : task.members.size(); }

RunError spot_check_failure(const std::string& device, double error, double allowed, double frequency,
                            double damping) {
  return RunError{
      fmt::format("spot check failed: {} and the CPU differ by {:.3g}, where {:g} is allowed, on a system "
                  "whose first mode has a period of {:.4g} s and damping {:g}. Do not trust this device: run "
                  "`eccentra devices --verify`, and start over with --restart --backend cpu",
                  device, error, allowed, 2 * std::numbers::pi / frequency, damping)};
}

}  // namespace

void SpotChecked::solve(std::span<Task> tasks) {
  backend_->solve(tasks);
  check_some(tasks);
}

void SpotChecked::integrate(std::span<InelasticTask> tasks) {
  backend_->integrate(tasks);
  check_some(tasks);
}

void SpotChecked::advance(std::span<InelasticTask> tasks) {
  backend_->advance(tasks);
  check_some(tasks);
}

template <class AnyTask>
void SpotChecked::check_some(std::span<AnyTask> tasks) {
  std::size_t total = 0;
  for (const AnyTask& task : tasks) total += analyses_finished(task);
  // An odd spacing and a moving start visit every lane of a work group in turn.
  const std::size_t spacing = (total / (fewest_spot_checks + total / analyses_per_spot_check)) | 1U;
  std::size_t next = calls_++ % spacing;
  for (const AnyTask& task : tasks) {
    std::vector<std::size_t> places;
    for (; next < analyses_finished(task); next += spacing) places.push_back(next);
    next -= analyses_finished(task);
    if (!places.empty()) check(task, places);
  }
}

void SpotChecked::check(const Task& task, const std::vector<std::size_t>& places) const {
  const ModalBatch& systems = *task.systems;
  Task again{task.systems,
             task.motion,
             task.effort,
             {},
             std::vector<double>(places.size() * systems.outputs),
             std::vector<double>(places.size() * systems.modes)};
  again.effort.wide = true;
  again.direct = true;
  for (const std::size_t place : places) again.members.push_back(task.members[place]);
  CpuBackend().solve(std::span(&again, 1));

  const Ground& ground = task.motion->ground(task.effort.sampling);
  const double allowed = agreement_expected(task.motion->settings());
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (find_shortfall(again, ground, i) != Shortfall::none) continue;  // no fair yardstick
    if (!task.effort.wide && find_shortfall(task, ground, places[i]) != Shortfall::none)
      continue;  // will be redone
    const double error =
        contract_error(std::span(task.peaks).subspan(places[i] * systems.outputs, systems.outputs),
                       std::span(again.peaks).subspan(i * systems.outputs, systems.outputs));
    if (error <= allowed) continue;
    const std::size_t first_mode = again.members[i] * systems.modes;
    throw spot_check_failure(description(), error, allowed, systems.frequency[first_mode],
                             systems.damping[first_mode]);
  }
}

void SpotChecked::check(const InelasticTask& task, const std::vector<std::size_t>& places) const {
  const std::vector<double> errors = errors_against_cpu(task, places);
  const double allowed = agreement_expected(task.motion->settings());
  for (std::size_t i = 0; i < places.size(); ++i) {
    const InelasticSystem& system = task.system(places[i]);
    if (errors[i] > allowed)
      throw spot_check_failure(description(), errors[i], allowed, system.slowest, system.damping_ratio);
  }
}

}  // namespace eccentra
