#include "engine/mechanics/structure.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <Eigen/SparseCholesky>
#include <cmath>
#include <utility>

#include "engine/mechanics/assembly.hpp"
#include "support/errors.hpp"

namespace eccentra {
namespace {
namespace structure {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;
using Sparse = Eigen::SparseMatrix<double>;

// Round-off in the lowest eigenvalue is about 1e-16 of the highest, so this keeps four digits.
constexpr double least_conditioning = 1e-13;

[[noreturn]] void refuse_conditioning() {
  throw InputError(
      "the building's stiffnesses or masses are too far apart to compute with; check their units, and make a "
      "part that stands for something rigid no more than a million times as stiff as the rest");
}

Sparse assemble(const SpringNetwork& network) {
  std::vector<Spring> springs;
  for (const auto& storey : network.storeys)
    for (const ElementSprings& own : storey)
      springs.insert(springs.end(),
                     {own.shear[0], own.shear[1], own.flexural[0], own.flexural[1], own.torsional});
  const Sparse strain = strain_matrix(springs, network.unknowns);
  return strain.transpose() * strain;
}

VectorXd load_vector(const std::vector<FloorLoad>& loads) {
  VectorXd vector(floor_unknowns * loads.size());
  Index next = 0;
  for (const FloorLoad& load : loads)
    for (const double part : {load.force[0], load.force[1], load.torque}) vector[next++] = part;
  return vector;
}

Eigen::Map<const VectorXd> viewed(const Displacements& values) {
  return {values.data(), static_cast<Index>(values.size())};
}

/// Mixes some modes of one frequency, by a reflection, so that the first takes all their share of `load`.
/// @return Whether they have any.
bool concentrate(Eigen::Ref<MatrixXd> shapes, const VectorXd& load) {
  VectorXd normal = shapes.transpose() * load;
  const double share = normal.norm();
  if (share < 1e-9 * load.norm()) return false;
  normal[0] += std::copysign(share, normal[0]);
  normal.normalize();
  const VectorXd along = shapes * normal;
  shapes -= 2 * along * normal.transpose();
  return true;
}

}  // namespace structure
}  // namespace

struct Structure::Matrices {
  structure::Sparse coupling;                       ///< [slope][floor unknown]
  Eigen::SimplicialLDLT<structure::Sparse> slopes;  ///< Their stiffness, factored.
  Eigen::VectorXd root_mass;
  Eigen::MatrixXd scaled;  ///< The condensed stiffness, in unknowns times `root_mass`, for which M = I.
  Eigen::LLT<Eigen::MatrixXd> factored;

  Eigen::VectorXd slopes_at(const Eigen::VectorXd& floors) const {
    if (coupling.rows() == 0) return {};
    const Eigen::VectorXd moments = coupling * floors;
    return -slopes.solve(moments);
  }
};

Structure::Structure(Building building) : building_(std::move(building)) {
  using namespace structure;
  for (std::size_t s = 0; s < storeys(); ++s)
    stiffnesses_.push_back(storey_stiffness(building_.storeys[s], s));
  network_ = spring_network(building_);
  const Sparse whole = assemble(network_);
  const auto size = static_cast<Index>(floor_unknowns * storeys());
  const Index slopes = whole.rows() - size;

  const auto matrices = std::make_shared<Matrices>();
  MatrixXd condensed = whole.topLeftCorner(size, size);
  if (slopes > 0) {
    matrices->coupling = whole.bottomLeftCorner(slopes, size);
    matrices->slopes.compute(whole.bottomRightCorner(slopes, slopes));
    if (matrices->slopes.info() != Eigen::Success) refuse_conditioning();
    for (Index column = 0; column < size; ++column)
      condensed.col(column) +=
          matrices->coupling.transpose() * matrices->slopes_at(VectorXd::Unit(size, column));
  }
  std::vector<FloorLoad> inertias;
  for (const Storey& storey : building_.storeys)
    inertias.push_back({{storey.mass, storey.mass}, storey.mass * std::pow(storey.radius_of_gyration, 2)});
  matrices->root_mass = load_vector(inertias).cwiseSqrt();
  const VectorXd inverse = matrices->root_mass.cwiseInverse();
  matrices->scaled = inverse.asDiagonal() * condensed * inverse.asDiagonal();
  matrices->factored.compute(matrices->scaled);
  if (!matrices->scaled.allFinite() || matrices->factored.info() != Eigen::Success ||
      !(matrices->factored.rcond() > least_conditioning))
    refuse_conditioning();
  matrices_ = matrices;
}

Displacements Structure::solve(const std::vector<FloorLoad>& loads) const {
  const Eigen::VectorXd scaled = structure::load_vector(loads).cwiseQuotient(matrices_->root_mass);
  const Eigen::VectorXd found = matrices_->factored.solve(scaled).cwiseQuotient(matrices_->root_mass);
  return {found.begin(), found.end()};
}

Displacements Structure::solve_at_rotations(const std::vector<FloorLoad>& loads,
                                            const std::vector<double>& rotations) const {
  using namespace structure;
  MatrixXd held = matrices_->scaled;
  VectorXd right = load_vector(loads).cwiseQuotient(matrices_->root_mass);
  for (std::size_t floor = 0; floor < storeys(); ++floor) {
    const auto unknown = static_cast<Index>(floor * floor_unknowns + rotation_unknown);
    const double value = rotations[floor] * matrices_->root_mass[unknown];
    right -= value * held.col(unknown);
    held.row(unknown).setZero();
    held.col(unknown).setZero();
    held(unknown, unknown) = 1;
    right[unknown] = value;
  }
  const VectorXd found = Eigen::LLT<MatrixXd>(held).solve(right).cwiseQuotient(matrices_->root_mass);
  return {found.begin(), found.end()};
}

std::vector<FloorLoad> Structure::loads_for(const Displacements& displacements) const {
  const Eigen::VectorXd scaled = structure::viewed(displacements).cwiseProduct(matrices_->root_mass);
  const Eigen::VectorXd found = (matrices_->scaled * scaled).cwiseProduct(matrices_->root_mass);
  std::vector<FloorLoad> loads;
  for (Eigen::Index first = 0; first < found.size(); first += floor_unknowns)
    loads.push_back({{found[first], found[first + 1]}, found[first + 2]});
  return loads;
}

BuildingForces Structure::member_forces(const Displacements& displacements) const {
  const Eigen::VectorXd slopes = matrices_->slopes_at(structure::viewed(displacements));
  std::vector<double> unknowns = displacements;
  unknowns.insert(unknowns.end(), slopes.begin(), slopes.end());
  BuildingForces forces(storeys());
  for (std::size_t s = 0; s < storeys(); ++s)
    for (const ElementSprings& element : network_.storeys[s])
      forces[s].push_back({{element.shear[0].force(unknowns), element.shear[1].force(unknowns)},
                           element.torsional.force(unknowns)});
  return forces;
}

std::vector<NaturalMode> Structure::modes() const {
  using namespace structure;
  const Eigen::SelfAdjointEigenSolver<MatrixXd> solved(matrices_->scaled);
  const VectorXd& squares = solved.eigenvalues();
  if (solved.info() != Eigen::Success || !(squares[0] > 0)) refuse_conditioning();
  MatrixXd shapes = solved.eigenvectors();
  const Index size = squares.size();
  const auto shaking = [&](const PlanVector& direction) -> VectorXd {
    return load_vector(std::vector(storeys(), FloorLoad{direction})).cwiseProduct(matrices_->root_mass);
  };
  const std::array loads{shaking({1, 0}), shaking({0, 1})};

  for (Index first = 0, end = 0; first < size; first = end) {
    const double blur = 1e-10 * squares[first] + 1e-15 * squares[size - 1];
    while (end < size && squares[end] - squares[first] <= blur) ++end;
    for (const std::size_t axis : {along_y, along_x})
      if (end - first > 1 && concentrate(shapes.middleCols(first, end - first), loads[axis])) ++first;
  }

  std::vector<NaturalMode> all;
  for (Index m = 0; m < size; ++m) {
    Index largest = 0;
    shapes.col(m).cwiseAbs().maxCoeff(&largest);
    const VectorXd scaled = std::copysign(1.0, shapes(largest, m)) * shapes.col(m);
    const VectorXd shape = scaled.cwiseQuotient(matrices_->root_mass);
    all.push_back(
        {std::sqrt(squares[m]), {shape.begin(), shape.end()}, {scaled.dot(loads[0]), scaled.dot(loads[1])}});
  }
  return all;
}

}  // namespace eccentra
