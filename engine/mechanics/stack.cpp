#include "engine/mechanics/stack.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

#include "engine/mechanics/assembly.hpp"

namespace eccentra {
namespace {

/// K in coordinates that make M the identity: each floor's sway at its mass centre, then, if `twisting`, each
/// floor's rotation.
Eigen::MatrixXd scaled_stack_stiffness(const Stack& stack, bool twisting, Eigen::VectorXd& root_mass) {
  const std::size_t floors = stack.size();
  std::vector<Spring> springs(twisting ? 2 * floors : floors);
  root_mass.resize(static_cast<Eigen::Index>(springs.size()));
  for (std::size_t i = 0; i < floors; ++i) {
    const StackedStorey& storey = stack[i];
    const double root = root_mass[static_cast<Eigen::Index>(i)] = std::sqrt(storey.size);
    springs[i] = storey_spring(storey.size, i, [&](std::size_t floor) {
      std::vector<Spring::Term> terms{{floor, 1}};
      if (twisting) terms.push_back({floors + floor, storey.stiffness_centre() - stack[floor].mass_centre()});
      return terms;
    });
    if (!twisting) continue;
    const double lever = root * storey.size;  // the plan's squares are for a storey of unit size
    root_mass[static_cast<Eigen::Index>(floors + i)] = lever * std::sqrt(storey.plan.gyration_square);
    springs[floors + i] = storey_spring(storey.plan.torsional_square, i, [&](std::size_t floor) {
      return std::vector<Spring::Term>{{floors + floor, lever}};
    });
  }
  Eigen::MatrixXd strain = strain_matrix(springs, springs.size());
  strain *= root_mass.cwiseInverse().asDiagonal();
  return strain.transpose() * strain;
}

using StackSolver = Eigen::SelfAdjointEigenSolver<Eigen::MatrixXd>;

/// The lowest eigenvalue of the building that cannot twist.
double first_eigenvalue(const Stack& stack, Eigen::VectorXd& root_mass) {
  return StackSolver(scaled_stack_stiffness(stack, false, root_mass), Eigen::EigenvaluesOnly)
      .eigenvalues()[0];
}

StackModes stack_modes(const Stack& stack, bool twisting) {
  Eigen::VectorXd root_mass;
  const double first = first_eigenvalue(stack, root_mass);
  StackModes modes{.base_stiffness = 1 / (first * root_mass.squaredNorm())};
  const StackSolver solved(scaled_stack_stiffness(stack, twisting, root_mass));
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

double uncoupled_base_stiffness(const Stack& stack) {
  Eigen::VectorXd root_mass;
  const double first = first_eigenvalue(stack, root_mass);
  return 1 / (first * root_mass.squaredNorm());
}

StackModes coupled_modes(const Stack& stack) { return stack_modes(stack, true); }
StackModes uncoupled_modes(const Stack& stack) { return stack_modes(stack, false); }

}  // namespace eccentra
