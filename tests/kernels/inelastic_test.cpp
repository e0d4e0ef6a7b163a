#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "kernels/cpu_processor.hpp"
#include "kernels/device/samples.hpp"
#include "kernels/device/spot_check.hpp"
#include "kernels/inelastic/convergence.hpp"
#include "kernels/inelastic/cpu_integration.hpp"
#include "tests/harness/backends.hpp"
#include "tests/harness/catch.hpp"

namespace eccentra::test {
namespace {

/// One oscillator, as a floor that cannot twist.
InelasticBatch yielding_oscillator(double frequency, double damping, double yield) {
  const FloorSpring half{0, frequency * frequency / 2, yield};
  return {{},
          {{.springs = {half, half},
            .damping = {{{2 * damping * frequency}}},
            .drive = {{{1}}},
            .weight = {{{1}}},
            .slowest = frequency,
            .fastest = frequency,
            .damping_ratio = damping}}};
}

InelasticResponse only_response(Processor& processor, const InelasticBatch& batch, const Motion& motion) {
  return compute_responses(processor, batch, motion).responses.front();
}

Motion noisy_pair(const SolverSettings& settings) {
  return {sample_noise(500, 0.7, 1), sample_noise(500, 0.7, 2), 0.02, settings};
}

}  // namespace

TEST_CASE("the elastoplastic response to a half-sine pulse is that of Chopra's Example 5.5") {
  constexpr double mass = 0.2533;
  std::vector<double> ground;
  for (int n = 0; n <= 6; ++n) ground.push_back(-10 * std::sin(std::numbers::pi * n / 6) / mass);
  const Motion motion(ground, 0.1, {.method = Method::newmark, .substeps = 1});
  const InelasticBatch batch = yielding_oscillator(std::sqrt(10 / mass), 0.05, 0.75);
  const std::vector published{0.0, 0.0437, 0.2326, 0.6121, 1.1143, 1.6214, 1.9891, 2.0951, 1.9240, 1.5602};
  on_every_simd_target([&](Processor&) {
    std::vector<double> found;
    cpu_trace({&batch, &motion, {.wide = true}, {0}},
              [&](const Instant& now) { found.push_back(now.floor.displacement[0]); });
    for (std::size_t n = 0; n < published.size(); ++n)
      CHECK(found.at(n) == Approx(published[n]).margin(2e-4));
  });
}

TEST_CASE("a sudden steady push gives the ductility and the dissipation that its work predicts") {
  // Undamped: p u = f_y (u - u_y / 2) at the peak, so p = 0.8 f_y gives a ductility of 2.5.
  const InelasticBatch batch = yielding_oscillator(10, 0, 0.01);
  std::vector<double> push(400, -0.8);
  for (std::size_t n = 0; n < 300; ++n) push[100 + n] *= 1 - static_cast<double>(n) / 300;  // let go slowly
  const Motion motion(push, 0.02, {.method = GENERATE(Method::exact, Method::newmark), .tolerance = 1e-3});
  on_every_backend([&](Processor& processor) {
    const InelasticResponse found = only_response(processor, batch, motion);
    CHECK(found.outcome == Outcome::sound);
    CHECK(found.peaks[0] == Approx(0.025).epsilon(1e-3));
    CHECK(found.ductility[1] == Approx(2.5).epsilon(1e-3));
    CHECK(found.residuals[0] == Approx(0.015).epsilon(2e-3));
    CHECK(found.dissipated[0] + found.dissipated[1] == Approx(0.015).epsilon(2e-3));
  });
}

TEST_CASE("P-delta brings collapse at the push that its work predicts") {
  constexpr double stability = 0.25;  // t
  InelasticBatch batch = yielding_oscillator(10, 0, 0.01);
  batch.systems[0].gravity = stability * 100;
  // The push p does the work p u up to the point of no return, u = (1 - p) / t, in units of first yield. The
  // springs less gravity take u - 1/2 - t u^2 / 2. The two are equal where p = 1 - sqrt t.
  const double critical = 1 - std::sqrt(stability);
  const auto pushing = [&](double share) {
    std::vector<double> push(1100, -share * critical);
    for (std::size_t n = 0; n < 1000; ++n) push[100 + n] *= 1 - static_cast<double>(n) / 1000;
    return Motion(push, 0.02, {.tolerance = 1e-2});
  };
  const auto outcome = [&](Processor& processor, double share) {
    return only_response(processor, batch, pushing(share)).outcome;
  };
  on_every_backend([&](Processor& processor) {
    CHECK(outcome(processor, 0.99) == Outcome::sound);
    CHECK(outcome(processor, 1.01) == Outcome::collapsed);
    InelasticBatch sought = batch;
    sought.collapse = CollapseQuery{.tolerance = 0.004};
    const InelasticResponse found = only_response(processor, sought, pushing(0.2));
    CHECK(found.outcome == Outcome::collapsed);
    CHECK(found.capacity.value().intensity == Approx(5).epsilon(0.002));
  });
}

TEST_CASE("a search sees a collapse that takes many periods after the record") {
  // One kick, after which a light P-delta lets it creep away.
  InelasticBatch batch = yielding_oscillator(10, 0.05, 0.01);
  batch.systems[0].gravity = 0.2;
  const Motion motion(std::vector{0.0, 50.0, 0.0}, 0.02, {.tolerance = 1e-3});
  CpuProcessor processor;
  InelasticBatch sought = batch;
  sought.collapse = CollapseQuery{};
  const double capacity = only_response(processor, sought, motion).capacity.value().intensity;
  for (const double share : {0.99, 1.001}) {
    batch.systems[0].intensity = share * capacity;
    CHECK((only_response(processor, batch, motion).outcome == Outcome::collapsed) == (share > 1));
  }
  batch.systems[0].most_free_periods = 4;
  const InelasticResponse early = only_response(processor, batch, motion);
  CHECK(early.outcome == Outcome::sound);
  CHECK(early.firm_periods < 0.1);
}

TEST_CASE("an iteration that stalls is reported, with finite numbers") {
  // At a step of 160 periods, each pass gains a quarter of a millionth.
  const InelasticBatch batch = yielding_oscillator(1000, 0.05, 1e-7);
  const Motion motion(sample_noise(20, 0, 1), 1, {.method = Method::newmark, .substeps = 1});
  on_every_backend([&](Processor& processor) {
    const InelasticResponse found = only_response(processor, batch, motion);
    CHECK(found.outcome == Outcome::unconverged);
    CHECK(std::isfinite(found.peaks[0] + found.residuals[0] + found.ductility[0] + found.dissipated[0]));
  });
}

TEST_CASE("the chosen step meets the tolerance, and Newmark's error falls with the square of the step") {
  const auto rule = GENERATE(Hysteresis::bilinear, Hysteresis::peak_oriented);
  const std::size_t across = GENERATE(0, 2);
  const InelasticBatch batch = sample_floors({rule, 3, across}, 24, 5);
  CpuProcessor processor;
  const auto solved = [&](SolverSettings settings) {
    if (settings.substeps) settings.method = Method::newmark;
    return compute_responses(processor, batch, noisy_pair(settings)).responses;
  };
  const std::vector<InelasticResponse> truth = solved({.substeps = 128});
  const auto sorted_errors = [&](const SolverSettings& settings) {
    std::vector<double> errors;
    for (const InelasticResponse& found : solved(settings))
      errors.push_back(response_error(found, truth[errors.size()]));
    std::sort(errors.begin(), errors.end());
    return errors;
  };
  CAPTURE(rule, across);
  CHECK(std::count_if(truth.begin(), truth.end(), [](const auto& one) { return one.ductility[0] > 1.5; }) >
        12);
  for (const double tolerance : {1e-2, 2e-3})
    for (const Method method : {Method::exact, Method::newmark})
      CHECK(sorted_errors({.method = method, .tolerance = tolerance}).back() < tolerance);
  const double fall = sorted_errors({.substeps = 4})[12] / sorted_errors({.substeps = 16})[12];
  CHECK(fall > 8);  // of the median error; first order would give 4, and second order 16
}

TEST_CASE("the error of exact steps falls with their cube, and a fixed step is given its true error") {
  const InelasticBatch batch = sample_floors({Hysteresis::bilinear, 3, 2}, 40, 6);
  const Motion motion = noisy_pair({});
  const auto at = [&](std::size_t substeps) {
    return CpuProcessor()
        .finished(task_of_all(batch, motion, {.substeps = substeps, .wide = true}))
        .responses;
  };
  const std::vector<InelasticResponse> truth = at(64);
  const auto median_error = [&](const std::vector<InelasticResponse>& found) {
    std::vector<double> errors;
    for (std::size_t s = 0; s < truth.size(); ++s) errors.push_back(response_error(found[s], truth[s]));
    std::sort(errors.begin(), errors.end());
    return errors[errors.size() / 2];
  };
  CHECK(median_error(at(1)) / median_error(at(4)) > 32);  // second order would give 16, and third 64

  CpuProcessor processor;
  const InelasticJob fixed = compute_responses(
      processor, batch, noisy_pair({.method = Method::newmark, .tolerance = 1e-4, .substeps = 1}));
  for (std::size_t s = 0; s < truth.size(); ++s)
    CHECK(fixed.responses[s].error_estimate ==
          Approx(std::min(response_error(fixed.responses[s], truth[s]), 1.0)).epsilon(0.1).margin(1e-4));
}

TEST_CASE("a sensitive response excuses only a mismatch of its own size, and only so many") {
  // At this tolerance the round-off of single precision makes every response sensitive.
  const InelasticBatch batch = sample_floors({Hysteresis::bilinear, 3, 0}, 20, 6);
  const Motion motion = noisy_pair({.tolerance = 1e-8});
  YieldingTask task = CpuProcessor().finished(task_of_all(batch, motion, {}));
  std::vector<std::size_t> sound;
  for (std::size_t m = 0; m < task.members.size(); ++m)
    if (task.responses[m].outcome == Outcome::sound) sound.push_back(m);
  REQUIRE(sound.size() > 5);
  const auto excused = [&](std::size_t most) {
    return static_cast<std::size_t>(std::ranges::count(errors_against_cpu(task, sound, most), 0.0));
  };
  CHECK(excused(SIZE_MAX) == sound.size());
  CHECK(excused(3) == 3);
  for (InelasticResponse& response : task.responses) response.ductility.assign(3, 1e3);
  CHECK(excused(SIZE_MAX) == 0);
}

TEST_CASE("damping that couples the modes is integrated as it is given") {
  InelasticBatch batch = sample_floors({Hysteresis::bilinear, 3, 0}, 1, 2);
  InelasticSystem& system = batch.systems.front();
  for (FloorSpring& spring : system.springs) spring.yield = 1e3;
  system.damping = {{{0.05 * system.fastest}, {0, 0.6 * system.fastest}}};
  const std::vector<double> ground = sample_noise(300, 0.7, 4);
  const FloorMatrix stiffness = elastic_stiffness(batch.shape, system);
  constexpr int parts = 4000;  // of the semi-implicit Euler scheme, in each of the record's steps
  FloorVector u{};
  FloorVector v{};
  double peak = 0;
  for (int step = 0; step < 600 * parts; ++step) {
    const auto sample = [&](int n) { return n < 300 ? ground[static_cast<std::size_t>(n)] : 0; };
    const double shaking =
        std::lerp(sample(step / parts), sample(step / parts + 1), static_cast<double>(step % parts) / parts);
    for (std::size_t i = 0; i < 2; ++i)
      v[i] -= 0.02 / parts *
              (system.drive[0][i] * shaking + system.damping[i][i] * v[i] + stiffness[i][0] * u[0] +
               stiffness[i][1] * u[1]);
    for (std::size_t i = 0; i < 2; ++i) u[i] += 0.02 / parts * v[i];
    peak = std::max(peak, std::abs(system.weight[3][1] * u[1]));
  }
  const Motion motion(ground, 0.02, {.method = GENERATE(Method::exact, Method::newmark), .tolerance = 1e-3});
  on_every_backend([&](Processor& processor) {
    CHECK(only_response(processor, batch, motion).peaks[3] == Approx(peak).epsilon(2e-3));
  });
}

TEST_CASE("a yielding system's response does not depend on its neighbours") {
  const HysteresisRule rule = GENERATE(from_range(hysteresis_rules));
  const Method method = GENERATE(Method::exact, Method::newmark);
  const InelasticShape floor{rule.hysteresis, 4, 3};
  const bool tall = GENERATE(false, true);
  if (tall && method == Method::newmark) return;  // which is slow, and shares every branch
  CAPTURE(rule.spelling, method, tall);
  const InelasticBatch batch = sample_floors(tall ? stacked_shape({rule.hysteresis, 2, 0}, 3) : floor, 35, 7);
  const Motion motion = noisy_pair({.method = method, .tolerance = 0.05});
  on_every_simd_target([&](Processor& processor) {
    const InelasticJob together = compute_responses(processor, batch, motion);
    CHECK(std::any_of(together.responses.begin(), together.responses.end(),
                      [](const auto& one) { return one.outcome == Outcome::collapsed; }));
    for (std::uint32_t s = 0; s < batch.systems.size(); s += 7)
      CHECK(only_response(processor, {batch.shape, {batch.systems[s]}}, motion) == together.responses[s]);
    // A trace takes one step at a time, and so never the short way through elastic steps.
    InelasticResponse traced =
        cpu_trace({&batch, &motion, together.steppings[1], {1}}, [](const Instant&) {});
    traced.error_estimate = together.responses[1].error_estimate;
    CHECK(traced == together.responses[1]);
  });
}

}  // namespace eccentra::test
