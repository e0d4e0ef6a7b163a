#pragma once

#include <cmath>
#include <cstddef>
#include <span>

namespace eccentra {

/// Roughly how large an output grows in an earthquake, relative to others. The kernels' tolerance has a floor
/// that a system's largest output sets, so outputs of different kinds are divided by their sizes beforehand.
/// @param frequencies  [rad/s]
inline double output_size(std::span<const double> weights, std::span<const double> frequencies) {
  constexpr double corner = 15;  // [rad/s]: velocity is about constant below it, and acceleration above
  double squares = 0;
  for (std::size_t m = 0; m < weights.size(); ++m) {
    const double share = weights[m] * corner * corner / (frequencies[m] * (frequencies[m] + corner));
    squares += share * share;
  }
  return std::sqrt(squares);
}

}  // namespace eccentra
