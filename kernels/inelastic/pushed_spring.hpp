#pragma once

#include <vector>

#include "kernels/inelastic/system.hpp"

namespace eccentra {

/// One spring under the kernels' own hysteresis rules, deformed at will. Its deformation and force are in
/// units of first yield.
class PushedSpring {
 public:
  struct Reaction {
    double force = 0;
    double stiffness = 1;  ///< The tangent, going on in the same direction.
    bool failed = false;
  };

  PushedSpring(Hysteresis rule, const SpringLaw& law);

  /// What a straight move to `x` would give. The spring stays as it is.
  Reaction tried(double x) const;

  Reaction move(double x);

  /// The tangent with which it would set out, towards higher deformations for a `sense` of 1 and lower for
  /// -1.
  double slope(double sense) const;

  /// The deformation just past the next corner or break on that way; infinite if there is none.
  double corner(double sense) const;

  double deformation() const;
  double force() const;

  /// The work done on it, less half the square of its force.
  double dissipated() const;

 private:
  Hysteresis rule_;
  std::vector<double> numbers_;  ///< The spring and its memory.
  mutable std::vector<double> scratch_;
};

}  // namespace eccentra
