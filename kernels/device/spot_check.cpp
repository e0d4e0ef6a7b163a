#include "kernels/device/spot_check.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>

#include "kernels/cpu_processor.hpp"
#include "kernels/device/in_parallel.hpp"
#include "kernels/elastic/accuracy.hpp"
#include "kernels/inelastic/convergence.hpp"
#include "support/errors.hpp"
#include "support/mention.hpp"

namespace eccentra {
namespace {

constexpr std::size_t fewest_spot_checks = 8;
constexpr std::size_t analyses_per_spot_check = 2048;

/// A mismatch is put down to a jump if it is at most so many times the largest that the CPU shows.
constexpr double most_jumps_in_a_mismatch = 10;

std::size_t analyses_finished(const AnyTask& task) { return is_finished(task) ? analyses_in(task) : 0; }

RunError spot_check_failure(const std::string& device, double error, double allowed, double frequency,
                            double damping) {
  return RunError{
      fmt::format("spot check failed: {} and the CPU differ by {:.3g}, where {:g} is allowed, on a system "
                  "whose first mode has a period of {:.4g} s and damping {:g}. Do not trust this device: run "
                  "`eccentra devices --verify`, and start over with {} {}",
                  device, error, allowed, 2 * std::numbers::pi / frequency, damping,
                  mention::toggle("restart"), mention::setting("backend", "cpu"))};
}

std::vector<InelasticResponse> again_on_cpu(const YieldingTask& task, const InelasticBatch& batch,
                                            bool wide) {
  Stepping stepping = task.stepping;
  stepping.wide = wide;
  return CpuProcessor().finished(task_of_all(batch, *task.motion, stepping)).responses;
}

/// How far the CPU, in the task's own precision, strays from `truth` when the strengths change by far less
/// than `allowed`.
double largest_jump(const YieldingTask& task, std::size_t member, const InelasticResponse& truth,
                    double allowed) {
  InelasticBatch nudged{task.batch->shape};
  for (const double share : {-0.02, -0.005, -0.001, 0.0, 0.001, 0.005, 0.02})
    for (FloorSpring& spring : nudged.systems.emplace_back(task.system(member)).springs)
      spring.yield *= 1 + share * allowed;
  double largest = 0;
  for (const InelasticResponse& one : again_on_cpu(task, nudged, task.stepping.wide))
    largest = std::max(largest, response_error(one, truth, nudged.shape, nudged.systems.front().frame.get()));
  return largest;
}

void check_members(const ElasticTask& task, const std::vector<std::size_t>& places,
                   const std::string& device) {
  const ModalBatch& systems = *task.systems;
  ElasticTask again = task.part(places);
  again.effort.wide = true;
  again.direct = true;
  again = CpuProcessor().finished(std::move(again));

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
    throw spot_check_failure(device, error, allowed, systems.frequency[first_mode],
                             systems.damping[first_mode]);
  }
}

void check_members(const YieldingTask& task, std::vector<std::size_t> places, const std::string& device) {
  std::erase_if(places,
                [&](std::size_t place) { return !task.forecast_came_true(place); });  // will be redone
  if (places.empty()) return;
  const std::vector<double> errors = errors_against_cpu(task, places);
  const double allowed = agreement_expected(task.motion->settings());
  for (std::size_t i = 0; i < places.size(); ++i) {
    const InelasticSystem& system = task.system(places[i]);
    if (errors[i] > allowed)
      throw spot_check_failure(device, errors[i], allowed, system.slowest, system.damping_ratio);
  }
}

}  // namespace

void spot_check(std::span<const AnyTask> tasks, std::size_t call, const std::string& device) {
  std::size_t total = 0;
  for (const AnyTask& task : tasks) total += analyses_finished(task);
  // An odd spacing and a moving start visit every lane of a work group in turn.
  const std::size_t spacing = (total / (fewest_spot_checks + total / analyses_per_spot_check)) | 1U;
  std::size_t next = call % spacing;
  std::vector<std::pair<const AnyTask*, std::vector<std::size_t>>> chosen;
  for (const AnyTask& task : tasks) {
    std::vector<std::size_t> places;
    for (; next < analyses_finished(task); next += spacing) places.push_back(next);
    next -= analyses_finished(task);
    if (!places.empty()) chosen.emplace_back(&task, std::move(places));
  }
  in_parallel(chosen.size(), [&](std::size_t c) {
    std::visit([&](const auto& own) { check_members(own, chosen[c].second, device); }, *chosen[c].first);
  });
}

std::vector<double> errors_against_cpu(const YieldingTask& task, const std::vector<std::size_t>& places,
                                       std::size_t most_excused) {
  InelasticBatch chosen{task.batch->shape};
  for (const std::size_t place : places) chosen.systems.push_back(task.system(place));
  const std::vector<InelasticResponse> truth = again_on_cpu(task, chosen, true);
  const double allowed = agreement_expected(task.motion->settings());
  std::vector<double> errors;
  for (std::size_t i = 0; i < places.size(); ++i) {
    double& error = errors.emplace_back(
        response_error(task.responses[places[i]], truth[i], chosen.shape, chosen.systems[i].frame.get()));
    if (error <= allowed || most_excused == 0) continue;
    const double jump = largest_jump(task, places[i], truth[i], allowed);
    if (jump > allowed / 3 && std::min(error, 1.0) <= most_jumps_in_a_mismatch * jump) {
      error = 0;
      --most_excused;
    }
  }
  return errors;
}

}  // namespace eccentra
