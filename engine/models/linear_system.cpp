#include "engine/models/linear_system.hpp"

#include <fmt/core.h>
#include <tbb/parallel_for.h>

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <limits>

#include "engine/motions/spectrum.hpp"
#include "kernels/accuracy.hpp"
#include "kernels/cpu/cpu_backend.hpp"
#include "support/errors.hpp"

namespace eccentra {
namespace {
namespace linear_system {

using Eigen::Index;
using Eigen::MatrixXd;

constexpr std::size_t outputs_a_task = 256;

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

/// The kernels judge an output against its system's largest. So each output becomes a system of its own,
/// beside a small one that cannot cancel and sets the floor.
ModalBatch outputs_apart(const ModalBatch& systems, std::size_t first, std::size_t end) {
  const std::size_t modes = systems.modes;
  ModalBatch apart{.modes = modes, .outputs = 2};
  for (std::size_t row = first; row < end; ++row) {
    for (std::size_t m = 0; m < modes; ++m) {
      apart.frequency.push_back(systems.frequency[row / systems.outputs * modes + m]);
      apart.damping.push_back(systems.damping[row / systems.outputs * modes + m]);
      apart.weight.push_back(systems.weight[row * modes + m]);
    }
    for (std::size_t m = 0; m < modes; ++m)
      apart.weight.push_back(1e-3 / error_floor * std::abs(systems.weight[row * modes + m]));
  }
  return apart;
}

void check_modes(const ModalBatch& systems, const RecordInfo& record, const SolverSettings& settings) {
  try {
    for (std::size_t m = 0; m < systems.frequency.size(); ++m) {
      validate_mode(settings, systems.frequency[m], systems.damping[m], record.dt);
      validate_sampling(record.samples, first_sampling(settings, systems.frequency[m], record.dt));
    }
  } catch (const InputError& error) {
    throw InputError(fmt::format("under the record '{}', {}. Check the matrices' units, or keep fewer modes",
                                 record.name, error.what()));
  }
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
    validate(Oscillators{.damping = batch.damping.back()});
  }
  const MatrixXd load = influence * mass;
  const MatrixXd participation = load * modes.shape;
  const MatrixXd seen = outputs * modes.shape;
  for (Index k = 0; k < seen.rows(); ++k)
    for (Index m = 0; m < static_cast<Index>(count); ++m)
      batch.weight.push_back(seen(k, m) * participation(0, m));
  return batch;
}

std::vector<double> system_peaks(const ModalBatch& systems, const RecordSet& records,
                                 const SolverSettings& settings) {
  using linear_system::outputs_a_task;
  validate(settings);
  for (const RecordInfo& record : records.index()) linear_system::check_modes(systems, record, settings);
  const std::size_t rows = systems.size() * systems.outputs;
  const std::size_t tasks = (rows + outputs_a_task - 1) / outputs_a_task;
  std::vector<double> peaks(records.index().size() * rows);
  tbb::parallel_for(std::size_t{0}, records.index().size() * tasks, [&](std::size_t task) {
    const std::size_t first = task % tasks * outputs_a_task;
    const std::size_t end = std::min(rows, first + outputs_a_task);
    const auto record = records.load(task / tasks);
    const std::vector<double> found = cpu_peaks(linear_system::outputs_apart(systems, first, end),
                                                record->acceleration, record->dt, settings);
    for (std::size_t row = first; row < end; ++row)
      peaks[task / tasks * rows + row] = found[2 * (row - first)];
  });
  return peaks;
}

}  // namespace eccentra
