#include "engine/models/rectangles.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include "engine/models/causes.hpp"

namespace eccentra {

Stack stack_at(const GridPoint& point, const FamilyOptions& options) {
  PlanShape shape = shape_at(point);
  const double storeys = point["storeys"];
  Stack stack(floor_at(point["setback_level"], storeys),
              {.plan = rectangular_storey(shape, options.conventions)});
  const double size = 1 - point["setback"];
  shape.aspect_ratio /= size;
  stack.resize(static_cast<std::size_t>(storeys), {size, options.tower == TowerPlace::centre ? 0 : 1 - size,
                                                   rectangular_storey(shape, options.conventions)});
  return stack;
}

std::array<PlanVector, 2> incidence_at(const GridPoint& point) {
  const PlanVector second = heading(point["angle"]);
  return {PlanVector{-second[1], second[0]}, second};
}

std::size_t floor_at(double level, double storeys) {
  return static_cast<std::size_t>(std::max(1.0, std::ceil(level * storeys - 1e-9)));
}

std::size_t storey_at(const GridPoint& point) {
  const auto number = static_cast<std::size_t>(point["storey"]);
  return (number > 0 ? number : floor_at(point["level"], point["storeys"])) - 1;
}

void validate_shapes(const Grid& grid, const FamilyOptions& options) {
  // Inertia and torsional stiffness are monotonic along every axis. A tower's plan is deeper for its width,
  // which only adds to them.
  const Grid corners = grid.corners();
  for (std::size_t corner = 0; corner < corners.size(); ++corner)
    validate_shape(shape_at({corners, corner}), options.conventions);
  validate_draws(grid, options, [&](const GridPoint& point) {
    return rectangular_storey(shape_at(point), options.conventions);
  });
}

void warn_of_shape(const Axis& axis, const FamilyOptions& options, bool across, const Warn& warn) {
  const std::string& name = axis.quantity.name;
  if (name == "stiffness_ratio" && !across)
    warn("stiffness_ratio has no effect without cross_eccentricity, angle or components = 2");
  const double largest = std::ranges::max(axis.values);
  if ((name == "eccentricity" || name == "cross_eccentricity") &&
      options.conventions.eccentric == Eccentric::mass && largest > 0.5)
    warn(fmt::format("{} reaches {:g}, but no real floor of two densities passes 0.5", name, largest));
}

}  // namespace eccentra
