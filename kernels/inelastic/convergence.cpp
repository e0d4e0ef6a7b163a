#include "kernels/inelastic/convergence.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <map>
#include <numeric>
#include <optional>
#include <utility>

#include "kernels/elastic/accuracy.hpp"
#include "kernels/inelastic/cpu_integration.hpp"
#include "kernels/inelastic/packing.hpp"
#include "kernels/inelastic/yielding_modes.hpp"
#include "kernels/rounds.hpp"

namespace eccentra {
namespace {

constexpr int most_newmark_passes = 10;
constexpr int most_exact_passes = 6;
constexpr int most_passes_for_a_near_miss = 5;

// Yielding makes the error fall unevenly with the step, so two passes can agree by chance. They must agree to
// this share of the tolerance.
constexpr double agreement_share = 0.4;

/// Whether the finer of two passes may have taken the wrong side of a jump. How much the margin itself has
/// changed shows how well the springs' paths are known.
bool is_near_miss(const InelasticResponse& coarser, const InelasticResponse& finer, double tolerance,
                  int pass) {
  const double least_doubt = std::ldexp(tolerance / 10, 3 - 3 * pass);
  return finer.outcome == Outcome::sound &&
         finer.margin < std::max(std::abs(finer.margin - coarser.margin), least_doubt);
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
  return std::any_of(responses.begin(), responses.end(), [&](const InelasticResponse& one) {
    return response_error(one, truth, nudged.shape) > allowed / 3;
  });
}

}  // namespace

YieldingPasses::YieldingPasses(InelasticBatch batch, const Motion& motion)
    : motion_(motion),
      open_(std::move(batch)),
      unsettled_(open_.systems.size()),
      responses_(unsettled_.size()),
      steppings_(unsettled_.size()) {
  std::iota(unsettled_.begin(), unsettled_.end(), 0);
  for (const std::uint32_t place : unsettled_) courses_.push_back({place});
  for (InelasticSystem& system : open_.systems) system.frame = yielding_modes(open_.shape, system);
}

void YieldingPasses::drop_settled() {
  if (unsettled_.size() < open_.systems.size()) {
    std::sort(unsettled_.begin(), unsettled_.end());
    std::vector<InelasticSystem> systems;
    systems.reserve(unsettled_.size());
    for (const std::uint32_t index : unsettled_) {
      courses_[systems.size()] = courses_[index];
      systems.push_back(std::move(open_.systems[index]));
    }
    open_.systems = std::move(systems);
  }
  unsettled_.clear();
}

std::vector<InelasticTask> YieldingPasses::next_tasks() {
  drop_settled();
  ++pass_;
  std::map<Stepping, std::vector<std::uint32_t>> alike;
  for (std::uint32_t index = 0; index < open_.systems.size(); ++index) {
    const InelasticSystem& system = open_.systems[index];
    Course& course = courses_[index];
    std::optional<Stepping> stepping;
    if (!course.checked) stepping = stepping_of_pass(open_.shape, system, motion_, pass_);
    if (!stepping && motion_.settings().substeps) {
      if (pass_ < 2) responses_[course.place].error_estimate = 1;
      course.checked = true;
      stepping = fixed_stepping(open_.shape, system, motion_);
    }
    if (!stepping && (pass_ < 2 || course.checked)) refuse_steps(motion_);
    if (!stepping) continue;  // it keeps its last response, and that one's estimate
    alike[*stepping].push_back(index);
    ++uncollected_;
  }
  return make_tasks(open_, motion_, std::move(alike));
}

bool YieldingPasses::settle(Course& course, InelasticResponse finer) {
  const SolverSettings& settings = motion_.settings();
  InelasticResponse& kept = responses_[course.place];
  const InelasticResponse coarser = std::exchange(kept, std::move(finer));
  if (pass_ == 0 && !course.checked) return false;
  const double change = coarser.peaks.empty() || kept.outcome == Outcome::unconverged
                            ? HUGE_VAL
                            : response_error(coarser, kept, open_.shape);
  if (course.checked) {
    kept.error_estimate = std::min(
        (std::isinf(change) ? change : response_error(kept, coarser, open_.shape)) + coarser.error_estimate,
        1.0);
    return true;
  }
  const bool near_miss = is_near_miss(coarser, kept, settings.tolerance, pass_);
  kept.error_estimate = near_miss ? 1 : std::min(change, 1.0);
  const bool newmark = settings.method == Method::newmark && !settings.substeps;
  const bool last = pass_ + 1 == (newmark ? most_newmark_passes : most_exact_passes);
  if (last && std::isinf(change)) kept.outcome = Outcome::unconverged;
  const bool done = last || (change <= agreement_share * settings.tolerance &&
                             (!near_miss || pass_ + 1 >= most_passes_for_a_near_miss));
  course.checked = done && settings.substeps;
  return done && !course.checked;
}

void YieldingPasses::collect(InelasticTask task) {
  uncollected_ -= task.members.size();
  for (std::size_t m = 0; m < task.members.size(); ++m) {
    Course& course = courses_[task.members[m]];
    steppings_[course.place] = task.stepping;
    if (!settle(course, std::move(task.responses[m]))) unsettled_.push_back(task.members[m]);
  }
}

std::size_t YieldingPasses::bytes() const {
  const std::size_t each = held_bytes(open_.shape);
  return (responses_.size() + open_.systems.size()) * each / 2 +
         uncollected_ * (packed_numbers(open_.shape) * sizeof(float) + each / 2);
}

YieldingRounds::YieldingRounds(InelasticBatch batch, const Motion& motion)
    : work_(batch.collapse ? decltype(work_)(std::in_place_type<CollapseSearch>, std::move(batch), motion)
                           : decltype(work_)(std::in_place_type<YieldingPasses>, std::move(batch), motion)) {}

std::vector<InelasticTask> YieldingRounds::next_tasks() {
  return std::visit([](auto& work) { return work.next_tasks(); }, work_);
}

void YieldingRounds::collect(InelasticTask task) {
  std::visit([&](auto& work) { work.collect(std::move(task)); }, work_);
}

std::vector<InelasticResponse>& YieldingRounds::responses() {
  return *std::visit([](auto& work) { return &work.responses(); }, work_);
}

std::vector<Stepping> YieldingRounds::steppings() {
  auto* const passes = std::get_if<YieldingPasses>(&work_);
  return passes != nullptr ? std::move(passes->steppings()) : std::vector<Stepping>();
}

std::size_t YieldingRounds::bytes() const {
  return std::visit([](const auto& work) { return work.bytes(); }, work_);
}

void compute_responses(Backend& backend, std::span<InelasticJob> jobs) {
  std::deque<YieldingRounds> passes;
  for (const InelasticJob& job : jobs) passes.emplace_back(*job.batch, *job.motion);
  work_in_rounds(passes, [&](std::span<InelasticTask> tasks) { backend.integrate(tasks); });
  for (std::size_t j = 0; j < jobs.size(); ++j) {
    jobs[j].responses = std::move(passes[j].responses());
    jobs[j].steppings = passes[j].steppings();
  }
}

InelasticJob compute_responses(Backend& backend, const InelasticBatch& batch, const Motion& motion) {
  InelasticJob job{&batch, &motion};
  compute_responses(backend, std::span(&job, 1));
  return job;
}

double response_error(const InelasticResponse& found, const InelasticResponse& truth,
                      const InelasticShape& shape) {
  if (found.outcome != truth.outcome) return HUGE_VAL;
  if (truth.outcome != Outcome::sound) return 0;
  if (!shape.tall)
    return std::max(contract_error(found.peaks, truth.peaks),
                    contract_error(found.ductility, truth.ductility));
  double worst = 0;
  const auto compare = [&](std::vector<double> InelasticResponse::*list, std::size_t first,
                           std::size_t count) {
    if (count > 0)
      worst = std::max(worst, contract_error(std::span(found.*list).subspan(first, count),
                                             std::span(truth.*list).subspan(first, count)));
  };
  for (std::size_t s = 0; s < shape.storeys(); ++s) {
    compare(&InelasticResponse::peaks, s * shape.storey_outputs(), shape.tall->drifts);
    compare(&InelasticResponse::peaks, s * shape.storey_outputs() + shape.tall->drifts,
            shape.tall->displacements);
    compare(&InelasticResponse::ductility, shape.first_spring(s),
            shape.first_spring(s + 1) - shape.first_spring(s));
  }
  return worst;
}

std::vector<double> errors_against_cpu(const InelasticTask& task, const std::vector<std::size_t>& places) {
  InelasticBatch chosen{task.batch->shape};
  for (const std::size_t place : places) chosen.systems.push_back(task.system(place));
  const std::vector<InelasticResponse> truth = again_on_cpu(task, chosen, true);
  const double allowed = agreement_expected(task.motion->settings());
  std::vector<double> errors;
  for (std::size_t i = 0; i < places.size(); ++i) {
    const double error = response_error(task.responses[places[i]], truth[i], chosen.shape);
    errors.push_back(error > allowed && is_on_a_brink(task, places[i], truth[i], allowed) ? 0 : error);
  }
  return errors;
}

}  // namespace eccentra
