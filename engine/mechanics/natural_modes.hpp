#pragma once

#include <numbers>
#include <vector>

#include "engine/mechanics/springs.hpp"

namespace eccentra {

struct Assembly;

struct NaturalMode {
  double frequency = 0;        ///< [rad/s]
  Displacements shape;         ///< Of unit modal mass, with its largest part positive.
  PlanVector participation{};  ///< In shaking along x and y. Its square is the effective mass.

  double period() const { return 2 * std::numbers::pi / frequency; }
};

/// All of them, slowest first. Among modes of one frequency, the first takes all the participation along y
/// and the next all that is left along x.
std::vector<NaturalMode> natural_modes(const Assembly& assembly, Freedoms freedoms);
std::vector<NaturalMode> natural_modes(const Building& building, Freedoms freedoms);

}  // namespace eccentra
