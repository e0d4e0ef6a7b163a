#pragma once

#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

namespace eccentra {

/// Roughly how large an output grows in an earthquake, relative to others.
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

/// An output's weights, and its natural size beside others of its kind: a torque is a force times a radius.
struct LeveredOutput {
  std::span<double> weights;
  double lever = 1;
};

/// Scales outputs of one kind, such as a storey's drifts, so that the largest is of unit size. The kernels'
/// tolerance has a floor that a system's largest output sets, so small kinds would otherwise lose accuracy.
/// @return Their common size. To undo the scaling, multiply a peak by it and by the output's lever.
inline double balance_outputs(const std::vector<LeveredOutput>& kind, std::span<const double> frequencies) {
  double largest = 0;
  for (const LeveredOutput& output : kind)
    largest = std::fmax(largest, output_size(output.weights, frequencies) / output.lever);
  if (largest == 0) return 1;  // nothing shakes them
  for (const LeveredOutput& output : kind)
    for (double& weight : output.weights) weight /= largest * output.lever;
  return largest;
}

}  // namespace eccentra
