#include "records/synthetic.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numbers>
#include <random>

#include "records/limits.hpp"
#include "records/signal/filter.hpp"
#include "records/signal/series.hpp"
#include "support/errors.hpp"

namespace eccentra {
namespace {

constexpr std::size_t most_synthetic_motions = 1'000'000;

/// Standard normal values by Box and Muller's method: std::normal_distribution differs between libraries.
std::vector<double> white_noise(std::uint64_t seed, std::uint64_t index, std::size_t count) {
  std::seed_seq words{seed & 0xFFFFFFFF, seed >> 32, index};
  std::mt19937_64 generator(words);
  const auto uniform = [&generator] { return (static_cast<double>(generator() >> 11) + 1) * 0x1p-53; };
  std::vector<double> noise(count + 1);
  for (std::size_t i = 0; i < count; i += 2) {
    const double radius = std::sqrt(-2 * std::log(uniform()));
    const double angle = 2 * std::numbers::pi * uniform();
    noise[i] = radius * std::cos(angle);
    noise[i + 1] = radius * std::sin(angle);
  }
  noise.pop_back();
  return noise;
}

/// A parabolic rise, a plateau, then a decay to 1% at the end; `fraction` is of the whole duration.
double shaking_envelope(double fraction) {
  constexpr double rise_end = 0.1;
  constexpr double plateau_end = 0.4;
  if (fraction < rise_end) return fraction * fraction / (rise_end * rise_end);
  if (fraction < plateau_end) return 1;
  return std::pow(0.01, (fraction - plateau_end) / (1 - plateau_end));
}

}  // namespace

void validate(const SyntheticMotions& motions) {
  const auto require = [](const char* key, double value, double least, double most) {
    if (!(value >= least && value <= most))
      throw InputError(fmt::format("{} is {:g}; it must be from {:g} to {:g}", key, value, least, most));
  };
  require("count", static_cast<double>(motions.count), 1, most_synthetic_motions);
  require("dt", motions.dt, shortest_step, longest_step);
  require("duration", motions.duration, 10 * motions.dt, (most_samples - 1) * motions.dt);
  require("pga", motions.pga, 1e-6, 1e3);
  require("ground_frequency", motions.ground_frequency, 1e-3, 0.25 / motions.dt);
  require("filter_frequency", motions.filter_frequency, 1e-3, motions.ground_frequency);
  require("ground_damping", motions.ground_damping, 0.01, 1);
  require("filter_damping", motions.filter_damping, 0.01, 1);
}

Record synthetic_motion(const SyntheticMotions& motions, std::size_t index) {
  const double steps = std::round(motions.duration / motions.dt);
  std::vector<double> samples = white_noise(motions.seed, index, static_cast<std::size_t>(steps) + 1);
  // The envelope comes first, so that the second filter also removes the drift that enveloping adds.
  for (std::size_t i = 0; i < samples.size(); ++i)
    samples[i] *= shaking_envelope(static_cast<double>(i) / steps);
  const double soil = 2 * motions.ground_damping;
  filter_forwards(bilinear({1, soil, 0}, {1, soil, 1}, motions.ground_frequency, motions.dt), samples);
  filter_forwards(
      bilinear({0, 0, 1}, {1, 2 * motions.filter_damping, 1}, motions.filter_frequency, motions.dt), samples);
  const double factor = motions.pga / peak_of(samples);
  for (double& sample : samples) sample *= factor;
  const std::string name = fmt::format("synthetic-{}-{:03}", motions.seed, index + 1);
  return {
      .name = name,
      .source = fmt::format("synthetic: Clough-Penzien, seed {}, motion {}, ground {} Hz with damping {}, "
                            "filter {} Hz with damping {}",
                            motions.seed, index + 1, motions.ground_frequency, motions.ground_damping,
                            motions.filter_frequency, motions.filter_damping),
      .format = "synthetic",
      .group = name,
      .synthetic = true,
      .dt = motions.dt,
      .acceleration = std::move(samples),
      .orientation = Orientation::horizontal};
}

}  // namespace eccentra
