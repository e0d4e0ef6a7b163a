#include "engine/mechanics/rectangle.hpp"

#include <fmt/format.h>

#include <cmath>

namespace eccentra {
namespace {

// Under this share of its value in a symmetric plan, an inertia or a stiffness counts as gone.
constexpr double vanishing_share = 1e-4;

double uniform_inertia(double aspect_ratio) { return (1 + aspect_ratio * aspect_ratio) / 3; }

/// What torsional stiffness gains when it is taken about the mass centre.
double stiffness_shift(const RectangularStorey& storey) {
  const PlanVector e = storey.eccentricity();
  return e[0] * e[0] + storey.cross_stiffness * e[1] * e[1];
}

std::string shape_text(const PlanShape& shape) {
  return fmt::format(
      "eccentricity {:g}{} and aspect_ratio {:g}", shape.eccentricity,
      shape.cross_eccentricity > 0 ? fmt::format(", cross_eccentricity {:g}", shape.cross_eccentricity) : "",
      shape.aspect_ratio);
}

}  // namespace

double RectangularStorey::inertia_about_stiffness_centre() const {
  const PlanVector e = eccentricity();
  return gyration_square + e[0] * e[0] + e[1] * e[1];
}

Section RectangularStorey::section() const {
  return {.eccentricity = eccentricity()[0],
          .own_eccentricity = eccentricity()[0],
          .frequency_ratio = std::sqrt(torsional_square / inertia_about_stiffness_centre()),
          .torsional_square = torsional_square,
          .gyration_square = gyration_square,
          .flexible_arm = 1 - stiffness_centre[0],
          .aspect_ratio = half_depth};
}

RectangularStorey RectangularStorey::turned() const {
  const double unit = half_depth;
  const auto exchanged = [&](const PlanVector& point) {
    return PlanVector{point[1] / unit, point[0] / unit};
  };
  return {.half_depth = 1 / unit,
          .mass_centre = exchanged(mass_centre),
          .stiffness_centre = exchanged(stiffness_centre),
          .gyration_square = gyration_square / (unit * unit),
          .torsional_square = torsional_square / (cross_stiffness * unit * unit),
          .cross_stiffness = 1 / cross_stiffness};
}

RectangularStorey RectangularStorey::with_mass_moved(const PlanVector& shares) const {
  RectangularStorey moved = *this;
  moved.mass_centre[along_x] += 2 * shares[along_x];
  moved.mass_centre[along_y] += 2 * half_depth * shares[along_y];
  return moved;
}

RectangularStorey rectangular_storey(const PlanShape& shape, const PlanConventions& conventions) {
  RectangularStorey storey{.half_depth = shape.aspect_ratio,
                           .gyration_square = uniform_inertia(shape.aspect_ratio),
                           .cross_stiffness = shape.stiffness_ratio};
  const PlanVector e{shape.eccentricity, shape.cross_eccentricity * shape.aspect_ratio};
  if (conventions.eccentric == Eccentric::mass) {
    storey.mass_centre = e;
    storey.gyration_square -= e[0] * e[0] + e[1] * e[1];
  } else {
    storey.stiffness_centre = {-e[0], -e[1]};
  }
  const double inertia = conventions.ratio_about == RatioAbout::stiffness_centre
                             ? storey.inertia_about_stiffness_centre()
                             : storey.gyration_square;
  storey.torsional_square = shape.frequency_ratio * shape.frequency_ratio * inertia;
  if (conventions.ratio_about == RatioAbout::mass_centre) storey.torsional_square -= stiffness_shift(storey);
  return storey;
}

void validate_shape(const PlanShape& shape, const PlanConventions& conventions) {
  const RectangularStorey storey = rectangular_storey(shape, conventions);
  if (!(storey.gyration_square > vanishing_share * uniform_inertia(shape.aspect_ratio)))
    throw InputError(fmt::format(
        "with {}, the mass centre lies as far out as the radius of gyration ({:.3g} half-widths), so the "
        "floor has no inertia about it; use a smaller eccentricity, or eccentric = \"stiffness\"",
        shape_text(shape), std::sqrt(uniform_inertia(shape.aspect_ratio))));
  if (conventions.ratio_about == RatioAbout::mass_centre &&
      !(storey.torsional_square > vanishing_share * stiffness_shift(storey)))
    throw InputError(fmt::format(
        "with {}, a frequency_ratio of {:g} about the mass centre leaves no torsional stiffness; it must be "
        "above {:.4g}. Narrow the grid, or choose another frequency_ratio_about",
        shape_text(shape), shape.frequency_ratio,
        std::sqrt(stiffness_shift(storey) / storey.gyration_square)));
}

}  // namespace eccentra
