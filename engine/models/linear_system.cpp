#include "engine/models/linear_system.hpp"

#include <fmt/format.h>

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <limits>

#include "records/signal/oscillator.hpp"
#include "support/errors.hpp"

namespace eccentra {
namespace {
namespace linear_system {

using Eigen::Index;
using Eigen::MatrixXd;

MatrixXd matrix_of(std::span<const double> values, std::size_t columns, const char* name) {
  if (values.empty() || columns == 0 || values.size() % columns != 0)
    throw InputError(fmt::format("{} needs a value for each of the {} degrees of freedom", name, columns));
  if (!std::all_of(values.begin(), values.end(), [](double value) { return std::isfinite(value); }))
    throw InputError(fmt::format("{} has a value that is NaN or infinite", name));
  return Eigen::Map<const MatrixXd>(values.data(), static_cast<Index>(columns),
                                    static_cast<Index>(values.size() / columns))
      .transpose();
}

MatrixXd symmetric_matrix_of(std::span<const double> values, std::size_t size, const char* name) {
  if (values.size() != size * size) throw InputError(fmt::format("{0} must be {1} by {1}", name, size));
  MatrixXd matrix = matrix_of(values, size, name);
  for (Index i = 0; i < matrix.rows(); ++i) {
    for (Index j = 0; j < i; ++j) {
      if (std::abs(matrix(i, j) - matrix(j, i)) > 1e-9 * std::sqrt(std::abs(matrix(i, i) * matrix(j, j))))
        throw InputError(fmt::format("{} is not symmetric: [{}, {}] is {}, but [{}, {}] is {}", name, i, j,
                                     matrix(i, j), j, i, matrix(j, i)));
    }
  }
  return matrix;
}

struct Modes {
  std::vector<double> frequency;  ///< [rad/s], from the slowest.
  MatrixXd shape;                 ///< [freedom][mode], of unit modal mass.
};

/// Solves M x = K x / w^2 through the factor of K, so that a massless freedom gives an eigenvalue of 0.
Modes modes_of(const MatrixXd& mass, const MatrixXd& stiffness) {
  const double round_off = 8 * static_cast<double>(mass.rows()) * std::numeric_limits<double>::epsilon();
  const Eigen::LLT<MatrixXd> factor(stiffness);
  if (factor.info() != Eigen::Success ||
      (factor.matrixLLT().diagonal().array().square() <= round_off * stiffness.diagonal().array()).any())
    throw InputError(
        "the stiffness matrix is not positive definite; support the structure against every motion");
  MatrixXd inverse = MatrixXd::Identity(mass.rows(), mass.rows());
  factor.matrixL().solveInPlace(inverse);
  const MatrixXd half = inverse * mass;
  const MatrixXd reduced = half * inverse.transpose();
  const Eigen::SelfAdjointEigenSolver<MatrixXd> solver(reduced);
  const Eigen::VectorXd values = solver.eigenvalues().reverse();
  if (solver.info() != Eigen::Success || !(values[0] > 0) || values.minCoeff() < -1e-9 * values[0])
    throw InputError("the mass matrix must have some mass, and no negative mass");
  Modes modes{.shape = inverse.transpose() * solver.eigenvectors()};
  modes.shape.rowwise().reverseInPlace();
  for (Index m = 0; m < values.size() && values[m] > round_off * values[0]; ++m) {
    modes.frequency.push_back(1 / std::sqrt(values[m]));
    modes.shape.col(m) *= modes.frequency.back();
  }
  return modes;
}

}  // namespace linear_system
}  // namespace

ModalBatch modal_form(const LinearSystem& system) {
  using namespace linear_system;
  const std::size_t size = system.influence.size();
  const MatrixXd influence = matrix_of(system.influence, size, "the influence vector");
  const MatrixXd mass = symmetric_matrix_of(system.mass, size, "the mass matrix");
  const MatrixXd outputs = matrix_of(system.outputs, size, "each output");
  const Modes modes = modes_of(mass, symmetric_matrix_of(system.stiffness, size, "the stiffness matrix"));
  const std::size_t count = system.modes.value_or(modes.frequency.size());
  if (count < 1 || count > modes.frequency.size())
    throw InputError(fmt::format("modes is {}; it must be from 1 to {}", count, modes.frequency.size()));
  if (system.damping.size() != 1 && system.damping.size() != count)
    throw InputError(fmt::format("damping has {} values; give one, or one for each of the {} modes",
                                 system.damping.size(), count));

  ModalBatch batch{.modes = count, .outputs = static_cast<std::size_t>(outputs.rows())};
  for (std::size_t m = 0; m < count; ++m) {
    batch.frequency.push_back(modes.frequency[m]);
    batch.damping.push_back(system.damping[m % system.damping.size()]);
    validate_damping(batch.damping.back());
  }
  const MatrixXd load = influence * mass;
  const MatrixXd participation = load * modes.shape;
  const MatrixXd seen = outputs * modes.shape;
  for (Index k = 0; k < seen.rows(); ++k)
    for (Index m = 0; m < static_cast<Index>(count); ++m)
      batch.weight.push_back(seen(k, m) * participation(0, m));
  return batch;
}

}  // namespace eccentra
