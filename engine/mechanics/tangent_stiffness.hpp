#pragma once

// The tangent stiffness of a stack of storeys, kept solvable while its springs change slope one at a time.

#include <Eigen/Core>
#include <Eigen/SparseCholesky>
#include <cstddef>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

namespace eccentra {

/// A spring's deformation for a unit of some unknowns.
struct SpringLine {
  std::vector<std::pair<Eigen::Index, double>> terms;

  double along(const Eigen::VectorXd& motion) const {
    double sum = 0;
    for (const auto& [unknown, factor] : terms) sum += factor * motion[unknown];
    return sum;
  }
};

/// It is made of independent blocks along the diagonal, so that a change in one storey costs nothing in the
/// others, unless members that bend join them. With the many unknowns of frames it is one sparse matrix,
/// which is factored afresh when it is needed. Its elastic diagonal should be about 1.
class TangentStiffness {
 public:
  /// @param blocks  One of 3 by 3 for each storey, or one for them all.
  explicit TangentStiffness(const std::vector<Eigen::MatrixXd>& blocks);

  explicit TangentStiffness(const Eigen::SparseMatrix<double>& whole) : whole_(whole) {}

  /// Adds a spring, which among blocks acts on the three coordinates of a storey. Its stiffness may be
  /// negative.
  void add(const SpringLine& spring, double stiffness);

  Eigen::VectorXd times(const Eigen::VectorXd& motion) const;

  /// A mechanism is taken to have a very slight stiffness.
  Eigen::VectorXd solve(const Eigen::VectorXd& forces) const;

  bool softens() const { return falling() > 0; }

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

  using Factors = Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>>;
  const Factors& factors() const;
  /// The number of negative eigenvalues.
  Eigen::Index falling() const;
  /// As many motions as that, or at least two, whose every sum has a negative stiffness.
  std::vector<Eigen::VectorXd> falling_motions() const;

  std::vector<Block> blocks_;
  Eigen::Index size_ = 0;  ///< Of each block.
  Eigen::SparseMatrix<double> whole_;
  mutable std::shared_ptr<const Factors> factors_;
};

}  // namespace eccentra
