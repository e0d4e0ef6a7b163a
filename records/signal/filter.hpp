#pragma once

#include <array>
#include <span>
#include <vector>

namespace eccentra {

/// The digital filter (b0 + b1/z + b2/z^2) / (1 + a1/z + a2/z^2).
struct Biquad {
  double b0 = 1, b1 = 0, b2 = 0, a1 = 0, a2 = 0;
};

/// The bilinear transform of an analogue section, exact at `frequency` [Hz]. The arrays hold the
/// coefficients of 1, s and s^2, with s in units of 2 pi `frequency`.
Biquad bilinear(const std::array<double, 3>& numerator, const std::array<double, 3>& denominator,
                double frequency, double dt);

/// The side of a corner that passes.
enum class Band { low, high };

/// A Butterworth filter of `order` poles whose gain is 1/sqrt(2) at `corner` [Hz].
std::vector<Biquad> butterworth(Band band, int order, double corner, double dt);

/// Filters in place, from rest.
void filter_forwards(const Biquad& section, std::span<double> values);

/// Filters forwards, then backwards: the gain is squared and the phase is zero.
void filter_both_ways(std::span<const Biquad> sections, std::span<double> values);

}  // namespace eccentra
