#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace eccentra {

/// The sinc interpolant of `samples`, with zeros before and after them, at `factor` points a sample.
/// @return Its values at times -before, -before + 1/factor, ... up to but not including
///         samples.size() + after, in units of the samples' step.
std::vector<double> sinc_interpolate(std::span<const double> samples, std::size_t factor, std::size_t before,
                                     std::size_t after);

}  // namespace eccentra
