#include "kernels/ground.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "kernels/sinc.hpp"
#include "support/errors.hpp"

namespace eccentra {
namespace {

constexpr std::size_t most_resampled_samples = std::size_t{1} << 27;
constexpr std::size_t stencil_margin = 8;  // record steps computed beyond both ends, for the differences

double largest_magnitude(std::span<const double> values) {
  double largest = 0;
  for (const double value : values) largest = std::max(largest, std::abs(value));
  return largest;
}

/// Replaces values by their second differences. The two end values are left meaningless.
void take_second_differences(std::vector<double>& values) {
  double previous = values.front();
  for (std::size_t n = 1; n + 1 < values.size(); ++n) {
    const double here = values[n];
    values[n] = previous - 2 * here + values[n + 1];
    previous = here;
  }
}

/// Straight lines between samples multiply the spectrum by (sin x / x)^2. This divides by it, through the
/// series of (x / sin x)^2 in second differences.
void sharpen(std::vector<double>& values) {
  constexpr std::array series{-1.0 / 12,    1.0 / 90,    -1.0 / 560,    1.0 / 3150,
                              -1.0 / 16632, 1.0 / 84084, -1.0 / 411840, 1.0 / 1969110};
  std::vector<double> difference = values;
  for (const double coefficient : series) {
    take_second_differences(difference);
    for (std::size_t n = 0; n < values.size(); ++n) values[n] += coefficient * difference[n];
  }
}

void resample_band_limited(Ground& ground, Sampling sampling, bool sharpened) {
  const std::size_t factor = sampling.factor;
  std::vector<double> fine =
      sinc_interpolate(ground.samples, factor, stencil_margin, sampling.ringing + stencil_margin);
  const std::size_t origin = stencil_margin * factor;
  ground.step /= static_cast<double>(factor);
  ground.record_steps *= factor;
  ground.steps = ground.record_steps + sampling.ringing * factor;
  if (sharpened) {
    sharpen(fine);
    for (std::size_t n = origin; n < origin + ground.steps; ++n)
      ground.roughness = std::max(ground.roughness, std::abs(fine[n - 1] - 2 * fine[n] + fine[n + 1]));
    ground.start_roughness =
        std::abs(fine[origin + 2] - 2 * fine[origin + 1] + 2 * fine[origin - 1] - fine[origin - 2]) / 2;
  }
  ground.samples.assign(&fine[origin], &fine[origin + ground.steps]);

  const std::size_t fade = sampling.ringing / 2 * factor;
  ground.lost_ringing = largest_magnitude(std::span(ground.samples).last(fade));
  for (std::size_t left = 1; left < fade; ++left) {
    const double x = static_cast<double>(left) / static_cast<double>(fade);
    ground.samples[ground.steps - left] *= x - std::sin(2 * std::numbers::pi * x) / (2 * std::numbers::pi);
  }
}

}  // namespace

void validate_sampling(std::size_t samples, Sampling sampling) {
  if ((samples + sampling.ringing) * sampling.factor > most_resampled_samples)
    throw InputError(fmt::format(
        "band-limited interpolation needs {} points for each of {} samples, past the limit of {} in "
        "all; use linear interpolation, longer periods, a coarser tolerance or a shorter record",
        sampling.factor, samples + sampling.ringing, most_resampled_samples));
}

Ground make_ground(std::span<const double> acceleration, double dt, const SolverSettings& settings,
                   Sampling sampling) {
  const double peak = largest_magnitude(acceleration);
  Ground ground{.step = dt,
                .scale = peak > 0 ? peak : 1,
                .record_steps = acceleration.size(),
                .steps = acceleration.size()};
  ground.samples.reserve(ground.steps + 1 + Ground::padding);
  for (const double sample : acceleration) ground.samples.push_back(sample / ground.scale);
  if (settings.interpolation == Interpolation::band_limited) {
    validate_sampling(acceleration.size(), sampling);
    resample_band_limited(ground, sampling, !settings.substeps);
  }
  ground.samples.resize(ground.steps + 1 + Ground::padding);
  ground.single_samples.assign(ground.samples.begin(), ground.samples.end());
  for (std::size_t first = 0; first + Ground::block < ground.samples.size(); first += Ground::block)
    ground.block_peaks.push_back(
        static_cast<float>(largest_magnitude(std::span(ground.samples).subspan(first, Ground::block + 1))));
  return ground;
}

}  // namespace eccentra
