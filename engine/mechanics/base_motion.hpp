#pragma once

// From a recording to the motion of a building's base, which may turn.

#include <array>
#include <compare>

#include "engine/mechanics/time_history.hpp"

namespace eccentra {

/// How a base takes a recording. By default it moves as the horizontals do.
struct BaseShaking {
  double transit = 0;             ///< Of a wave across the width [s].
  std::array<double, 2> share{};  ///< Of each horizontal in the wave that turns the base.
  double half_width = 0;          ///< [m], if the recording's own rotation turns it.
  double frequency = 0;           ///< Up to which a wave's motion must meet the tolerance [rad/s].

  bool turns() const { return transit != 0 || half_width != 0; }
  auto operator<=>(const BaseShaking&) const = default;
};

struct BaseMotion {
  /// The horizontals; then, if it turns, its rotation about the middle of the plan times half the width.
  Components components;
  SolverSettings settings;  ///< For these, which may be sampled otherwise than the recording.
  double lead = 0;          ///< By which they start before it [s].
};

/// @throws InputError if the recording lacks a rotation that is needed, or would take too many samples.
BaseMotion base_motion(const Components& recorded, const BaseShaking& shaking,
                       const SolverSettings& settings);

/// Puts a history under a base that turns on the recording's clock, with the rotation among its outputs.
void show_rotation(NamedHistory& found, const BaseMotion& base);

}  // namespace eccentra
