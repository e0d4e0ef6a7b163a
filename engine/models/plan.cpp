#include "engine/models/plan.hpp"

#include <algorithm>
#include <cmath>

#include "engine/models/rectangles.hpp"

namespace eccentra {
Plan::Plan(const FamilySetup& setup) : SingleStorey(setup) {
  Description& own = own_description();
  own.edges.emplace();
  own.variables = {{{"flexible_edge", "m", "peak displacement of the flexible edge"}},
                   {{"stiff_edge", "m", "peak displacement of the stiff edge"}},
                   {{"translation", "m", "peak displacement of the centre of stiffness"}},
                   {{"twist", "m", "peak rotation times half the width"}}};
  for (Variable& variable : std::span(own.variables).first(3))
    variable.reference = own.both_ways ? "uncoupled_displacement" : spectrum_reference;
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

Section Plan::section(const Grid& grid, std::size_t index) const {
  const RectangularStorey floor = designed_at({grid, index});
  Section section = floor.section().completed();
  if (about().both_ways)
    section.torsional_sensitivity =
        std::max(section.torsional_sensitivity, floor.turned().section().edge_ratio_under(sensitivity_shift));
  return section;
}

RectangularStorey Plan::designed_at(const GridPoint& point) const {
  return rectangular_storey(shape_at(point), setup().options.conventions);
}

}  // namespace eccentra
