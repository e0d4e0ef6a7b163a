#pragma once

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

  double stiff_arm() const { return 2 - flexible_arm; }
};

inline Section disc_section(double eccentricity, double frequency_ratio) {
  return {.eccentricity = eccentricity,
          .own_eccentricity = eccentricity,
          .frequency_ratio = frequency_ratio,
          .torsional_square = frequency_ratio * frequency_ratio / 2,
          .gyration_square = 0.5 - eccentricity * eccentricity};
}

}  // namespace eccentra
