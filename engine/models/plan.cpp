#include "engine/models/plan.hpp"

#include <Eigen/Eigenvalues>
#include <algorithm>
#include <cmath>

namespace eccentra {
namespace {

// Under each component: three modes of the storey, then that of the same storey without torsion.
constexpr std::size_t two_way_modes = 4;
constexpr const char* uncoupled_displacement = "uncoupled_displacement";

std::vector<AxisRule> plan_axes(std::vector<AxisRule> rules) {
  rules.push_back(shape_axis("aspect_ratio"));
  for (AxisRule& rule : two_way_axes()) rules.push_back(std::move(rule));
  for (const char* name : {"eccentricity", "frequency_ratio"}) rules.push_back(shape_axis(name));
  return rules;
}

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

Plan::Plan(const ModelSetup& setup, const std::vector<AxisRule>& further_axes)
    : SingleStorey(plan_axes(further_axes), setup),
      conventions_(PlanConventions::from(setup.options)),
      components_(setup.options.at("components") == "2" ? 2 : 1),
      two_way_(moves_both_ways(setup)) {}

std::vector<OptionRule> Plan::option_rules() {
  std::vector<OptionRule> rules = PlanConventions::option_rules();
  rules.push_back(choice_rule("components", {"1", "2"}));
  return rules;
}

void Plan::validate_own(const Axis& axis, const Warn& warn) const {
  validate_shape_axis(axis, conventions_, warn);
  if (axis.quantity.name == "stiffness_ratio" && !two_way_)
    warn("stiffness_ratio has no effect without cross_eccentricity, angle or components = 2");
}

void Plan::complete(Grid& grid) const {
  // Inertia and torsional stiffness are monotonic along every axis.
  const Grid corners = grid.corners();
  std::vector<double> point;
  for (std::size_t corner = 0; corner < corners.size(); ++corner) {
    corners.point(corner, point);
    validate_shape(shape(point), conventions_);
  }
}

std::vector<Quantity> Plan::outputs() const {
  std::vector<Quantity> all{{"flexible_edge", "m", "peak displacement of the flexible edge"},
                            {"stiff_edge", "m", "peak displacement of the stiff edge"},
                            {"translation", "m", "peak displacement of the centre of stiffness"},
                            {"twist", "m", "peak rotation times half the width"}};
  if (two_way_)
    all.insert(all.end(),
               {{"cross_flexible_edge", "m", "peak displacement along the width, at the flexible end"},
                {"cross_stiff_edge", "m", "peak displacement along the width, at the stiff end"},
                {uncoupled_displacement, "m", "peak displacement along the depth without torsion"}});
  return all;
}

EdgeVariables Plan::edge_variables() const {
  EdgeVariables variables;
  if (two_way_) variables.uncoupled = uncoupled_displacement;
  return variables;
}

PlanShape Plan::shape(std::span<const double> point) const {
  return {eccentricity_(point), frequency_ratio_(point), aspect_ratio_(point), cross_eccentricity_(point),
          stiffness_ratio_(point)};
}

RectangularStorey Plan::storey(std::span<const double> point) const {
  return rectangular_storey(shape(point), conventions_);
}

RectangularStorey Plan::as_built(std::span<const double> point) const {
  return storey(point).with_mass_moved({mass_shift_(point), cross_mass_shift_(point)});
}

std::array<PlanVector, 2> Plan::incidence(std::span<const double> point) const {
  return incidence_at(angle_(point));
}

std::size_t Plan::modes() const { return two_way_ ? two_way_modes * components_ : 2; }

Section Plan::section_at(std::span<const double> point) const {
  const RectangularStorey floor = storey(point);
  Section section = floor.section().completed();
  if (two_way_)
    section.torsional_sensitivity =
        std::max(section.torsional_sensitivity, floor.turned().section().completed().torsional_sensitivity);
  return section;
}

void Plan::modal_form(std::span<const double> point, std::span<double> frequency,
                      std::span<double> weight) const {
  const RectangularStorey floor = as_built(point);
  if (two_way_) {
    const std::array<PlanVector, 2> directions = incidence(point);
    return two_way_modal_form(floor, std::span(directions).first(components_), frequency, weight);
  }
  one_way_modal_form(floor.eccentricity()[0], floor.inertia_about_stiffness_centre(), floor.torsional_square,
                     1 - floor.stiffness_centre[0], frequency, weight);
}

}  // namespace eccentra
