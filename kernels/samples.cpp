#include "kernels/samples.hpp"

#include <cmath>
#include <numbers>
#include <random>

namespace eccentra {

double uniform_between(std::mt19937_64& random, double low, double high) {
  return low + (high - low) * static_cast<double>(random() >> 11U) * 0x1p-53;
}

ModalBatch sample_systems(const SampleSystems& request) {
  std::mt19937_64 random(request.seed);
  ModalBatch batch{.modes = request.modes, .outputs = request.outputs};
  for (std::size_t s = 0; s < request.count; ++s) {
    const bool close = s % 3 == 2;
    const double log_period =
        uniform_between(random, std::log(request.shortest_period), std::log(request.longest_period));
    double frequency = 2 * std::numbers::pi / std::exp(log_period);
    for (std::size_t m = 0; m < request.modes; ++m) {
      batch.frequency.push_back(frequency);
      batch.damping.push_back(request.dampings[s % request.dampings.size()]);
      frequency *= uniform_between(random, 1, close ? 1.005 : 1 + 2.0 / static_cast<double>(m + 1));
    }
    for (std::size_t i = 0; i < request.modes * request.outputs; ++i)
      batch.weight.push_back(uniform_between(random, -0.5, 1));
    if (close && request.modes > 1 && request.outputs > 1) batch.weight.back() = -batch.weight.end()[-2];
  }
  return batch;
}

std::vector<double> sample_noise(std::size_t samples, double smoothness, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  std::vector<double> noise(samples);
  double value = 0;
  for (double& sample : noise) {
    value = smoothness * value + std::sqrt(1 - smoothness * smoothness) * uniform_between(random, -2, 2);
    sample = value;
  }
  return noise;
}

std::vector<double> sample_shaking(std::size_t samples, std::uint64_t seed) {
  std::vector<double> record = sample_noise(samples, 0.95, seed);
  for (std::size_t n = 0; n < samples; ++n) {
    const double time = 6 * static_cast<double>(n) / static_cast<double>(samples);
    record[n] *= time * time * std::exp(2 - 2 * time);
  }
  return record;
}

InelasticBatch sample_floors(const InelasticShape& shape, std::size_t count, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  const auto draw = [&](double low, double high) { return uniform_between(random, low, high); };
  InelasticBatch batch{shape};
  for (std::size_t s = 0; s < count; ++s) {
    const double frequency = 2 * std::numbers::pi / (0.2 * std::pow(10, draw(0, 1)));
    const double yield = draw(0.02, 0.2) / std::pow(frequency, 1.5) * 4;
    InelasticSystem system{
        .hardening = s % 2 == 1 ? draw(0, 0.1) : 0,
        .degradation = draw(0, 0.5),
        .gravity = s % 5 == 4 ? 0.15 * frequency * frequency : 0,
        .drive = {{{0.8, 0, -0.6}, {0.6, 0, 0.8}}},
        .weight = {{{1, 1, 0}, {1, -1.4, 0}, {1, -0.2, 0}, {0, 1.2, 0}, {0, -1, 1}, {0, 1, 1}}},
        .slowest = frequency / 2,
        .damping_ratio = 0.04};
    for (const std::size_t springs : {shape.along, shape.across})
      for (std::size_t j = 0; j < springs; ++j)
        system.springs.push_back(
            {2.4 * static_cast<double>(j) / static_cast<double>(springs - 1) - draw(1, 1.5),
             frequency * frequency * draw(0.7, 1.3) / static_cast<double>(springs), yield * draw(0.7, 1.3)});
    const FloorMatrix stiffness = elastic_stiffness(shape, system);
    system.fastest = std::sqrt(stiffness[0][0] + stiffness[1][1] + stiffness[2][2]);  // a bound
    for (std::size_t i = 0; i < 3; ++i) {
      for (std::size_t j = 0; j < 3; ++j) system.damping[i][j] = 0.05 * stiffness[i][j] / frequency;
      system.damping[i][i] += 0.05 * frequency;
    }
    batch.systems.push_back(system);
  }
  return batch;
}

}  // namespace eccentra
