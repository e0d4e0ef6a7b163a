#include "engine/models/shape_axes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace eccentra {

AxisRule shape_axis(std::string_view name) {
  const std::vector<AxisRule> rules{
      {{"eccentricity", "1", "eccentricity over half the width"}},
      {{"frequency_ratio", "1", "uncoupled torsional over translational frequency"}},
      {{"aspect_ratio", "1", "depth along the shaking over width across it"}, 1},
      {{"cross_eccentricity", "1", "eccentricity along the depth, over half the depth"}, 0},
      {{"stiffness_ratio", "1", "lateral stiffness along the width over that along the depth"}, 1}};
  for (const AxisRule& rule : rules)
    if (rule.quantity.name == name) return rule;
  throw std::invalid_argument(fmt::format("a plan's shape has no {}", name));
}

std::vector<AxisRule> two_way_axes() {
  return {shape_axis("stiffness_ratio"),
          shape_axis("cross_eccentricity"),
          {{"angle", "degree", "angle of incidence, anticlockwise from the depth"}, 0},
          {{"mass_shift", "1",
            "from the mass centre of the design to the real one, towards the flexible edge, over the width"},
           0},
          {{"cross_mass_shift", "1", "the same towards the flexible end, over the depth"}, 0}};
}

bool moves_both_ways(const ModelSetup& setup) {
  return setup.options.at("components") == "2" ||
         std::ranges::any_of(setup.axes, [](const std::string& name) {
           return name == "cross_eccentricity" || name == "angle" || name == "cross_mass_shift";
         });
}

std::array<PlanVector, 2> incidence_at(double angle) {
  const PlanVector second = heading(angle);
  return {PlanVector{-second[1], second[0]}, second};
}

void validate_shape_axis(const Axis& axis, const PlanConventions& conventions, const Warn& warn) {
  const std::string& name = axis.quantity.name;
  if (name == "angle")
    return validate_values(
        axis, [](double angle) { return std::abs(angle) <= 360; }, "in degrees, from -360 to 360");
  if (name.ends_with("mass_shift"))
    return validate_values(
        axis, [](double share) { return std::abs(share) <= 0.25; },
        "a share of the plan's side, from -0.25 to 0.25: for 5%, write 0.05");
  if (!name.ends_with("eccentricity"))
    return validate_values(
        axis, [](double ratio) { return ratio >= 1e-3 && ratio <= 1e3; }, "from 0.001 to 1000");
  validate_values(
      axis, [](double e) { return e >= 0 && e < 1; },
      "at least 0 and less than 1, which is the edge: it is a share of half the plan's side");
  const double largest = *std::max_element(axis.values.begin(), axis.values.end());
  if (conventions.eccentric == Eccentric::mass && largest > 0.5)
    warn(fmt::format("{} reaches {:g}, but no real floor of two densities passes 0.5", name, largest));
}

}  // namespace eccentra
