#include <cmath>
#include <limits>

#include "kernels/cpu_processor.hpp"
#include "kernels/device/samples.hpp"
#include "kernels/elastic/peaks.hpp"
#include "support/errors.hpp"
#include "tests/harness/backends.hpp"
#include "tests/harness/catch.hpp"
#include "tests/harness/reference.hpp"

namespace eccentra::test {
namespace {

std::vector<double> times(std::vector<double> values, double factor) {
  for (double& value : values) value *= factor;
  return values;
}

}  // namespace

TEST_CASE("peaks scale with the record, and with the square of the time scale") {
  const std::uint64_t seed = GENERATE(1, 2);
  const ModalBatch systems = sample_systems({.seed = seed});
  ModalBatch slower = systems;
  slower.frequency = times(systems.frequency, 1.0 / 1024);
  const std::vector<double> record = sample_noise(600, 0.6, seed);
  by_every_method({}, [&](const SolverSettings& settings) {
    const std::vector<double> peaks = cpu_peaks(systems, record, 0.01, settings);
    for (const double factor : {-1.0, 0x1p-200, 0x1p200})
      CHECK(cpu_peaks(systems, times(record, factor), 0.01, settings) == times(peaks, std::abs(factor)));
    CHECK(cpu_peaks(slower, record, 0.01 * 1024, settings) == times(peaks, 1024 * 1024));
  });
}

TEST_CASE("quiet time before a record changes no peak") {
  const std::size_t delay = GENERATE(1, 7, 333);
  const ModalBatch systems = sample_systems({.seed = delay});
  std::vector<double> record = sample_noise(600, 0.6, delay);
  record.front() = 0;
  std::vector<double> delayed = record;
  delayed.insert(delayed.begin(), delay, 0.0);
  const std::vector<double> truth = cpu_peaks(systems, record, 0.01, {.tolerance = 1e-7});
  by_every_method({}, [&](const SolverSettings& settings) {
    CHECK(worst_error(cpu_peaks(systems, delayed, 0.01, settings), truth, 4) <= settings.tolerance);
  });
}

TEST_CASE("a job's peaks do not depend on the jobs beside it") {
  const ModalBatch first = sample_systems({.count = 45, .seed = 3});
  const ModalBatch second = sample_systems({.count = 7, .seed = 4});
  on_every_backend([&](Processor& processor) {
    by_every_method({}, [&](const SolverSettings& settings) {
      const Motion long_motion(sample_noise(900, 0.6, 5), 0.01, settings);
      const Motion short_motion(sample_noise(130, 0.6, 6), 0.02, settings);
      std::vector<Job> together{{&first, &long_motion}, {&second, &short_motion}, {&second, &long_motion}};
      compute_peaks(processor, together);
      for (const Job& job : together) {
        Job alone{job.systems, job.motion};
        compute_peaks(processor, std::span(&alone, 1));
        CHECK(alone.peaks == job.peaks);
      }
    });
  });
}

TEST_CASE("the caller's handling of denormal numbers is restored") {
  cpu_peaks(sample_systems({.count = 1}), sample_noise(10, 0, 1), 0.01, {});
  const volatile double smallest = std::numeric_limits<double>::min();
  CHECK(smallest / 4 > 0);
}

TEST_CASE("a peak that is not finite is an error, never a result") {
  ModalBatch systems = sample_systems({.count = 3});
  const std::vector<double> record = sample_noise(50, 0, 1);
  CHECK_THROWS_AS(cpu_peaks(systems, std::vector{0.0, std::nan("")}, 0.01, {}), InputError);
  CHECK_THROWS_AS(cpu_peaks(ModalBatch{1, 1, {1e-3}, {0}, {1}}, std::vector{1e308}, 10, {}), RunError);
  systems.weight[5] = std::nan("");
  CHECK_THROWS_AS(cpu_peaks(systems, record, 0.01, {}), RunError);
}

}  // namespace eccentra::test
