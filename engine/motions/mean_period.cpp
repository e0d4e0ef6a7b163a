#include "engine/motions/mean_period.hpp"

#include <algorithm>
#include <bit>
#include <cmath>

#include "kernels/fourier.hpp"

namespace eccentra {

std::optional<double> mean_period(const Record& record) {
  constexpr double lowest = 0.25;  // [Hz]
  constexpr double highest = 20;
  // Zeros bring the frequencies within 0.01 Hz of each other, or to the definition's 0.05 Hz at tiny steps.
  const double least_duration = record.dt < 1e-4 ? 20 : 100;
  const std::size_t length = std::bit_ceil(
      std::max(record.acceleration.size(), static_cast<std::size_t>(least_duration / record.dt)));
  FourierTransform<double>::Buffer samples(length);
  FourierTransform<double>::Buffer amplitudes(length);
  std::copy(record.acceleration.begin(), record.acceleration.end(), samples.begin());
  FourierTransform<double>(length, FourierDirection::forward)(samples, amplitudes);
  double weights = 0;
  double periods = 0;
  for (std::size_t k = 1; k <= length / 2; ++k) {
    const double frequency = static_cast<double>(k) / (static_cast<double>(length) * record.dt);
    if (frequency < lowest || frequency > highest) continue;
    weights += std::norm(amplitudes[k]);
    periods += std::norm(amplitudes[k]) / frequency;
  }
  return weights > 0 ? std::optional(periods / weights) : std::nullopt;
}

}  // namespace eccentra
