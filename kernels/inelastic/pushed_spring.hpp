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

  /// The work done on it, less half the square of its force.
  double dissipated() const;

 private:
  Hysteresis rule_;
  std::vector<double> numbers_;  ///< The spring and its memory.
  mutable std::vector<double> scratch_;
};

}  // namespace eccentra
