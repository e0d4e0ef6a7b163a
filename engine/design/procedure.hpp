#pragma once

// Chandler and Hutchinson's seven steps, for the members on the flexible side of one storey.

#include <optional>
#include <string>
#include <vector>

#include "engine/statistics/fit.hpp"

namespace eccentra {

struct DesignCase {
  double width = 0;                         ///< s, of the plan across the earthquake [m].
  double eccentricity = 0;                  ///< From the centre of stiffness to the centre of mass [m].
  std::optional<Interval> frequency_ratio;  ///< Absent if it is not known: there is then no reduction.
  double lateral_stiffness = 0;             ///< [N/m]
  double torsional_stiffness = 0;           ///< About the centre of stiffness [N m/rad].
  double shear = 0;                         ///< [N]
  double accidental = 0.05;                 ///< In widths.
  /// From the centre of stiffness to the flexible edge [m]. By default the mass centre is at mid-plan.
  std::optional<double> edge_distance;
  std::vector<double> members;  ///< Distances from the centre of stiffness towards that edge [m].
};

/// A design curve, its reduction coefficient, and the buildings that they were derived from.
struct DesignRule {
  std::string origin;
  Quadratic curve;  ///< In radii.
  ThreeLines reduction;
  Interval eccentricity;  ///< In radii.
  Interval frequency_ratio;
};

/// Eqs 30 and 32.
DesignRule published_rule();

/// The safe quadratic of a fit at the flexible edge, and the three lines of its C_r.
/// @throws InputError if that curve is not positive.
DesignRule fitted_rule(const Fit& fit);

struct MemberDisplacement {
  double distance = 0;      ///< [m]
  double displacement = 0;  ///< [m]
};

struct StoreyDesign {
  double static_ratio = 0;     ///< e_s, in widths.
  double effective_ratio = 0;  ///< Before the reduction, in widths.
  double reduction = 1;        ///< C_r
  double design_ratio = 0;     ///< In widths.
  double eccentricity = 0;     ///< [m]
  double torque = 0;           ///< [N m]
  double translation = 0;      ///< [m]
  double rotation = 0;         ///< [rad]
  MemberDisplacement edge;
  std::vector<MemberDisplacement> members;
  std::vector<std::string> cautions;
};

/// @throws InputError if a value is impossible, or beyond the buildings that the rule was derived from.
StoreyDesign design_storey(const DesignCase& storey, const DesignRule& rule);

}  // namespace eccentra
