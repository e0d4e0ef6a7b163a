#include "engine/models/disc.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace eccentra {
namespace {

constexpr double singular_eccentricity = 0.707;  // 1/sqrt(2): det M = 0
constexpr double physical_eccentricity = 0.424;  // 4/(3 pi): all the mass in one half of the disc

}  // namespace

Disc::Disc()
    : SingleStorey({{{"eccentricity", "1", "eccentricity over radius, e_r"}},
                    {{"frequency_ratio", "1", "uncoupled torsional over translational frequency, R_f"}}},
                   {}) {}

std::vector<Quantity> Disc::outputs() const {
  return {{"flexible_edge", "m", "peak displacement of the flexible edge"},
          {"stiff_edge", "m", "peak displacement of the stiff edge"},
          {"translation", "m", "peak displacement of the centre of stiffness"},
          {"twist", "m", "peak rotation times the radius"}};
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

Section Disc::section_at(std::span<const double> point) const { return disc_section(point[2], point[3]); }

void Disc::modal_form(std::span<const double> point, std::span<double> frequency,
                      std::span<double> weight) const {
  one_way_modal_form(point[2], 0.5, point[3] * point[3] / 2, 1, frequency, weight);
}

}  // namespace eccentra
