// Every method, precision and back end against the plain reference solver.

#include <cmath>
#include <numbers>
#include <numeric>

#include "kernels/cpu_processor.hpp"
#include "kernels/device/samples.hpp"
#include "kernels/elastic/peaks.hpp"
#include "tests/harness/backends.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/reference.hpp"

namespace eccentra::test {
namespace {

void check_contract(const ModalBatch& systems, const std::vector<double>& record, double dt,
                    Interpolation interpolation, const std::vector<double>& tolerances) {
  const std::vector<double> truth = reference_peaks(systems, record, dt, interpolation);
  on_every_backend([&](Processor& processor) {
    for (const double tolerance : tolerances) {
      by_every_method({.tolerance = tolerance, .interpolation = interpolation},
                      [&](const SolverSettings& settings) {
                        CHECK(worst_error(compute_peaks(processor, systems, record, dt, settings), truth,
                                          systems.outputs) <= tolerance);
                      });
    }
  });
}

}  // namespace

TEST_CASE("peaks keep every tolerance from 1e-2 to 1e-6 under linear interpolation") {
  const double smoothness = GENERATE(0.0, 0.9);
  CAPTURE(smoothness);
  check_contract(sample_systems({.count = 67}), sample_noise(1009, smoothness, 7), 0.02,
                 Interpolation::linear, {1e-2, 1e-3, 1e-4, 1e-5, 1e-6});
}

TEST_CASE("peaks keep every tolerance from 1e-2 to 1e-6 under band-limited interpolation") {
  const double smoothness = GENERATE(0.0, 0.9);
  CAPTURE(smoothness);
  check_contract(sample_systems({.count = 23, .shortest_period = 0.015, .longest_period = 0.6, .seed = 2}),
                 sample_noise(61, smoothness, 8), 0.02, Interpolation::band_limited,
                 {1e-2, 1e-3, 1e-4, 1e-6});
}

TEST_CASE("motions that leave no velocity keep the tolerance at long periods") {
  std::vector<double> record = GENERATE(std::vector<double>{0, 1}, sample_noise(300, 0, 3));
  record.resize(record.size() + 100);
  for (int order = 0; order < 3; ++order)
    std::adjacent_difference(record.begin(), record.end(), record.begin());
  check_contract(
      sample_systems({.count = 12, .shortest_period = 5, .longest_period = 100, .dampings = {0.02, 0.2}}),
      record, 0.005, Interpolation::linear, {1e-3, 1e-4});
}

TEST_CASE("an undamped mode at the Nyquist frequency feels the ringing up to the horizon") {
  const double nyquist = std::numbers::pi / 0.02;
  check_contract({2, 2, {nyquist / 8, nyquist}, {0, 0}, {1, 1, 0, 1}}, {0, 1, 0}, 0.02,
                 Interpolation::band_limited, {1e-3, 1e-5});
}

TEST_CASE("a long period feels the ringing after a band-limited record that stops abruptly") {
  check_contract(sample_systems({.count = 3, .shortest_period = 2, .longest_period = 4, .seed = 3}),
                 {0.3, -1, 0.5, 2}, 0.02, Interpolation::band_limited, {1e-3, 1e-6});
}

TEST_CASE("systems of like periods, which take long strides together, keep the tolerance") {
  const double period = GENERATE(0.2, 0.5, 1.5, 200.0);
  CAPTURE(period);
  check_contract(
      sample_systems({.count = 19, .shortest_period = period, .longest_period = 1.2 * period, .seed = 4}),
      sample_noise(1500, 0.5, 9), 0.005, Interpolation::linear, {1e-3, 1e-6});
}

TEST_CASE("a record that spans several windows and transforms keeps the tolerance") {
  std::vector<double> record = sample_noise(40'003, 0.8, 10);
  for (std::size_t n = 0; n < record.size(); ++n)
    record[n] *= 1 + static_cast<double>(n) / 10'000;  // peaks late
  check_contract(sample_systems({.count = 5, .shortest_period = 0.2, .longest_period = 3, .seed = 5}), record,
                 0.01, Interpolation::linear, {1e-3, 1e-5});
}

TEST_CASE("records of one, two and three samples keep the tolerance") {
  const std::size_t samples = GENERATE(1, 2, 3);
  CAPTURE(samples);
  check_contract(sample_systems({.count = 15, .seed = 6}), sample_noise(samples, 0, 11), 0.02,
                 Interpolation::linear, {1e-3, 1e-6});
}

TEST_CASE("periods far below the record's step keep the tolerance") {
  check_contract(sample_systems({.count = 10, .shortest_period = 2e-4, .longest_period = 0.02, .seed = 7}),
                 sample_noise(40, 0.5, 12), 0.02, Interpolation::linear, {1e-3, 1e-5});
}

TEST_CASE("other numbers of modes and outputs keep the tolerance") {
  const auto [modes, outputs] = GENERATE(table<std::size_t, std::size_t>({{1, 1}, {2, 9}, {3, 5}, {11, 4}}));
  check_contract(sample_systems({.count = modes > 3 ? 5U : 21U,
                                 .modes = modes,
                                 .outputs = outputs,
                                 .shortest_period = modes > 3 ? 2 : 0.1,
                                 .seed = 8}),
                 sample_noise(400, 0.7, 13), 0.01, Interpolation::linear, {1e-3, 1e-6});
}

TEST_CASE("each mode follows its own component of a pair") {
  const Interpolation interpolation = GENERATE(Interpolation::linear, Interpolation::band_limited);
  const bool linear = interpolation == Interpolation::linear;
  ModalBatch systems = sample_systems({.count = 7,
                                       .modes = linear ? 5U : 2U,
                                       .outputs = 3,
                                       .shortest_period = 0.1,
                                       .longest_period = linear ? 3 : 0.4,
                                       .seed = 12});
  systems.component = {1, 0, 0, 1, 1};
  systems.component.resize(systems.modes);
  const std::vector<double> first = sample_noise(linear ? 2300 : 50, 0.8, 18);
  std::vector<double> second = sample_noise(first.size(), 0.2, 19);
  for (double& sample : second) sample *= 3;
  const auto error = [&](Processor& processor, const SolverSettings& settings,
                         const std::vector<double>& truth) {
    const Motion motion(first, second, 0.01, settings);
    Job job{&systems, &motion};
    compute_peaks(processor, std::span(&job, 1));
    return worst_error(job.peaks, truth, systems.outputs);
  };
  const std::vector<double> truth = reference_peaks(systems, first, 0.01, interpolation, second);
  const SolverSettings textbook{.method = Method::newmark, .substeps = 2};
  on_every_backend([&](Processor& processor) {
    by_every_method({.tolerance = 1e-4, .interpolation = interpolation}, [&](const SolverSettings& settings) {
      CHECK(error(processor, settings, truth) <= 1e-4);
    });
    CHECK(error(processor, textbook, reference_newmark_peaks(systems, first, 0.01, textbook, second)) <
          1e-11);
  });
  CHECK_THROWS_WITH(cpu_peaks(systems, first, 0.01, {}), has_text("two components"));
}

TEST_CASE("ending a record early loses no peak, even to a weak resonant coda after a long silence") {
  const double damping = GENERATE(0.005, 0.05, 0.7);
  const double period = GENERATE(0.025, 0.4, 3.0);
  CAPTURE(damping, period);
  const double frequency = 2 * std::numbers::pi / period;
  // Each mode's resonance with the coda peaks a little above or below its response to the pulse.
  ModalBatch systems{.modes = 1, .outputs = 1};
  for (int s = 0; s < 320; ++s) systems.append({1, 1, {frequency * (0.92 + s / 2000.0)}, {damping}, {1}}, 0);
  const auto peaks_under = [&](const ModalBatch& some, double pulse, double coda) {
    std::vector<double> record(6000);
    record[3] = pulse;
    for (std::size_t n = 3000; n < record.size(); ++n)
      record[n] = coda * std::sin(frequency * 0.01 * static_cast<double>(n));
    return cpu_peaks(some, record, 0.01, {.tolerance = 1e-4, .bank = Bank::never});
  };
  const double even = peaks_under(systems, 1, 0)[160] / peaks_under(systems, 0, 1)[160];
  on_every_simd_target([&](Processor& /*cpu_peaks follows the target*/) {
    for (const double coda : {0.3 * even, 1.01 * even, 1.2 * even}) {
      std::vector<double> whole_record;  // small batches are never ended early
      for (std::size_t first = 0; first < systems.size(); first += 64) {
        ModalBatch some{.modes = 1, .outputs = 1};
        for (std::size_t s = first; s < first + 64; ++s) some.append(systems, s);
        for (const double peak : peaks_under(some, 1, coda)) whole_record.push_back(peak);
      }
      CHECK(worst_error(peaks_under(systems, 1, coda), whole_record, 1) <= 1e-4);
    }
  });
}

TEST_CASE("an output that cancels exactly is found at once, even among many") {
  const ModalBatch systems{2, 6, {20, 20}, {0.05, 0.05}, {1, 0, 0, 1, 1, 1, 1, -1, 2, -2, 0.3, -0.3}};
  check_contract(systems, sample_noise(300, 0.5, 20), 0.01, Interpolation::linear, {1e-3});
}

TEST_CASE("Newmark's scheme meets the tolerance for any beta and gamma") {
  const ModalBatch systems = sample_systems({.count = 20, .seed = 9});
  const std::vector<double> record = sample_noise(500, 0.5, 14);
  const std::vector<double> truth = reference_peaks(systems, record, 0.02, Interpolation::linear);
  on_every_backend([&](Processor& processor) {
    for (const auto& pair : {std::pair{0.0, 0.5}, {1.0 / 6, 0.5}, {0.3025, 0.6}, {2.0, 1.5}}) {
      for (const double tolerance : {1e-3, 1e-6}) {
        const SolverSettings settings{
            .method = Method::newmark, .tolerance = tolerance, .beta = pair.first, .gamma = pair.second};
        CAPTURE(settings.beta, settings.gamma);
        CHECK(worst_error(compute_peaks(processor, systems, record, 0.02, settings), truth, 4) <= tolerance);
      }
    }
  });
}

TEST_CASE("Newmark's scheme with fixed substeps is the textbook one, to round-off") {
  const ModalBatch systems =
      sample_systems({.count = 21, .shortest_period = 0.25, .longest_period = 2, .seed = 10});
  const std::vector<double> record = sample_noise(150, 0.5, 15);
  for (const auto& pair : {std::pair{0.25, 0.5}, {0.0, 0.5}, {1.0 / 6, 0.5}, {0.3025, 0.6}}) {
    for (const int substeps : {1, 3}) {
      const SolverSettings settings{
          .method = Method::newmark, .beta = pair.first, .gamma = pair.second, .substeps = substeps};
      CAPTURE(settings.beta, settings.gamma, substeps);
      const std::vector<double> truth = reference_newmark_peaks(systems, record, 0.02, settings);
      on_every_backend([&](Processor& processor) {
        CHECK(worst_error(compute_peaks(processor, systems, record, 0.02, settings), truth, 4) < 1e-11);
      });
    }
  }
}

TEST_CASE("fixed substeps on a band-limited record sample its sinc interpolant") {
  const ModalBatch systems = sample_systems(
      {.count = 9, .shortest_period = 0.1, .longest_period = 1, .dampings = {0.05}, .seed = 11});
  const std::vector<double> record = sample_noise(150, 0.5, 16);
  const SolverSettings settings{
      .method = Method::newmark, .interpolation = Interpolation::band_limited, .substeps = 3};
  const std::vector<double> truth = reference_newmark_peaks(systems, record, 0.02, settings);
  on_every_backend([&](Processor& processor) {
    CHECK(worst_error(compute_peaks(processor, systems, record, 0.02, settings), truth, 4) < 1e-11);
  });
}

TEST_CASE("single precision is kept where it suffices and left where it does not") {
  const std::vector<double> record = sample_noise(20'000, 0.5, 17);
  const Motion motion(record, 0.01, {.precision = Precision::binary32});
  const auto promoted = [&](double damping) {
    const ModalBatch systems =
        sample_systems({.count = 30, .shortest_period = 0.03, .longest_period = 0.05, .dampings = {damping}});
    Job job{&systems, &motion};
    CpuProcessor processor;
    compute_peaks(processor, std::span(&job, 1));
    return job.promoted;
  };
  CHECK(promoted(0.05) == 0);
  CHECK(promoted(0) == 30);
}

}  // namespace eccentra::test
