#pragma once

#include <array>
#include <cmath>

namespace eccentra {

/// A point within a step, as a fraction of it, and a curve's value there.
struct TurningPoint {
  double at = NAN;
  double value = NAN;
};

/// Where the cubic with a curve's value and slope at both ends of a step has no slope. The points may lie
/// outside the step, and are NaN if there are none. Slopes are per step.
inline std::array<TurningPoint, 2> turning_points(double start, double start_slope, double end,
                                                  double end_slope) {
  const double square = 3 * (end - start) - 2 * start_slope - end_slope;
  const double cube = start_slope + end_slope - 2 * (end - start);
  const double discriminant = square * square - 3 * cube * start_slope;
  if (discriminant < 0) return {};
  const double pivot = -(square + std::copysign(std::sqrt(discriminant), square));
  const auto point = [&](double at) {
    return TurningPoint{at, start + at * (start_slope + at * (square + at * cube))};
  };
  return {point(pivot / (3 * cube)), point(start_slope / pivot)};
}

}  // namespace eccentra
