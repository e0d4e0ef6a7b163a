#pragma once

// What the hinges of a building's frames have gone through.

#include <optional>
#include <span>
#include <vector>

#include "engine/buildings/storey_springs.hpp"

namespace eccentra {

/// For each of the frames' members, at each end [rad]; NaN where there is no hinge or no answer.
using PlasticRotations = std::vector<std::array<double, 2>>;

/// @param ductility  The peak of each spring.
PlasticRotations plastic_rotations(const StoreySprings& building, std::span<const double> ductility);

/// A hinge takes part in a mechanism if it has turned by this share of the most that any has.
inline constexpr double least_mechanism_share = 0.25;

struct Mechanism {
  enum class Kind { beams, columns, mixed };

  /// By which have four fifths of the hinges' rotation, leaving out the feet on the ground.
  Kind kind = Kind::columns;
  std::size_t lowest = 0;  ///< Storey, from 0. A beam's is the one beneath it.
  std::size_t highest = 0;
  std::vector<std::array<std::size_t, 2>> hinges;  ///< Each one's member and end.
};

/// Absent if no hinge has yielded.
std::optional<Mechanism> mechanism_of(const Frames& frames, const PlasticRotations& rotations);

}  // namespace eccentra
