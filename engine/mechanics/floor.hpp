#pragma once

// From a storey and its elements to the system that the kernels take.

#include <array>
#include <cmath>
#include <vector>

#include "engine/mechanics/layout.hpp"
#include "kernels/inelastic/system.hpp"

namespace eccentra {

/// The symmetric building's properties, which a storey's are relative to.
struct FloorScale {
  double frequency = 0;  ///< Along y [rad/s].
  double damping = 0;    ///< The ratio, in every elastic mode.
  double hardening = 0;
  double stability = 0;  ///< The P-delta coefficient along y.
  double degradation = 0;
  double collapse_ductility = 0;
  PlanVector yield{};                     ///< The deformation at first yield, along x and y [m].
  std::array<PlanVector, 2> incidence{};  ///< The direction of each component.
  Deterioration deterioration;
  double collapse_drift = HUGE_VAL;  ///< Of an edge, over the deformation at first yield along y.

  auto operator<=>(const FloorScale&) const = default;
};

/// Its outputs are those of Plan, and its springs are the layout's: first along y, then along x.
/// @param along, across  The strength factors of the two rows.
InelasticSystem yielding_floor(const RectangularStorey& storey, const ElementLayout& layout,
                               const std::vector<double>& along, const std::vector<double>& across,
                               const FloorScale& scale);

/// A system with what the scale says of its springs' rules, its limits and its frequency, and nothing else.
InelasticSystem system_without_springs(const FloorScale& scale);

/// The symmetric building, in the same shape. Its first output is its motion along y.
/// @param cross_stiffness  Along x, over that along y. If it is 0, the building moves along y alone.
InelasticSystem symmetric_floor(const InelasticShape& shape, const FloorScale& scale,
                                double cross_stiffness = 0);

}  // namespace eccentra
