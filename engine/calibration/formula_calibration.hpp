#pragma once

#include "engine/calibration/calibration.hpp"
#include "engine/design/check.hpp"

namespace eccentra {

/// The cheapest values for which a formula passes check_formula() at every selected damping ratio.
/// @throws InputError if the request is wrong, or no values in their ranges are safe.
Calibration calibrate_formula(const Results& results, const Selection& selection, const SampleKind& kind,
                              const std::string& formula, const CheckSettings& check,
                              const CalibrationSettings& settings);

}  // namespace eccentra
