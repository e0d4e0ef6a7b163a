#pragma once

#include "engine/mechanics/rectangle.hpp"
#include "engine/models/model.hpp"

namespace eccentra {

/// The axis of one member of PlanShape, by the member's name.
AxisRule shape_axis(std::string_view name);

/// Checks the values of such an axis, each on its own.
/// @throws InputError with the cause and the cure.
void validate_shape_axis(const Axis& axis, const PlanConventions& conventions, const Warn& warn);

/// Those from `stiffness_ratio` to `cross_mass_shift`, which validate_shape_axis() checks too.
std::vector<AxisRule> two_way_axes();

/// Whether a pair of components, or one of those axes, makes the floors move along x too.
bool moves_both_ways(const ModelSetup& setup);

/// The direction in plan of each component of the motion, at an `angle`.
std::array<PlanVector, 2> incidence_at(double angle);

}  // namespace eccentra
