#include "records/signal/filter.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace eccentra {

Biquad bilinear(const std::array<double, 3>& numerator, const std::array<double, 3>& denominator,
                double frequency, double dt) {
  // s = k (1 - 1/z) / (1 + 1/z)
  const double k = 1 / std::tan(std::numbers::pi * frequency * dt);
  const bool first_order = numerator[2] == 0 && denominator[2] == 0;
  const auto in_z = [k, first_order](const std::array<double, 3>& c) -> std::array<double, 3> {
    if (first_order) return {c[0] + c[1] * k, c[0] - c[1] * k, 0};
    return {c[0] + c[1] * k + c[2] * k * k, 2 * (c[0] - c[2] * k * k), c[0] - c[1] * k + c[2] * k * k};
  };
  const auto b = in_z(numerator);
  const auto a = in_z(denominator);
  return {b[0] / a[0], b[1] / a[0], b[2] / a[0], a[1] / a[0], a[2] / a[0]};
}

std::vector<Biquad> butterworth(Band band, int order, double corner, double dt) {
  const double low = band == Band::low ? 1 : 0;
  std::vector<Biquad> sections;
  for (int pair = 0; pair < order / 2; ++pair) {
    const double damping = std::sin(std::numbers::pi * (2 * pair + 1) / (2 * order));
    sections.push_back(bilinear({low, 0, 1 - low}, {1, 2 * damping, 1}, corner, dt));
  }
  if (order % 2 == 1) sections.push_back(bilinear({low, 1 - low, 0}, {1, 1, 0}, corner, dt));
  return sections;
}

void filter_forwards(const Biquad& section, std::span<double> values) {
  double next = 0;
  double after_next = 0;
  for (double& value : values) {
    const double input = value;
    value = section.b0 * input + next;
    next = section.b1 * input - section.a1 * value + after_next;
    after_next = section.b2 * input - section.a2 * value;
  }
}

void filter_both_ways(std::span<const Biquad> sections, std::span<double> values) {
  for (int pass = 0; pass < 2; ++pass) {
    for (const Biquad& section : sections) filter_forwards(section, values);
    std::reverse(values.begin(), values.end());
  }
}

}  // namespace eccentra
