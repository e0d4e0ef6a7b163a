#pragma once

#include "engine/mechanics/rectangle.hpp"
#include "engine/models/model.hpp"

namespace eccentra {

/// The axis of one member of PlanShape, by the member's name.
AxisRule shape_axis(std::string_view name);

/// Checks the values of such an axis, each on its own.
/// @throws InputError with the cause and the cure.
void validate_shape_axis(const Axis& axis, const PlanConventions& conventions, const Warn& warn);

/// `mass_shift` and `cross_mass_shift`, which validate_shape_axis() checks too.
std::vector<AxisRule> mass_shift_axes();

}  // namespace eccentra
