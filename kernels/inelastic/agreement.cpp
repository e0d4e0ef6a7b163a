#include "kernels/inelastic/agreement.hpp"

#include <algorithm>
#include <numeric>

#include "kernels/accuracy.hpp"
#include "kernels/inelastic/convergence.hpp"
#include "kernels/inelastic/cpu_integration.hpp"

namespace eccentra {
namespace {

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
