// A failure at each call of the runtime and of cuFFT in turn. The double itself ends the program on a leak or
// a broken rule, and ctest ends a hang.

#include <optional>

#include "kernels/device/samples.hpp"
#include "kernels/elastic/peaks.hpp"
#include "kernels/inelastic/convergence.hpp"
#include "tests/cuda_double/posing.hpp"
#include "tests/harness/catch.hpp"

namespace eccentra::test {
namespace {

using cuda_double::Failure;

/// The values, or nothing if the run ended as it should on a faulty machine.
template <class Compute>
auto outcome_on(const cuda_double::Settings& machine, const Compute& compute)
    -> std::optional<std::invoke_result_t<Compute, Processor&>> {
  try {
    const std::unique_ptr<Processor> processor = cuda_on(machine);
    try {
      return compute(*processor);
    } catch (const RunError& error) {
      REQUIRE_THAT(error.what(), !has_text("spot check"));
      return compute(*processor);  // as a run's other threads do, before they hear of the failure
    }
  } catch (const InputError& error) {
    CHECK(tally().calls <= 1 + machine.gpus);  // only while the devices are listed
    CHECK_THAT(error.what(), has_text("--backend cuda"));
  } catch (const RunError& error) {
    CHECK_THAT(error.what(), has_text("cuda:") && !has_text("spot check"));
  }
  return std::nullopt;
}

template <class Compute>
void fail_each_call(const Compute& compute) {
  const auto [gpus, failure] = GENERATE(std::pair(1, Failure::transient), std::pair(1, Failure::exhausted),
                                        std::pair(1, Failure::sticky), std::pair(2, Failure::exhausted),
                                        std::pair(2, Failure::sticky));
  cuda_double::Settings machine{.gpus = gpus, .multiprocessors = 1, .failure = failure};
  const auto expected = compute(*cuda_on(machine));
  int survived = 0;
  do {
    ++machine.fail_at;
    CAPTURE(gpus, failure, machine.fail_at);
    const auto found = outcome_on(machine, compute);
    REQUIRE(tally().held == 0);
    REQUIRE((!found || *found == expected));
    survived += found ? 1 : 0;
    REQUIRE(machine.fail_at < 10'000);
  } while (tally().calls >= machine.fail_at);
  CHECK(machine.fail_at > 20);
  // Of two GPUs, one is enough, unless the failure came while they were listed, or ended all use of CUDA.
  CHECK((gpus == 2 && failure == Failure::exhausted ? survived >= machine.fail_at - 1 - gpus
                                                    : survived < machine.fail_at));
  if (failure == Failure::sticky) CHECK(survived < machine.fail_at / 2);
  if (failure == Failure::transient) CHECK(survived > machine.fail_at / 2);
}

}  // namespace

TEST_CASE("no failing call spoils an elastic run") {
  const SolverSettings settings{.method = GENERATE(Method::exact, Method::fft)};
  const ModalBatch systems =
      sample_systems({.count = 66, .shortest_period = 1, .longest_period = 2, .dampings = {0.2}});
  const Motion motion(sample_noise(150, 0.8, 1), 0.01, settings);
  CAPTURE(name_of(settings.method));
  fail_each_call([&](Processor& processor) {
    Job job{&systems, &motion};
    compute_peaks(processor, std::span(&job, 1));
    return job.peaks;
  });
}

TEST_CASE("no failing call spoils a yielding run") {
  InelasticBatch floors = sample_floors({Hysteresis::bilinear, 2, 0}, 130, 1);
  for (InelasticSystem& floor : floors.systems) floor.damping_ratio = 0.9;  // a short free vibration
  // A few floors that go on are enough to need every call.
  for (InelasticSystem& floor : std::span(floors.systems).subspan(12)) floor.most_free_periods = 0.2;
  const Motion motion(sample_noise(20, 0.8, 1), 0.04, {.method = Method::newmark, .substeps = 1});
  fail_each_call(
      [&](Processor& processor) { return compute_responses(processor, floors, motion).responses; });
}

}  // namespace eccentra::test
