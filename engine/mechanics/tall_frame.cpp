#include "engine/mechanics/tall_frame.hpp"

#include <fmt/format.h>

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>
#include <utility>

#include "support/errors.hpp"

namespace eccentra {
namespace {

/// Names the storey on which gravity does most work, in the shape in which the building buckles.
[[noreturn]] void refuse_buckling(const TallEquations& equations, const Eigen::VectorXd& leaning,
                                  Eigen::Index freedoms) {
  const Eigen::MatrixXd lost = equations.drifts.transpose() * leaning.asDiagonal() * equations.drifts;
  const Eigen::GeneralizedSelfAdjointEigenSolver<Eigen::MatrixXd> buckling(lost, equations.stiffness);
  const Eigen::Index last = lost.rows() - 1;
  const Eigen::VectorXd work =
      leaning.cwiseProduct((equations.drifts * buckling.eigenvectors().col(last)).cwiseAbs2());
  Eigen::Index storey = 0;
  work.reshaped(freedoms, work.size() / freedoms).colwise().sum().maxCoeff(&storey);
  throw InputError(
      fmt::format("gravity alone topples storey {}: the weight on it is {:.3g} times that which buckles it "
                  "before any shaking; stiffen the storey, or lessen the P-delta",
                  storey + 1, buckling.eigenvalues()[last]));
}

}  // namespace

void set_frame(InelasticSystem& system, YieldingModes frame, const TallEquations& equations,
               const TallDamping& damping) {
  const Eigen::Index count = equations.stiffness.rows();
  const Eigen::Index freedoms = count / static_cast<Eigen::Index>(frame.storeys.size());
  Eigen::VectorXd leaning(count);
  for (Eigen::Index row = 0; row < count; ++row)
    leaning[row] = frame.storeys[row / freedoms].gravity[row % freedoms];
  const Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd> solved(
      equations.stiffness - equations.drifts.transpose() * leaning.asDiagonal() * equations.drifts);
  const Eigen::MatrixXd drifts = equations.drifts * solved.eigenvectors();
  const Eigen::VectorXd unleaning = solved.eigenvalues() + drifts.cwiseAbs2().transpose() * leaning;
  if (!(solved.eigenvalues()[0] > 1e-9 * unleaning[0])) refuse_buckling(equations, leaning, freedoms);

  const Eigen::MatrixX2d drive = solved.eigenvectors().transpose() * equations.drive;
  frame.shapes.assign(frame.storeys.size() * count, {});
  for (Eigen::Index m = 0; m < count; ++m) {
    double viscous = 2 * damping.ratio * std::sqrt(unleaning[m]);
    if (const auto& at = damping.rayleigh)
      viscous = 2 * damping.ratio * ((*at)[0] * (*at)[1] + unleaning[m]) / ((*at)[0] + (*at)[1]);
    frame.modes.push_back({std::sqrt(solved.eigenvalues()[m]), viscous, {drive(m, 0), drive(m, 1)}});
    for (Eigen::Index row = 0; row < count; ++row)
      frame.shapes[row / freedoms * count + m][row % freedoms] = drifts(row, m);
  }
  system.slowest = std::sqrt(unleaning.minCoeff());
  system.fastest = std::sqrt(unleaning.maxCoeff());
  system.damping_ratio = damping.ratio;
  system.frame = std::make_shared<const YieldingModes>(std::move(frame));
}

}  // namespace eccentra
