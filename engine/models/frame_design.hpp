#pragma once

// The frames that stand for the shear springs of a family's building.

#include <span>
#include <vector>

#include "engine/mechanics/building.hpp"

namespace eccentra {

struct FrameProportions {
  std::size_t bays = 1;
  double beam_column_stiffness = 1;
  double column_beam_strength = 1;
};

inline std::size_t hinges_in_a_frame(std::size_t bays) { return 2 * (2 * bays + 1); }

/// Turns each spring into a frame. All frames are of one form, so the building keeps its eccentricities, and
/// they are stiffened alike so that it keeps its first period. A spring's strength is shared out by the
/// portal method, to the beams or the columns, whichever are the weaker.
/// @param building  Of equal storeys, whose springs are in the same places.
/// @param by_gravity [storey][element]: the part of its strength that gravity sets [N]. The beams carry half
/// of that at rest.
void make_frames(Building& building, const FrameProportions& proportions,
                 std::span<const std::vector<double>> by_gravity);

}  // namespace eccentra
