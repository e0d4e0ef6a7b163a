#pragma once

// Whether a series of numbers can be an accelerogram at all.

#include <cstddef>
#include <optional>
#include <span>
#include <string>

namespace eccentra {

inline constexpr std::size_t fewest_recorded_samples = 20;

struct Doubt {
  /// What else the series might be, from the least to the most surely no input of an analysis.
  enum class Shape {
    pulse,     ///< A test signal that is brief, or comes from rest or returns to it.
    other,     ///< It may still be a test signal, such as a step.
    ramp,      ///< Times or periods, unless it stands beside times or is titled as acceleration.
    spectrum,  ///< Unless what it stands beside is titled as time.
  };

  std::string reason;  ///< What it is like, and what it seems to be.
  Shape shape = Shape::other;
};

/// Why values cannot be those of an earthquake, if they cannot. A record with an offset passes.
/// @param abscissae  The column that they stand beside; empty if there is none.
std::optional<Doubt> doubt_about(std::span<const double> values, std::span<const double> abscissae);

/// How many times `values` is the integral over time of `acceleration`, in any usual units: 1, 2, or else 0.
int times_integrated(std::span<const double> values, std::span<const double> acceleration, double dt);

}  // namespace eccentra
