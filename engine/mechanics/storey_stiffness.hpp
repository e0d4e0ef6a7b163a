#pragma once

#include <cstddef>

#include "engine/mechanics/building.hpp"

namespace eccentra {

/// One storey on its own, between floors that stay level.
struct StoreyStiffness {
  PlanVector centre{};   ///< A force through this point causes no twist.
  double torsional = 0;  ///< About that point [N m/rad].
};

/// @param index  Of the storey, from 0, for messages.
/// @throws InputError naming the storey and the free direction, if it has no elements or is a mechanism.
StoreyStiffness storey_stiffness(const Storey& storey, std::size_t index);

}  // namespace eccentra
