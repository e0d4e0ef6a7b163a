#include "kernels/ground/ground.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <numeric>

#include "kernels/ground/sinc.hpp"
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

/// One component at the ground's own step. It raises the ground's measures of roughness to its own.
std::vector<double> resample_band_limited(std::span<const double> coarse, Sampling sampling, bool sharpened,
                                          Ground& ground) {
  const std::size_t factor = sampling.factor;
  std::vector<double> fine =
      sinc_interpolate(coarse, factor, stencil_margin, sampling.ringing + stencil_margin);
  const std::size_t origin = stencil_margin * factor;
  if (sharpened) {
    sharpen(fine);
    for (std::size_t n = origin; n < origin + ground.steps; ++n)
      ground.roughness = std::max(ground.roughness, std::abs(fine[n - 1] - 2 * fine[n] + fine[n + 1]));
    const double third_difference =
        fine[origin + 2] - 2 * fine[origin + 1] + 2 * fine[origin - 1] - fine[origin - 2];
    ground.start_roughness = std::max(ground.start_roughness, std::abs(third_difference) / 2);
  }
  std::vector<double> samples(&fine[origin], &fine[origin + ground.steps]);

  const std::size_t fade = sampling.ringing / 2 * factor;
  ground.lost_ringing = std::max(ground.lost_ringing, largest_magnitude(std::span(samples).last(fade)));
  for (std::size_t left = 1; left < fade; ++left) {
    const double x = static_cast<double>(left) / static_cast<double>(fade);
    samples[ground.steps - left] *= x - std::sin(2 * std::numbers::pi * x) / (2 * std::numbers::pi);
  }
  return samples;
}

void find_block_peaks(Ground& ground) {
  ground.block_peaks.resize((ground.pitch() - 1) / Ground::block);
  for (std::size_t component = 0; component < ground.components; ++component) {
    const auto samples = std::span(ground.samples).subspan(component * ground.pitch(), ground.pitch());
    for (std::size_t b = 0; b < ground.block_peaks.size(); ++b) {
      const double peak = largest_magnitude(samples.subspan(b * Ground::block, Ground::block + 1));
      ground.block_peaks[b] = std::max(ground.block_peaks[b], static_cast<float>(peak));
    }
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

Ground make_ground(std::span<const std::vector<double>> components, double dt, const SolverSettings& settings,
                   Sampling sampling) {
  const std::size_t length = components.front().size();
  const bool band_limited = settings.interpolation == Interpolation::band_limited;
  if (band_limited) validate_sampling(length, sampling);
  double peak = 0;
  for (const std::vector<double>& component : components) peak = std::max(peak, largest_magnitude(component));
  Ground ground{.step = dt / static_cast<double>(sampling.factor),
                .scale = peak > 0 ? peak : 1,
                .record_steps = length * sampling.factor,
                .steps = (length + sampling.ringing) * sampling.factor,
                .components = components.size()};
  ground.samples.resize(ground.components * ground.pitch());
  for (std::size_t component = 0; component < ground.components; ++component) {
    std::vector<double> samples = components[component];
    for (double& sample : samples) sample /= ground.scale;
    if (band_limited) samples = resample_band_limited(samples, sampling, !settings.substeps, ground);
    std::copy(samples.begin(), samples.end(), &ground.samples[component * ground.pitch()]);
  }
  ground.single_samples.assign(ground.samples.begin(), ground.samples.end());
  ground.root_sum_square = std::sqrt(
      std::transform_reduce(ground.samples.begin(), ground.samples.end(), ground.samples.begin(), 0.0));
  find_block_peaks(ground);
  return ground;
}

}  // namespace eccentra
