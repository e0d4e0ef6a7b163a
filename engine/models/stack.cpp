#include "engine/models/stack.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

namespace eccentra {
namespace {

/// K in coordinates that make M the identity: each floor's sway at its mass centre, then, if `twisting`, each
/// floor's rotation.
Eigen::MatrixXd scaled_stack_stiffness(const Stack& stack, bool twisting, Eigen::VectorXd& root_mass) {
  const auto floors = static_cast<Eigen::Index>(stack.size());
  const Eigen::Index unknowns = twisting ? 2 * floors : floors;
  Eigen::MatrixXd strain = Eigen::MatrixXd::Zero(unknowns, unknowns);  // rows: root stiffness x deformation
  root_mass.resize(unknowns);
  for (Eigen::Index i = 0; i < floors; ++i) {
    const StackedStorey& storey = stack[i];
    const double root = std::sqrt(storey.size);
    root_mass[i] = root;
    if (twisting) root_mass[floors + i] = root * storey.size * std::sqrt(storey.plan.gyration_square);
    for (Eigen::Index floor = std::max<Eigen::Index>(i - 1, 0); floor <= i; ++floor) {
      const double signed_root = floor == i ? root : -root;
      strain(i, floor) = signed_root;
      if (!twisting) continue;
      strain(i, floors + floor) = signed_root * (storey.stiffness_centre() - stack[floor].mass_centre());
      strain(floors + i, floors + floor) =
          signed_root * storey.size * std::sqrt(storey.plan.torsional_square);
    }
  }
  strain *= root_mass.cwiseInverse().asDiagonal();
  return strain.transpose() * strain;
}

StackModes stack_modes(const Stack& stack, bool twisting) {
  using Solver = Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>;
  Eigen::VectorXd root_mass;
  const double first =
      Solver(scaled_stack_stiffness(stack, false, root_mass), Eigen::EigenvaluesOnly).eigenvalues()[0];
  StackModes modes{.base_stiffness = 1 / (first * root_mass.squaredNorm())};
  const Solver solved(scaled_stack_stiffness(stack, twisting, root_mass));
  const Eigen::MatrixXd& shapes = solved.eigenvectors();
  const auto floors = static_cast<Eigen::Index>(stack.size());
  const Eigen::VectorXd participation = shapes.topRows(floors).transpose() * root_mass.head(floors);
  for (const double square : solved.eigenvalues()) modes.frequency.push_back(std::sqrt(square / first));
  for (Eigen::Index i = 0; i < floors; ++i)
    for (Eigen::Index m = 0; m < shapes.cols(); ++m) {
      const double rotation = twisting ? participation[m] * shapes(floors + i, m) / root_mass[floors + i] : 0;
      modes.rotation.push_back(rotation);
      modes.sway.push_back(participation[m] * shapes(i, m) / root_mass[i] -
                           stack[i].mass_centre() * rotation);
    }
  return modes;
}

/// The largest edge_ratio() of any floor's displacements, with every load moved by `shift` of its half-width.
double largest_edge_ratio(const Stack& stack, double shift) {
  double shear = 0;
  double moment = 0;  // about the middle of the ground storey's plan
  const auto carry = [&](std::size_t floor, double sign) {
    const double load = sign * stack[floor].size * static_cast<double>(floor + 1);
    shear += load;
    moment += load * (stack[floor].mass_centre() + shift * stack[floor].size);
  };
  for (std::size_t floor = 0; floor < stack.size(); ++floor) carry(floor, 1);
  double sway = 0;  // at that middle
  double rotation = 0;
  double largest = 0;
  for (std::size_t floor = 0; floor < stack.size(); ++floor) {
    const StackedStorey& own = stack[floor];
    const double twist = (moment - shear * own.stiffness_centre()) /
                         (own.size * own.size * own.size * own.plan.torsional_square);
    sway += shear / own.size - twist * own.stiffness_centre();
    rotation += twist;
    largest = std::max(largest, edge_ratio(sway + rotation * (own.middle - own.size),
                                           sway + rotation * (own.middle + own.size)));
    carry(floor, -1);
  }
  return largest;
}

}  // namespace

Section stack_section(const Stack& stack, std::size_t storey) {
  const StackedStorey& own = stack[storey];
  double shear = 0;
  double torque = 0;  // about the storey's own mass centre
  double weight = 0;
  double weight_moment = 0;
  for (std::size_t floor = storey; floor < stack.size(); ++floor) {
    const double load = stack[floor].size * static_cast<double>(floor + 1);
    shear += load;
    torque += load * (stack[floor].mass_centre() - own.mass_centre());
    weight += stack[floor].size;
    weight_moment += stack[floor].size * (stack[floor].mass_centre() - own.mass_centre());
  }
  Section section = own.plan.section();
  section.gravity_eccentricity = section.eccentricity + weight_moment / (weight * own.size);
  section.torsional_sensitivity =
      std::max(largest_edge_ratio(stack, sensitivity_shift), largest_edge_ratio(stack, -sensitivity_shift));
  section.eccentricity += torque / (shear * own.size);
  return section;
}

StackModes coupled_modes(const Stack& stack) { return stack_modes(stack, true); }
StackModes uncoupled_modes(const Stack& stack) { return stack_modes(stack, false); }

}  // namespace eccentra
