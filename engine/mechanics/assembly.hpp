#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCholesky>

#include "engine/mechanics/framework.hpp"
#include "engine/mechanics/springs.hpp"

namespace eccentra {

/// The mass and the stiffness of any building, with every element elastic and the members' slopes condensed
/// out. The frames' joints count among those, and come last.
struct Assembly {
  /// @throws InputError naming the member, if a frame is a mechanism or the loads on its beams yield it.
  explicit Assembly(const Building& building);

  /// The slopes that go with the floors' unknowns.
  Eigen::VectorXd slopes_at(const Eigen::VectorXd& floors) const;

  /// Those unknowns, and then their slopes.
  Eigen::VectorXd with_slopes(const Eigen::VectorXd& floors) const;

  SpringNetwork network;
  Framework framework;  ///< With its members' forces at rest.
  /// For a unit of each unknown, in the rows of FrameEquations.
  Eigen::SparseMatrix<double> frame_strains;
  Eigen::SparseMatrix<double> frame_stiffness;
  Eigen::SparseMatrix<double> coupling;                       ///< [slope][floor unknown]
  Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> slopes;  ///< Their stiffness, factored.
  Eigen::VectorXd root_mass;
  Eigen::MatrixXd scaled;  ///< The condensed stiffness, in unknowns times `root_mass`, for which M = I.
  Eigen::Index unknown_modes =
      0;  ///< Those that a table of modes leaves out. `scaled` gives them no stiffness.
};

/// The square root of the mass, or of the polar inertia, of each of the floors' unknowns.
Eigen::VectorXd root_masses(const std::vector<Storey>& storeys);

/// @throws InputError, always.
[[noreturn]] void refuse_conditioning();

}  // namespace eccentra
