#include "records/synthetic.hpp"

#include <cmath>
#include <complex>
#include <numbers>

#include "records/signal/series.hpp"
#include "tests/harness/catch.hpp"

namespace eccentra {
namespace {

double power_at(const Record& record, double frequency) {
  const std::complex<double> turn = std::polar(1.0, 2 * std::numbers::pi * frequency * record.dt);
  std::complex<double> sum = 0;
  for (const double sample : record.acceleration) sum = sum * turn + sample;
  return std::norm(sum);
}

/// The shape of Clough and Penzien's power spectrum.
double clough_penzien(const SyntheticMotions& motions, double frequency) {
  const double soil = std::pow(frequency / motions.ground_frequency, 2);
  const double soil_loss = 4 * std::pow(motions.ground_damping, 2) * soil;
  const double drift = std::pow(frequency / motions.filter_frequency, 2);
  const double drift_loss = 4 * std::pow(motions.filter_damping, 2) * drift;
  return (1 + soil_loss) / (std::pow(1 - soil, 2) + soil_loss) * drift * drift /
         (std::pow(1 - drift, 2) + drift_loss);
}

}  // namespace

TEST_CASE("a synthetic motion is labelled, and depends only on its seed and number") {
  const Record record = synthetic_motion({.count = 3, .seed = 7, .duration = 10, .pga = 2}, 1);
  CHECK(record.synthetic);
  CHECK_THAT(record.name, StartsWith("synthetic"));
  CHECK(record.acceleration.size() == 2001);
  CHECK(peak_of(record.acceleration) == Approx(2));
  CHECK(peak_of(std::span(record.acceleration).first(20)) < 0.05);
  CHECK(peak_of(std::span(record.acceleration).last(100)) < 0.1);
  const auto samples = [](std::uint64_t seed, std::size_t index) {
    return synthetic_motion({.count = 9, .seed = seed, .duration = 10, .pga = 2}, index).acceleration;
  };
  CHECK(samples(7, 1) == record.acceleration);
  CHECK(samples(7, 2) != record.acceleration);
  CHECK(samples(8, 1) != record.acceleration);
}

TEST_CASE("synthetic motions have the spectrum of Clough and Penzien") {
  const SyntheticMotions motions{.count = 400, .duration = 20, .dt = 0.01, .filter_frequency = 0.5};
  const std::vector<double> frequencies{0.25, 0.5, 1, 2.5, 5, 10};
  std::vector<double> ratios(frequencies.size());
  for (std::size_t i = 0; i < motions.count; ++i) {
    const Record record = synthetic_motion(motions, i);
    for (std::size_t f = 0; f < frequencies.size(); ++f)
      ratios[f] += power_at(record, frequencies[f]) / clough_penzien(motions, frequencies[f]);
  }
  // A mean of 400 periodograms has a standard error of 5%; the spectrum itself spans a factor of 30.
  for (const double ratio : ratios) CHECK(ratio == Approx(mean_of(ratios)).epsilon(0.2));
}

}  // namespace eccentra
