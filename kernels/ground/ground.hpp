#pragma once

#include <compare>
#include <cstddef>
#include <span>
#include <type_traits>
#include <vector>

#include "kernels/settings.hpp"

namespace eccentra {

/// Two horizontals and a rotation.
inline constexpr std::size_t most_components = 3;

/// Ground acceleration as the kernels take it: straight between samples, with the step as the unit of time
/// and the record's peak as the unit of acceleration, so that no scale of input can overflow single
/// precision.
struct Ground {
  /// `block_peaks` has one entry for this many steps.
  static constexpr std::size_t block = 16;
  /// This many zeros follow sample `steps`, so that kernels may read ahead.
  static constexpr std::size_t padding = 1024;

  double step = 0;               ///< [s]
  double scale = 0;              ///< [m/s^2]
  std::size_t record_steps = 0;  ///< Where the record ends: at the first of the zeros that follow it.
  std::size_t steps = 0;         ///< The sample from which the ground is still.
  std::size_t components = 1;
  std::vector<double> samples;  ///< [component][pitch()]
  std::vector<float> single_samples;
  std::vector<float>
      block_peaks;  ///< The largest |sample| in each block of any component, both ends included.

  double root_sum_square = 0;  ///< Of the samples of all components.

  /// How far straight lines are from a band-limited motion; all are 0 under linear interpolation.
  double roughness = 0;        ///< The largest second difference.
  double start_roughness = 0;  ///< The third difference at the first sample.
  double lost_ringing = 0;     ///< The largest sample that the fade touches.

  std::size_t pitch() const { return steps + 1 + padding; }

  template <class Real>
  const Real* data() const {
    if constexpr (std::is_same_v<Real, float>) {
      return single_samples.data();
    } else {
      return samples.data();
    }
  }

  /// Metres in one unit of displacement.
  double displacement_unit() const { return scale * step * step; }
};

/// How a band-limited motion is turned into straight lines. The default is for linear interpolation.
struct Sampling {
  std::size_t factor = 1;  ///< Samples for each of the record's own.
  /// The motion rings on after its last sample. This many of the record's steps are kept, and the later half
  /// of them fades out.
  std::size_t ringing = 0;

  auto operator<=>(const Sampling&) const = default;
};

/// Prepares equally long components for the kernels. Under band-limited interpolation, the samples lie on the
/// sinc interpolant if `settings` asks for the textbook Newmark scheme. Otherwise the factor is at least 4
/// and they are raised a little, so that the straight lines between them have that interpolant's spectrum.
/// @throws InputError if that makes too many samples to hold.
Ground make_ground(std::span<const std::vector<double>> components, double dt, const SolverSettings& settings,
                   Sampling sampling);

/// @throws InputError if a record of `samples` cannot be resampled so.
void validate_sampling(std::size_t samples, Sampling sampling);

}  // namespace eccentra
