#include "kernels/ground/sinc.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "kernels/ground/fourier.hpp"

namespace eccentra {

std::vector<double> sinc_interpolate(std::span<const double> samples, std::size_t factor, std::size_t before,
                                     std::size_t after) {
  // Each phase between the samples is a convolution with the whole sinc, so nothing is truncated or wrapped.
  const std::size_t span = before + samples.size() + after;
  const std::size_t length = fast_fourier_length(2 * span, 16);
  const FourierTransform<double> forward(length, FourierDirection::forward);
  const FourierTransform<double> inverse(length, FourierDirection::inverse);
  FourierTransform<double>::Buffer signal(length);
  FourierTransform<double>::Buffer spectrum(length);
  FourierTransform<double>::Buffer product(length);
  std::copy(samples.begin(), samples.end(), &signal[before]);
  forward(signal, spectrum);

  std::vector<double> fine(span * factor);
  for (std::size_t n = 0; n < span; ++n) fine[n * factor] = signal[n].real();
  for (std::size_t phase = 1; phase < factor; ++phase) {
    const double shift = static_cast<double>(phase) / static_cast<double>(factor);
    const double numerator =
        std::sin(std::numbers::pi * shift) / std::numbers::pi / static_cast<double>(length);
    for (std::size_t n = 0; n < length; ++n) {
      const double lag = static_cast<double>(n) - static_cast<double>(n < length / 2 ? 0 : length);
      signal[n] = (n % 2 == 0 ? numerator : -numerator) / (lag + shift);
    }
    forward(signal, product);
    for (std::size_t bin = 0; bin < length; ++bin) product[bin] *= spectrum[bin];
    inverse(product, signal);
    for (std::size_t n = 0; n < span; ++n) fine[n * factor + phase] = signal[n].real();
  }
  return fine;
}

}  // namespace eccentra
