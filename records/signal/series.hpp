#pragma once

#include <span>
#include <vector>

namespace eccentra {

/// The largest absolute value; NaNs are ignored.
double peak_of(std::span<const double> values);

double mean_of(std::span<const double> values);
void remove_mean(std::span<double> values);

/// Subtracts the least-squares straight line.
void remove_trend(std::span<double> values);

/// The running integral from 0 by the trapezoidal rule, which is exact for straight segments.
std::vector<double> integral_of(std::span<const double> values, double dt);

}  // namespace eccentra
