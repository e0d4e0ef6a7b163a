#pragma once

#include <cmath>
#include <initializer_list>

namespace eccentra {

/// One storey, seen along the direction of shaking: all that its static response, a design formula or an
/// index depends on. Lengths are in half-widths of the storey, which for the disc are radii.
struct Section {
  double eccentricity = 0;      ///< From the centre of stiffness to the line of the static storey shear.
  double own_eccentricity = 0;  ///< From there to the floor's own mass centre.
  double frequency_ratio = 1;   ///< With stiffness and inertia both taken about the centre of stiffness.
  double torsional_square = 0;  ///< Torsional stiffness about that centre, over lateral stiffness.
  double gyration_square = 0;   ///< The floor's inertia about its mass centre, over its mass.
  double flexible_arm = 1;      ///< From the centre of stiffness to the flexible edge.
  double aspect_ratio = 1;      ///< Depth over width.
  /// From the centre of stiffness to the centroid of the weight that the storey carries. NaN stands for
  /// `eccentricity`.
  double gravity_eccentricity = NAN;
  /// B of Canada's code: the whole building's largest edge_ratio(), over its floors and directions, with the
  /// loads moved by `sensitivity_shift`. NaN stands for that of this storey alone.
  double torsional_sensitivity = NAN;

  double stiff_arm() const { return 2 - flexible_arm; }

  /// The larger edge_ratio() of this storey alone, with its shear moved by `shift` to either side.
  double edge_ratio_under(double shift) const;

  /// With values in place of those NaNs.
  Section completed() const;
};

/// A tenth of the width, to either side.
inline constexpr double sensitivity_shift = 0.2;

/// The same for ASCE 7's torsional irregularity ratio: a twentieth.
inline constexpr double irregularity_shift = 0.1;

/// The larger displacement of two opposite edges over their mean; infinite if the mean is against the load.
inline double edge_ratio(double one, double other) {
  return one + other > 0 ? 2 * std::fmax(one, other) / (one + other) : HUGE_VAL;
}

inline double Section::edge_ratio_under(double shift) const {
  const auto moved_by = [&](double distance) {
    const double twist = (eccentricity + distance) / torsional_square;
    return edge_ratio(1 + twist * flexible_arm, 1 - twist * stiff_arm());
  };
  return std::fmax(moved_by(shift), moved_by(-shift));
}

inline Section Section::completed() const {
  Section whole = *this;
  if (std::isnan(gravity_eccentricity)) whole.gravity_eccentricity = eccentricity;
  if (std::isnan(torsional_sensitivity)) whole.torsional_sensitivity = edge_ratio_under(sensitivity_shift);
  return whole;
}

inline Section disc_section(double eccentricity, double frequency_ratio) {
  return {.eccentricity = eccentricity,
          .own_eccentricity = eccentricity,
          .frequency_ratio = frequency_ratio,
          .torsional_square = frequency_ratio * frequency_ratio / 2,
          .gyration_square = 0.5 - eccentricity * eccentricity};
}

}  // namespace eccentra
