#pragma once

// What `calibrate` prints and draws.

#include "engine/calibration/calibration.hpp"
#include "report/figures/figure.hpp"

namespace eccentra {

std::string calibration_text(const Calibration& found);
std::string calibration_json(const Calibration& found);

/// Cost against safety, for the rules of this form and for the codes.
Figure calibration_figure(const Calibration& found);

/// The rule as a provision of that name, with what it was found on.
Design calibrated_provision(const Calibration& found, const std::string& name);

}  // namespace eccentra
