#include "engine/models/plan.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

#include "engine/models/rectangles.hpp"

namespace eccentra {
namespace {

// Under each component: three modes of the storey, then that of the same storey without torsion.
constexpr std::size_t two_way_modes = 4;

void two_way_modal_form(const RectangularStorey& storey, std::span<const PlanVector> incidence,
                        std::span<double> frequency, std::span<double> weight) {
  // The unknowns are the motion along x and y and the rotation, at the centre of stiffness, where K is
  // diagonal. Scaled to make K the identity, M has the eigenvalues 1 / frequency^2.
  const PlanVector e = storey.eccentricity();
  const Eigen::Matrix3d mass{
      {1, 0, -e[1]}, {0, 1, e[0]}, {-e[1], e[0], storey.inertia_about_stiffness_centre()}};
  const Eigen::Vector3d scale(1 / std::sqrt(storey.cross_stiffness), 1,
                              1 / std::sqrt(storey.torsional_square));
  const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solved(scale.asDiagonal() * mass * scale.asDiagonal());

  const PlanVector centre = storey.stiffness_centre;
  const std::size_t modes = frequency.size();
  std::fill(weight.begin(), weight.end(), 0);
  for (std::size_t c = 0; c < incidence.size(); ++c) {
    const Eigen::Vector3d load = mass * Eigen::Vector3d(incidence[c][0], incidence[c][1], 0);
    for (Eigen::Index m = 0; m < 3; ++m) {
      const std::size_t mode = c * two_way_modes + static_cast<std::size_t>(m);
      const Eigen::Vector3d shape = scale.cwiseProduct(solved.eigenvectors().col(m));
      const Eigen::Vector3d u = shape * (shape.dot(load) / solved.eigenvalues()[m]);
      frequency[mode] = 1 / std::sqrt(solved.eigenvalues()[m]);
      const std::array responses{u[1] + (1 - centre[0]) * u[2],
                                 u[1] - (1 + centre[0]) * u[2],
                                 u[1],
                                 u[2],
                                 u[0] - (storey.half_depth - centre[1]) * u[2],
                                 u[0] + (storey.half_depth + centre[1]) * u[2]};
      for (std::size_t k = 0; k < responses.size(); ++k) weight[k * modes + mode] = responses[k];
    }
    const std::size_t uncoupled = (c + 1) * two_way_modes - 1;
    frequency[uncoupled] = 1;
    weight.last(modes)[uncoupled] = incidence[c][1];
  }
}

}  // namespace

Plan::Plan(const FamilySetup& setup) : SingleStorey(setup) {
  Description& own = own_description();
  own.edges.emplace();
  own.variables = {{{"flexible_edge", "m", "peak displacement of the flexible edge"}},
                   {{"stiff_edge", "m", "peak displacement of the stiff edge"}},
                   {{"translation", "m", "peak displacement of the centre of stiffness"}},
                   {{"twist", "m", "peak rotation times half the width"}}};
  if (!own.both_ways) return;
  own.edges->uncoupled = "uncoupled_displacement";
  own.variables.insert(
      own.variables.end(),
      {{{"cross_flexible_edge", "m", "peak displacement along the width, at the flexible end"}},
       {{"cross_stiff_edge", "m", "peak displacement along the width, at the stiff end"}},
       {{*own.edges->uncoupled, "m", "peak displacement along the depth without torsion"}}});
}

void Plan::validate_own(const Axis& axis, const Warn& warn) const {
  warn_of_shape(axis, setup().options, about().both_ways, warn);
}

void Plan::complete(Grid& grid) const { validate_shapes(grid, setup().options); }

std::size_t Plan::modes() const { return about().both_ways ? two_way_modes * about().components : 2; }

Section Plan::section(const Grid& grid, std::size_t index) const {
  const RectangularStorey floor = rectangular_storey(shape_at({grid, index}), setup().options.conventions);
  Section section = floor.section().completed();
  if (about().both_ways)
    section.torsional_sensitivity =
        std::max(section.torsional_sensitivity, floor.turned().section().edge_ratio_under(sensitivity_shift));
  return section;
}

void Plan::modal_form(const GridPoint& point, std::span<double> frequency, std::span<double> weight) const {
  const RectangularStorey floor =
      as_built(rectangular_storey(shape_at(point), setup().options.conventions), point);
  if (about().both_ways) {
    const std::array<PlanVector, 2> directions = incidence_at(point);
    return two_way_modal_form(floor, std::span(directions).first(about().components), frequency, weight);
  }
  one_way_modal_form(floor.eccentricity()[0], floor.inertia_about_stiffness_centre(), floor.torsional_square,
                     1 - floor.stiffness_centre[0], frequency, weight);
}

}  // namespace eccentra
