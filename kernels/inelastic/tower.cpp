#include "kernels/inelastic/tower.hpp"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>
#include <algorithm>
#include <cmath>

#include "kernels/inelastic/frame_equations.hpp"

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

/// The steps of frames follow at least so many times their slowest frequency, for each storey.
constexpr double framed_spread = 2.5;
/// They stay stable up to so many times the frequency that they follow.
constexpr double lagging_allowance = 1.6;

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
  if (modal.frames) whole -= condensed_stiffness(*modal.frames, static_cast<std::size_t>(freedoms));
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

/// In the modes: how much stiffer the frames may be than that, as the kernel steps them.
MatrixXd lag_of_frames(const InelasticShape& shape, const YieldingModes& modal) {
  const auto count = static_cast<Index>(modal.modes.size());
  const auto freedoms = static_cast<Index>(shape.freedoms());
  MatrixXd shapes(count, count);
  for (Index at = 0; at < count; at += freedoms)
    shapes.middleRows(at, freedoms) =
        shapes_at(modal.shapes, static_cast<std::size_t>(at / freedoms), modal.modes.size())
            .topRows(freedoms);
  return shapes.transpose() *
         (lagging_stiffness(*modal.frames, shape.freedoms()) -
          condensed_stiffness(*modal.frames, shape.freedoms())) *
         shapes;
}

double highest_frequency(const MatrixXd& stiffness) {
  return std::sqrt(
      Eigen::SelfAdjointEigenSolver<MatrixXd>(stiffness, Eigen::EigenvaluesOnly).eigenvalues().maxCoeff());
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
  for (Index m = 0; m < count; ++m) stiff(m, m) += std::pow(modal.modes[m].frequency, 2);
  double needed = std::fmax(highest_frequency(yielding), 10 * system.slowest);
  if (modal.frames) {
    stiff += lag_of_frames(shape, modal);
    tower.followed = std::fmax(tower.followed, highest_frequency(stiff) / lagging_allowance);
    needed = std::fmax(needed, framed_spread * static_cast<double>(shape.storeys()) * system.slowest);
  }
  if (tower.followed <= (modal.frames ? 3 : 2) * needed) return;

  tower.followed = needed;
  stiff -= yielding;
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
  if (has_members || modal.frames || !tower.stiff_springs.empty())
    add_stiff_modes(tower, shape, system, modal);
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
