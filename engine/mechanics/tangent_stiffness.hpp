#pragma once

// The tangent stiffness of a stack of storeys, kept solvable while its springs change slope one at a time.

#include <Eigen/Core>
#include <cstddef>
#include <optional>
#include <vector>

namespace eccentra {

/// It is made of independent blocks along the diagonal, so that a change in one storey costs nothing in the
/// others, unless members that bend join them. Its elastic diagonal should be about 1.
class TangentStiffness {
 public:
  /// @param blocks  One of 3 by 3 for each storey, or one for them all.
  explicit TangentStiffness(const std::vector<Eigen::MatrixXd>& blocks);

  /// Adds a spring that acts on the three coordinates from `first` on. Its stiffness may be negative.
  void add(Eigen::Index first, const Eigen::Vector3d& line, double stiffness);

  Eigen::VectorXd times(const Eigen::VectorXd& motion) const;

  /// A mechanism is taken to have a very slight stiffness.
  Eigen::VectorXd solve(const Eigen::VectorXd& forces) const;

  bool softens() const;

  /// A motion that does no work with the loads, and in which the stiffness is negative; none if the structure
  /// is stable while their displacement is held.
  std::optional<Eigen::VectorXd> unstable_motion(const Eigen::VectorXd& loads) const;

 private:
  struct Block {
    Eigen::MatrixXd stiffness;
    Eigen::MatrixXd flexibility;
    Eigen::Index falling = 0;  ///< The number of negative eigenvalues.
    bool mechanism = false;
  };

  static void invert(Block& block);
  Eigen::VectorXd product(Eigen::MatrixXd Block::*matrix, const Eigen::VectorXd& vector) const;

  std::vector<Block> blocks_;
  Eigen::Index size_;  ///< Of each block.
};

}  // namespace eccentra
