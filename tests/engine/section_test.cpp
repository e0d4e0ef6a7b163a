#include <Eigen/Dense>
#include <algorithm>

#include "engine/mechanics/stack.hpp"
#include "tests/harness/catch.hpp"

namespace eccentra {

TEST_CASE("a stack's B and weight centroid are those of its stiffness matrix and its masses") {
  const RectangularStorey plan = rectangular_storey({.eccentricity = 0.15, .frequency_ratio = 1.2}, {});
  const Stack stack{{1, 0, plan}, {1, 0, plan}, {0.5, GENERATE(0.5, -0.5), plan}};
  const auto floors = std::ssize(stack);
  Eigen::MatrixXd stiffness = Eigen::MatrixXd::Zero(2 * floors, 2 * floors);  // sway at x = 0, and rotation
  for (Eigen::Index s = 0; s < floors; ++s) {
    const StackedStorey& own = stack[s];
    for (const bool twist : {false, true}) {
      const Eigen::Vector2d arm = twist ? Eigen::Vector2d(0, 1) : Eigen::Vector2d(1, own.stiffness_centre());
      Eigen::VectorXd stretch = Eigen::VectorXd::Zero(2 * floors);
      stretch.segment<2>(2 * s) = arm;
      if (s > 0) stretch.segment<2>(2 * s - 2) = -arm;
      stiffness += own.size * (twist ? own.size * own.size * plan.torsional_square : 1) * stretch *
                   stretch.transpose();
    }
  }
  double largest = 0;
  for (const double shift : {-0.1, 0.1}) {
    Eigen::VectorXd loads(2 * floors);
    for (Eigen::Index s = 0; s < floors; ++s)
      loads.segment<2>(2 * s) = stack[s].size * static_cast<double>(s + 1) *
                                Eigen::Vector2d(1, stack[s].mass_centre() + shift * 2 * stack[s].size);
    const Eigen::VectorXd moved = stiffness.ldlt().solve(loads);
    for (Eigen::Index s = 0; s < floors; ++s)
      largest = std::max(largest, 1 + std::abs(moved[2 * s + 1]) * stack[s].size /
                                          (moved[2 * s] + moved[2 * s + 1] * stack[s].middle));
  }
  const Section ground = stack_section(stack, 0);
  CHECK(ground.torsional_sensitivity == Approx(largest));
  CHECK(stack_section(stack, 2).torsional_sensitivity == Approx(largest));
  const double centroid = (2 * stack[0].mass_centre() + 0.5 * stack[2].mass_centre()) / 2.5;
  CHECK(ground.gravity_eccentricity == Approx(centroid - stack[0].stiffness_centre()));
}

}  // namespace eccentra
