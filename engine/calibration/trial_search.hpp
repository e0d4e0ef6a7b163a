#pragma once

// A search for the cheapest safe point of a lattice, where every trial is dear and the verdict is rough.

#include <functional>
#include <map>
#include <vector>

#include "engine/calibration/calibration.hpp"

namespace eccentra {

/// Each range is cut into so many steps.
inline constexpr int lattice_steps = 128;

using LatticePoint = std::vector<int>;
using LatticeTrials = std::map<LatticePoint, RuleTrial>;

/// Judges some points together.
using TryPoints = std::function<std::vector<RuleTrial>(const std::vector<LatticePoint>&)>;

/// Tries a coarse lattice, and then ever finer ones around the best point. It adds to `trials`.
/// @param limit   The most that a trial's `worst` may be.
/// @param finest  The last spacing, a power of two.
void search_lattice(LatticeTrials& trials, std::size_t dimensions, double limit, int finest,
                    const TryPoints& try_points);

/// The cheapest that is safe, or else the nearest to safe. There must be one.
const LatticeTrials::value_type& best_trial(const LatticeTrials& trials);

}  // namespace eccentra
