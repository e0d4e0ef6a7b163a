#include "kernels/samples.hpp"

#include <cmath>
#include <numbers>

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

}  // namespace eccentra
