#pragma once

// Frames for a static analysis. After each storey's three coordinates, the unknowns are the joints, and then
// the bending and the shear of each member between its hinges.

#include <Eigen/SparseCore>
#include <map>

#include "engine/mechanics/tangent_stiffness.hpp"
#include "kernels/inelastic/frames.hpp"

namespace eccentra {

struct HingedStatics {
  struct Hinge {
    SpringLine line;     ///< Its rotation for a unit of the unknowns.
    double at_rest = 0;  ///< Its deformation, in units of first yield.
  };

  explicit HingedStatics(const Frames& frames);

  Eigen::SparseMatrix<double> stiffness;  ///< With every hinge elastic.
  std::map<std::size_t, Hinge> hinges;    ///< By their places among the springs.
};

}  // namespace eccentra
