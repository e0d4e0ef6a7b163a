#include "engine/models/equipment_axes.hpp"

#include <cmath>
#include <numbers>

#include "engine/models/grid_point.hpp"
#include "records/record.hpp"

namespace eccentra {
namespace outfit {
namespace {

/// A damper's energy in a cycle of unit velocity and displacement, over that of a linear one.
double energy_share(double exponent) {
  return std::pow(2, 2 + exponent) * std::pow(std::tgamma(1 + exponent / 2), 2) /
         (std::numbers::pi * std::tgamma(2 + exponent));
}

void add_dampers(Storey& storey, const StackedStorey& designed, const GridPoint& point, const Equipping& how,
                 std::optional<double> drift) {
  const double exponent = drift ? point["damper_exponent"] : 1;
  const auto add = [&](const PlanVector& position, double angle, double ratio, double stiffness,
                       double frequency) {
    double coefficient = 2 * ratio * stiffness / frequency;
    if (exponent != 1)
      coefficient *= std::pow(frequency * drift.value_or(1), 1 - exponent) / energy_share(exponent);
    if (ratio > 0)
      storey.dampers.push_back({"", designed.place(position), angle, coefficient, exponent,
                                point.given("brace_stiffness").value_or(HUGE_VAL) * stiffness});
  };
  const double stiffness = how.stiffness * designed.size;
  const auto [x, y] = designed.plan.mass_centre;
  for (const double side : {-1, 1})
    add({x + point["damper_eccentricity"] + side * point["damper_radius"], y}, 90, point["added_damping"],
        stiffness / 2, how.frequency);
  const double across = designed.plan.cross_stiffness;
  add({x, y}, 0, point["cross_added_damping"], across * stiffness, std::sqrt(across) * how.frequency);
}

Storey isolation_level(const Building& building, const Stack& designed, const GridPoint& point,
                       const Equipping& how) {
  Storey slab = building.storeys.front();
  slab.mass *= point["slab_mass"];
  slab.elements.clear();
  slab.dampers.clear();
  const double mass = 1 + slab.mass;
  Building whole = stacked_building(designed, 1);
  whole.storeys.front().mass += slab.mass;
  RigidMass carried;
  for (const Storey& floor : whole.storeys) carried.add(floor);
  const PlanVector& centre = carried.centre;

  const double frequency = how.frequency * point["period"] / point["isolation_period"];
  const double stiffness = mass * frequency * frequency / 4;
  Element bearing{.shear = {stiffness, stiffness},
                  .is_bearing = true,
                  .viscous = point["isolation_damping"] * mass * frequency / 2};
  if (!how.drifts.empty() && point["isolation_strength"] > 0) {
    const double hardening = point["isolation_hardening"];
    bearing.shear.fill(stiffness / hardening);
    bearing.strength = {point["isolation_strength"] * mass * gravity / 4 / (1 - hardening),
                        Hysteresis::bilinear,
                        {hardening}};
  }
  const double depth = designed.front().plan.half_depth;
  const double reach =
      point["isolation_frequency_ratio"] * std::sqrt(carried.gyration_square) / std::hypot(1, depth);
  for (const double x : {-reach, reach})
    for (const double y : {-reach * depth, reach * depth}) {
      bearing.position = {centre[0] - point["isolation_eccentricity"] + x, centre[1] + y};
      slab.elements.push_back(bearing);
    }
  return slab;
}

Soil soil_at(const Stack& designed, const GridPoint& point, const FamilySetup& setup, double frequency) {
  const double area =
      (setup.traits & trait::disc) != 0 ? std::numbers::pi : 4 * designed.front().plan.half_depth;
  const double radius = std::sqrt(area / std::numbers::pi);
  const double height = point["slenderness"] * radius;
  Soil soil{.shear_wave_velocity = height * frequency / (2 * std::numbers::pi * point["soil_flexibility"]),
            .density = 1 / (point["mass_density"] * area * height),
            .poisson_ratio = point["poisson_ratio"],
            .radius = radius,
            .foundation_mass = point["foundation_mass"],
            .constant = setup.options.constant_impedances};
  for (std::size_t floor = point.given("isolation_period") ? 0 : 1; floor <= designed.size(); ++floor)
    soil.levels.push_back(height * static_cast<double>(floor) / static_cast<double>(designed.size()));
  return soil;
}

}  // namespace
}  // namespace outfit

std::string equipment_words(const FamilySetup& setup) {
  return equipment_words(setup.has_axis("added_damping") || setup.has_axis("cross_added_damping"),
                         setup.has_axis("isolation_period"), setup.has_axis("soil_flexibility"));
}

void equip(Building& building, const Stack& designed, const GridPoint& point, const FamilySetup& setup,
           const Equipping& how) {
  using namespace outfit;
  for (std::size_t s = 0; s < designed.size(); ++s)
    add_dampers(building.storeys[s], designed[s], point, how,
                how.drifts.empty() ? std::nullopt : std::optional(how.drifts[s]));
  if (point.given("isolation_period"))
    building.storeys.insert(building.storeys.begin(), isolation_level(building, designed, point, how));
  if (point["soil_flexibility"] > 0) building.soil = soil_at(designed, point, setup, how.frequency);
}

}  // namespace eccentra
