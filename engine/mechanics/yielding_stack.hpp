#pragma once

// From a stack of storeys and their elements to the system that the kernels take. It is floor.hpp for many
// storeys, and gives the same system for one. Its shape is a stacked_shape().

#include <vector>

#include "engine/mechanics/floor.hpp"
#include "engine/mechanics/stack.hpp"

namespace eccentra {

struct StoreyElements {
  ElementLayout layout;       ///< In the storey's own half-widths.
  std::vector<double> along;  ///< The strength factors of the two rows.
  std::vector<double> across;
  double shear = 1;  ///< The symmetric building's strength here, over its design base shear.
};

enum class StackMotion { twisting, one_way, both_ways };

/// The scale's yield deformations are those of one storey with the building's period, mass and base shear,
/// and its stability is the ground storey's.
/// @param motion    Unless it is twisting, the floors cannot.
/// @param rayleigh  Whether the damping is Rayleigh's, with its ratio at the period and at a fifth of it.
/// @throws InputError naming the storey, if gravity alone topples the building.
InelasticSystem yielding_stack(const Stack& stack, const std::vector<StoreyElements>& elements,
                               const FloorScale& scale, StackMotion motion, bool rayleigh);

/// Each storey's shear over the base's, under floor loads in proportion to mass times height to a power.
std::vector<double> storey_shears(const Stack& stack, double power);

/// Those loads, at the floors' mass centres, as a pattern for push_over().
std::vector<FloorVector> stack_pattern(const Stack& stack, double power);

}  // namespace eccentra
