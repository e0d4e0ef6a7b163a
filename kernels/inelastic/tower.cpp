#include "kernels/inelastic/tower.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>

namespace eccentra {
namespace {
namespace towering {

using Eigen::Index;
using Eigen::Matrix3d;
using Eigen::MatrixXd;
using Eigen::Vector3d;
using Shapes = Eigen::Map<const Eigen::Matrix3Xd>;

/// A spring is stiff if its own frequency is so many times that of the softest storey's quickest.
constexpr double stiff_ratio = 4;

/// Of one storey or floor, with a column for each mode.
Shapes shapes_at(const std::vector<FloorVector>& all, std::size_t storey, std::size_t modes) {
  return {all[storey * modes].data(), 3, static_cast<Index>(modes)};
}

FloorMatrix as_array(const Matrix3d& symmetric) {
  FloorMatrix matrix;
  for (Index i = 0; i < 9; ++i) matrix[i / 3][i % 3] = symmetric(i / 3, i % 3);
  return matrix;
}

void add_masses(Tower& tower, const std::vector<FloorVector>& floors, std::size_t modes) {
  for (std::size_t s = 0; s < floors.size() / modes; ++s) {
    const Shapes own = shapes_at(floors, s, modes);
    const Matrix3d inverse = own.lazyProduct(own.transpose());
    const Matrix3d held = (inverse.diagonal().array() == 0).cast<double>().matrix().asDiagonal();
    tower.inverse_mass.push_back(as_array(inverse));
    tower.mass.push_back(as_array((inverse + held).inverse() - held));
  }
}

/// That of a storey's springs, but for any that are left out.
Matrix3d spring_stiffness(const InelasticShape& shape, const InelasticSystem& system,
                          const YieldingModes& modal, std::size_t storey,
                          std::span<const std::size_t> left_out = {}) {
  Matrix3d sum = Matrix3d::Zero();
  for (std::size_t j = shape.first_spring(storey); j < shape.first_spring(storey + 1); ++j) {
    const Vector3d line(modal.lines[j].data());
    if (!std::ranges::binary_search(left_out, j))
      sum += system.springs[j].stiffness * line * line.transpose();
  }
  return sum;
}

/// The members that never yield are known only through the modes, whose inertia loads they help to carry.
void add_whole_stiffness(Tower& tower, const YieldingModes& modal, const std::vector<FloorVector>& floors) {
  const std::size_t storeys = modal.storeys.size();
  const auto count = static_cast<Index>(modal.modes.size());
  const Index freedoms = count / static_cast<Index>(storeys);
  MatrixXd forces(count, count);
  Eigen::Matrix3Xd carried = Eigen::Matrix3Xd::Zero(3, count);
  for (std::size_t s = storeys; s-- > 0;) {
    carried += Matrix3d(tower.mass[s][0].data()) * shapes_at(floors, s, modal.modes.size());
    auto own = forces.middleRows(static_cast<Index>(s) * freedoms, freedoms);
    own = carried.topRows(freedoms);
    own.row(1) += Vector3d(modal.storeys[s].lever.data()).transpose() * carried;
  }
  for (Index m = 0; m < count; ++m) forces.col(m) *= modal.modes[m].frequency;
  MatrixXd whole = forces * forces.transpose();
  const Eigen::VectorXd scale = whole.diagonal().cwiseAbs().cwiseSqrt();
  for (Index at = 0; at < count; at += freedoms) {
    Matrix3d own = Matrix3d::Zero();
    own.topLeftCorner(freedoms, freedoms) = whole.block(at, at, freedoms, freedoms);
    tower.stiffness.push_back(as_array(own));
    whole.block(at, at, freedoms, freedoms).setZero();
  }
  constexpr double round_off = 1e-8;
  if ((whole.array().abs() <= round_off * (scale * scale.transpose()).array()).all()) return;
  for (Index at = 0; at < count; at += freedoms) {  // a floor moves the storeys below and above it
    auto own = whole.middleCols(at, freedoms);
    own.col(1) -= (own * Vector3d(modal.storeys[at / freedoms].lever.data()).head(freedoms)).eval();
    if (at > 0) whole.middleCols(at - freedoms, freedoms) -= own;
  }
  tower.ties.assign(whole.data(), whole.data() + whole.size());
}

std::vector<std::size_t> stiff_springs(const InelasticShape& shape, const InelasticSystem& system,
                                       const YieldingModes& modal) {
  std::vector<double> squares(shape.springs());
  double softest = HUGE_VAL;
  for (std::size_t s = 0; s < shape.storeys(); ++s) {
    const Shapes own = shapes_at(modal.shapes, s, modal.modes.size());
    const Matrix3d mobility = own.lazyProduct(own.transpose());
    double quickest = 0;
    for (std::size_t j = shape.first_spring(s); j < shape.first_spring(s + 1); ++j) {
      const Vector3d line(modal.lines[j].data());
      quickest = std::max(quickest, squares[j] = system.springs[j].stiffness * line.dot(mobility * line));
    }
    if (quickest > 0) softest = std::min(softest, quickest);
  }
  std::vector<std::size_t> stiff;
  for (std::size_t j = 0; j < squares.size(); ++j)
    if (squares[j] > stiff_ratio * stiff_ratio * softest) stiff.push_back(j);
  return stiff;
}

void add_stiff_modes(Tower& tower, const InelasticShape& shape, const InelasticSystem& system,
                     const YieldingModes& modal) {
  const auto count = static_cast<Index>(modal.modes.size());
  MatrixXd yielding = MatrixXd::Zero(count, count);
  MatrixXd stiff = MatrixXd::Zero(count, count);
  for (std::size_t s = 0; s < shape.storeys(); ++s) {
    const Shapes own = shapes_at(modal.shapes, s, modal.modes.size());
    yielding += own.transpose() * (spring_stiffness(shape, system, modal, s, tower.stiff_springs) * own);
    stiff += own.transpose() * (Vector3d(modal.storeys[s].gravity.data()).asDiagonal() * own);
  }
  const double quickest =
      std::sqrt(Eigen::SelfAdjointEigenSolver<MatrixXd>(yielding).eigenvalues()[count - 1]);
  const double needed = std::fmax(quickest, 10 * system.slowest);
  if (system.fastest <= 2 * needed) return;

  tower.followed = needed;
  stiff -= yielding;
  for (Index m = 0; m < count; ++m) stiff(m, m) += std::pow(modal.modes[m].frequency, 2);
  const Eigen::SelfAdjointEigenSolver<MatrixXd> solved(stiff);
  for (Index m = 0; m < count; ++m) {
    const double* own = solved.eigenvectors().col(m).data();
    if (const double square = solved.eigenvalues()[m]; square > needed * needed)
      tower.stiff_modes.push_back({std::sqrt(square), {own, own + count}});
  }
}

/// Whether its frequency in any coordinate, as a mean over the modes by their flexibility, is well above this
/// one.
bool is_stiff_storey(const YieldingModes& modal, std::size_t storey, double followed) {
  const Shapes own = shapes_at(modal.shapes, storey, modal.modes.size());
  Vector3d flexibility = Vector3d::Zero();
  for (Index m = 0; m < own.cols(); ++m) flexibility += (own.col(m) / modal.modes[m].frequency).cwiseAbs2();
  return (own.rowwise().squaredNorm().array() > std::pow(stiff_ratio * followed, 2) * flexibility.array())
      .any();
}

}  // namespace towering
}  // namespace

std::vector<FloorVector> floor_shapes(const YieldingModes& modal) {
  std::vector<FloorVector> floors = modal.shapes;
  const std::size_t modes = modal.modes.size();
  for (std::size_t at = 0; at < floors.size(); ++at)
    for (std::size_t i = 0; i < 3; ++i)
      floors[at][i] += modal.storeys[at / modes].lever[i] * modal.shapes[at][1] +
                       (at >= modes ? floors[at - modes][i] : 0);
  return floors;
}

Tower tower_of(const InelasticShape& shape, const InelasticSystem& system, const YieldingModes& modal) {
  using namespace towering;
  const std::vector<FloorVector> floors = floor_shapes(modal);
  Tower tower{.stiff_springs = stiff_springs(shape, system, modal), .followed = system.fastest};
  add_masses(tower, floors, modal.modes.size());
  const bool has_members =
      std::ranges::any_of(modal.storeys, [](const auto& storey) { return storey.elastic != FloorVector{}; });
  if (has_members) add_whole_stiffness(tower, modal, floors);
  for (std::size_t s = tower.stiffness.size(); s < shape.storeys(); ++s)
    tower.stiffness.push_back(as_array(spring_stiffness(shape, system, modal, s) -
                                       Matrix3d(Vector3d(modal.storeys[s].gravity.data()).asDiagonal())));
  if (has_members || !tower.stiff_springs.empty()) add_stiff_modes(tower, shape, system, modal);
  if (tower.stiff_modes.empty()) tower.stiff_springs.clear();
  for (std::size_t s = 0; !tower.stiff_modes.empty() && s < shape.storeys(); ++s)
    if (is_stiff_storey(modal, s, tower.followed)) tower.stiff_storeys.push_back(s);
  return tower;
}

bool has_stiff_yield(const InelasticSystem& system, const InelasticResponse& response) {
  constexpr double nearly = 0.95;
  return system.frame->tower && std::ranges::any_of(system.frame->tower->stiff_springs, [&](std::size_t j) {
           return response.ductility[j] > nearly;
         });
}

}  // namespace eccentra
