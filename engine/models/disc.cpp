#include "engine/models/disc.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace eccentra {
namespace {

constexpr double singular_eccentricity = 0.707;  // 1/sqrt(2): det M = 0
constexpr double physical_eccentricity = 0.424;  // 4/(3 pi): all the mass in one half of the disc

}  // namespace

std::vector<Quantity> Disc::outputs() const {
  return {{"flexible_edge", "m", "peak displacement of the flexible edge"},
          {"stiff_edge", "m", "peak displacement of the stiff edge"},
          {"translation", "m", "peak displacement of the centre of stiffness"},
          {"twist", "m", "peak rotation times the radius"}};
}

std::vector<Quantity> Disc::own_axes() const {
  return {{"eccentricity", "1", "eccentricity over radius, e_r"},
          {"frequency_ratio", "1", "uncoupled torsional over translational frequency, R_f"}};
}

void Disc::validate_own(const Axis& axis, const Warn& warn) const {
  if (axis.quantity.name == "frequency_ratio") {
    for (const double ratio : axis.values)
      if (!(ratio > 0 && std::isfinite(ratio)))
        throw InputError(fmt::format("frequency_ratio is {:g}; it must be greater than 0", ratio));
    return;
  }
  for (const double eccentricity : axis.values)
    if (!(eccentricity >= 0 && eccentricity < singular_eccentricity))
      throw InputError(
          fmt::format("eccentricity is {:g}; it is e/r, at least 0 and less than {}, where the disc's mass "
                      "matrix becomes singular",
                      eccentricity, singular_eccentricity));
  const double largest = *std::max_element(axis.values.begin(), axis.values.end());
  if (largest > physical_eccentricity)
    warn(fmt::format("eccentricity reaches {:g}, but no real disc of two densities passes {}", largest,
                     physical_eccentricity));
}

void Disc::modal_form(std::span<const double> point, std::span<double> frequency,
                      std::span<double> weight) const {
  // With the twist scaled by s = R_f / sqrt(2), K is the identity and M is [[1, c], [c, d]], whose
  // eigenvalues are 1 / frequency^2 and whose eigenvectors are a rotation by some angle t.
  const double eccentricity = point[0];
  const double s2 = point[1] * point[1] / 2;
  const double half_gap = (1 - 0.5 / s2) / 2;
  const double c2 = eccentricity * eccentricity / s2;
  const double radius = std::sqrt(half_gap * half_gap + c2);
  const double larger = 1 - half_gap + radius;
  const double smaller = (0.5 - eccentricity * eccentricity) / (s2 * larger);  // determinant / larger
  frequency[0] = 1 / std::sqrt(larger);
  frequency[1] = 1 / std::sqrt(smaller);

  // Equal frequencies (e_r = 0, R_f = 1) leave the angle free; t = 0 serves.
  const double cos_squared = radius > 0 ? (1 + half_gap / radius) / 2 : 1;
  const double coupling = radius > 0 ? eccentricity / (2 * s2 * radius) : 0;  // sin t cos t / s
  const std::array translation{cos_squared, 1 - cos_squared};
  const std::array twist{coupling, -coupling};
  for (std::size_t m = 0; m < 2; ++m) {
    weight[m] = translation[m] + twist[m];
    weight[2 + m] = translation[m] - twist[m];
    weight[4 + m] = translation[m];
    weight[6 + m] = twist[m];
  }
}

}  // namespace eccentra
