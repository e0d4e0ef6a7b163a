#include "engine/motions/mean_period.hpp"

#include <algorithm>
#include <bit>

#include "kernels/ground/fourier.hpp"

namespace eccentra {

std::optional<double> mean_period(const Record& record) {
  constexpr double lowest = 0.25;  // [Hz]
  constexpr double highest = 20;
  // Zeros bring the frequencies within 0.01 Hz of each other, at any step that an accelerogram has.
  const auto padded = static_cast<std::size_t>(100 / std::max(record.dt, 1e-4));
  const std::size_t length = std::bit_ceil(std::max(record.acceleration.size(), padded));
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
