#pragma once

#include <vector>

#include "engine/buildings/response.hpp"

namespace eccentra {

/// Every storey's quantities in every mode.
struct ModalResponse {
  std::vector<NaturalMode> modes;
  std::vector<std::vector<StoreyResponse>> unit;  ///< [mode][storey], where the mode's coordinate is 1.

  std::size_t storeys() const { return unit.front().size(); }
  std::vector<double> frequencies() const;

  /// The mode with the most effective mass along an axis.
  const NaturalMode& principal(std::size_t axis) const;
};

ModalResponse modal_response(const ResponseGauge& gauge);

/// A mode's effective inertia under rotation of the ground about the building's mass centre, as a share of
/// the whole.
double rotational_mass_share(const Building& building, const NaturalMode& mode);

}  // namespace eccentra
