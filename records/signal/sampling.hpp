#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

namespace eccentra {

/// The simplest step [s] within `uncertainty` of `step`: a short decimal, or one over a short decimal.
double intended_step(double step, double uncertainty);

/// The step of two or more times that are evenly spaced but for the rounding of their digits.
std::optional<double> uniform_step(std::span<const double> times);

/// The index of the time whose distance from the one before is least usual.
std::size_t oddest_step(std::span<const double> times);

/// Interpolates linearly at steps of `dt` from the first time. The times must not decrease.
std::vector<double> resampled(std::span<const double> times, std::span<const double> values, double dt);

}  // namespace eccentra
