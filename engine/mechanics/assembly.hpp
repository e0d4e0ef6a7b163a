#pragma once

#include <Eigen/Core>
#include <Eigen/SparseCholesky>

#include "engine/mechanics/springs.hpp"

namespace eccentra {

/// The mass and the stiffness of any building, with every element elastic and the members' slopes condensed
/// out.
struct Assembly {
  explicit Assembly(const Building& building);

  /// The slopes that go with the floors' unknowns.
  Eigen::VectorXd slopes_at(const Eigen::VectorXd& floors) const;

  SpringNetwork network;
  Eigen::SparseMatrix<double> coupling;                       ///< [slope][floor unknown]
  Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> slopes;  ///< Their stiffness, factored.
  Eigen::VectorXd root_mass;
  Eigen::MatrixXd scaled;  ///< The condensed stiffness, in unknowns times `root_mass`, for which M = I.
};

/// @throws InputError, always.
[[noreturn]] void refuse_conditioning();

}  // namespace eccentra
