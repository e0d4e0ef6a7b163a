#include "kernels/inelastic/convergence.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <deque>
#include <map>
#include <numeric>
#include <optional>
#include <utility>

#include "kernels/accuracy.hpp"
#include "kernels/inelastic/cpu_integration.hpp"
#include "kernels/inelastic/packing.hpp"
#include "kernels/rounds.hpp"
#include "support/errors.hpp"

namespace eccentra {
namespace {

constexpr int most_passes = 10;
constexpr int single_precision_passes = 4;  // after these, round-off may be what keeps the peaks apart
constexpr std::size_t finest_resampling = 32;
constexpr double most_thinning = 4;

// The error falls with the square of the step, so the finer of two passes is a third of their difference from
// the truth. But yielding makes the fall uneven, and two passes can agree by chance.
constexpr double agreement_share = 0.5;

/// The angle by which the fastest mode may turn in a step of the first pass. Newmark's scheme lengthens a
/// period by (omega h)^2 / 12, and a peak feels that over as many radians as the system remembers.
double first_angle(const InelasticSystem& system, const Motion& motion) {
  const double duration = motion.dt() * static_cast<double>(motion.samples());
  const double forgetting = std::min(system.damping_ratio + 1 / (system.fastest * duration), 0.05);
  return std::sqrt(180 * motion.settings().tolerance * forgetting);
}

/// Absent if it would take too many steps.
std::optional<Stepping> stepping_of_pass(const InelasticShape& shape, const InelasticSystem& system,
                                         const Motion& motion, int pass) {
  const SolverSettings& settings = motion.settings();
  Stepping stepping{.sampling = first_sampling(settings, system.fastest, motion.dt()),
                    .wide = settings.substeps || settings.precision == Precision::binary64 ||
                            settings.tolerance < finest_inelastic_single_tolerance ||
                            pass >= single_precision_passes};
  const bool resampled = settings.interpolation == Interpolation::band_limited;
  double division = resampled ? static_cast<double>(stepping.sampling.factor)
                              : 1 / most_thinning;  // steps in the record's one
  if (settings.substeps) {
    division = *settings.substeps;
  } else {
    const double angle = first_angle(system, motion);
    while (system.fastest * motion.dt() > angle * division) division *= 2;
    division = std::ldexp(division, pass);
  }
  const double record_steps = static_cast<double>(motion.samples() + stepping.sampling.ringing + 2) +
                              free_vibration_time(shape, system) / motion.dt();
  if (record_steps * division > most_inelastic_steps) return std::nullopt;
  stepping.thinning = static_cast<std::size_t>(std::max(1 / division, 1.0));
  const auto whole = static_cast<std::size_t>(std::max(division, 1.0));
  if (resampled)
    stepping.sampling.factor = std::max(stepping.sampling.factor, std::min(whole, finest_resampling));
  stepping.substeps = whole / stepping.sampling.factor;
  return stepping;
}

std::vector<InelasticResponse> again_on_cpu(const InelasticTask& task, const InelasticBatch& batch,
                                            bool wide) {
  InelasticTask again{&batch, task.motion, task.stepping, std::vector<std::uint32_t>(batch.systems.size()),
                      std::vector<InelasticResponse>(batch.systems.size())};
  again.stepping.wide = wide;
  std::iota(again.members.begin(), again.members.end(), 0);
  cpu_integrate(again);
  return again.responses;
}

/// Whether the CPU, in the task's own precision, strays from `truth` when the strengths change by far less
/// than `allowed`.
bool is_on_a_brink(const InelasticTask& task, std::size_t member, const InelasticResponse& truth,
                   double allowed) {
  InelasticBatch nudged{task.batch->shape};
  for (const double share : {-0.02, -0.005, -0.001, 0.0, 0.001, 0.005, 0.02})
    for (FloorSpring& spring : nudged.systems.emplace_back(task.system(member)).springs)
      spring.yield *= 1 + share * allowed;
  const std::vector<InelasticResponse> responses = again_on_cpu(task, nudged, task.stepping.wide);
  return std::any_of(responses.begin(), responses.end(),
                     [&](const InelasticResponse& one) { return response_error(one, truth) > allowed / 3; });
}

}  // namespace

YieldingPasses::YieldingPasses(InelasticBatch batch, const Motion& motion)
    : motion_(motion),
      open_(std::move(batch)),
      places_(open_.systems.size()),
      responses_(places_.size()),
      steppings_(places_.size()) {
  std::iota(places_.begin(), places_.end(), 0);
  unsettled_ = places_;
}

void YieldingPasses::drop_settled() {
  std::sort(unsettled_.begin(), unsettled_.end());
  std::vector<InelasticSystem> systems;
  systems.reserve(unsettled_.size());
  for (const std::uint32_t index : std::exchange(unsettled_, {})) {
    places_[systems.size()] = places_[index];
    systems.push_back(std::move(open_.systems[index]));
  }
  open_.systems = std::move(systems);
}

std::vector<InelasticTask> YieldingPasses::next_tasks() {
  drop_settled();
  ++pass_;
  std::map<Stepping, std::vector<std::uint32_t>> alike;
  for (std::uint32_t index = 0; index < open_.systems.size(); ++index) {
    const std::optional<Stepping> stepping =
        pass_ < most_passes ? stepping_of_pass(open_.shape, open_.systems[index], motion_, pass_)
                            : std::nullopt;
    if (stepping) {
      alike[*stepping].push_back(index);
    } else if (pass_ > 1) {
      responses_[places_[index]].outcome = Outcome::unconverged;
    } else {
      throw InputError(fmt::format(
          "a yielding system needs more than {:.3g} steps under a record of {} samples; use a coarser "
          "tolerance, fewer substeps, or periods and frequency ratios that are less extreme",
          most_inelastic_steps, motion_.samples()));
    }
  }
  std::vector<InelasticTask> tasks;
  for (auto& [stepping, members] : alike) {
    // Neighbours in a vector should end their free vibration at about the same step.
    std::stable_sort(members.begin(), members.end(), [&](std::uint32_t a, std::uint32_t b) {
      return open_.systems[a].slowest < open_.systems[b].slowest;
    });
    const std::size_t count = members.size();
    uncollected_ += count;
    tasks.push_back({&open_, &motion_, stepping, std::move(members), std::vector<InelasticResponse>(count)});
  }
  return tasks;
}

void YieldingPasses::collect(InelasticTask task) {
  const SolverSettings& settings = motion_.settings();
  uncollected_ -= task.members.size();
  for (std::size_t m = 0; m < task.members.size(); ++m) {
    const std::uint32_t place = places_[task.members[m]];
    InelasticResponse& finer = task.responses[m];
    const bool agrees = pass_ > 0 && finer.outcome != Outcome::unconverged &&
                        response_error(responses_[place], finer) <= agreement_share * settings.tolerance;
    if (!agrees && !settings.substeps) unsettled_.push_back(task.members[m]);
    responses_[place] = std::move(finer);
    steppings_[place] = task.stepping;
  }
}

std::size_t YieldingPasses::bytes() const {
  const InelasticShape& shape = open_.shape;
  const std::size_t response = sizeof(InelasticResponse) + sizeof(Stepping) +
                               2 * sizeof(double) * (shape.outputs() + shape.springs() + 4);
  const std::size_t system = sizeof(InelasticSystem) + shape.springs() * sizeof(FloorSpring);
  const std::size_t in_a_task = packed_numbers(shape) * sizeof(float) + sizeof(InelasticResponse);
  return responses_.size() * response + open_.systems.size() * system + uncollected_ * in_a_task;
}

void compute_responses(Backend& backend, std::span<InelasticJob> jobs) {
  std::deque<YieldingPasses> passes;
  for (const InelasticJob& job : jobs) passes.emplace_back(*job.batch, *job.motion);
  work_in_rounds(passes, [&](std::span<InelasticTask> tasks) { backend.integrate(tasks); });
  for (std::size_t j = 0; j < jobs.size(); ++j) {
    jobs[j].responses = std::move(passes[j].responses());
    jobs[j].steppings = std::move(passes[j].steppings());
  }
}

InelasticJob compute_responses(Backend& backend, const InelasticBatch& batch, const Motion& motion) {
  InelasticJob job{&batch, &motion};
  compute_responses(backend, std::span(&job, 1));
  return job;
}

double response_error(const InelasticResponse& found, const InelasticResponse& truth) {
  if (found.outcome != truth.outcome) return HUGE_VAL;
  if (truth.outcome != Outcome::sound) return 0;
  return std::max(contract_error(found.peaks, truth.peaks), contract_error(found.ductility, truth.ductility));
}

std::vector<double> errors_against_cpu(const InelasticTask& task, const std::vector<std::size_t>& places) {
  InelasticBatch chosen{task.batch->shape};
  for (const std::size_t place : places) chosen.systems.push_back(task.system(place));
  const std::vector<InelasticResponse> truth = again_on_cpu(task, chosen, true);
  const double allowed = agreement_expected(task.motion->settings());
  std::vector<double> errors;
  for (std::size_t i = 0; i < places.size(); ++i) {
    const double error = response_error(task.responses[places[i]], truth[i]);
    errors.push_back(error > allowed && is_on_a_brink(task, places[i], truth[i], allowed) ? 0 : error);
  }
  return errors;
}

}  // namespace eccentra
