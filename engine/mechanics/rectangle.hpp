#pragma once

// A rigid rectangular floor on one storey, from the numbers by which the literature describes it.

#include "engine/mechanics/geometry.hpp"
#include "engine/mechanics/section.hpp"
#include "support/errors.hpp"

namespace eccentra {

/// Which centre lies off the middle of the plan.
enum class Eccentric { mass, stiffness };

/// The points about which the frequency ratio takes torsional stiffness and inertia.
enum class RatioAbout {
  stiffness_centre,  ///< Both there: Chandler and Hutchinson's R_f, and 1 / tau in Meng.
  mass_centre,       ///< Both there: Ohami and Murakami's j.
  mixed,             ///< Stiffness about the one and inertia about the other: their j'.
};

struct PlanConventions {
  Eccentric eccentric = Eccentric::mass;
  RatioAbout ratio_about = RatioAbout::stiffness_centre;
};

/// The period is that along y. The width lies along x and the depth along y.
struct PlanShape {
  double eccentricity = 0;  ///< Along x, in half-widths.
  double frequency_ratio = 1;
  double aspect_ratio = 1;        ///< Depth over width.
  double cross_eccentricity = 0;  ///< Along y, in half-depths.
  double stiffness_ratio = 1;     ///< Lateral stiffness along x over that along y.
};

/// A storey of unit mass and unit stiffness along y. Lengths are in half-widths from the middle of the plan,
/// so the flexible edges lie at x = 1 and y = half_depth, and the stiff edges opposite.
struct RectangularStorey {
  double half_depth = 1;
  PlanVector mass_centre{};
  PlanVector stiffness_centre{};
  double gyration_square = 0;   ///< Inertia about the mass centre.
  double torsional_square = 0;  ///< Torsional stiffness about the centre of stiffness.
  double cross_stiffness = 1;   ///< Along x.

  /// From the centre of stiffness to the mass centre.
  PlanVector eccentricity() const { return offset(stiffness_centre, mass_centre); }
  double inertia_about_stiffness_centre() const;
  Section section() const;

  /// The same storey with x and y exchanged, in its own half-widths and of unit stiffness along its own y.
  RectangularStorey turned() const;

  /// With the mass centre moved by these shares of the width and the depth. The floor keeps its inertia about
  /// it.
  RectangularStorey with_mass_moved(const PlanVector& shares) const;
};

/// The inertia about the middle of the plan is that of a uniform floor, wherever the mass centre lies.
RectangularStorey rectangular_storey(const PlanShape& shape, const PlanConventions& conventions);

/// @throws InputError if the shape leaves the storey no inertia or no torsional stiffness.
void validate_shape(const PlanShape& shape, const PlanConventions& conventions);

}  // namespace eccentra
