#pragma once

#include <memory>

#include "engine/calibration/calibration.hpp"

namespace eccentra {

inline constexpr std::size_t most_design_names = 4;

/// Runs one yielding campaign under other designs. Each gives results with a design for each that is asked
/// for, in order.
struct TrialRunner {
  std::function<std::unique_ptr<Results>(const std::vector<std::vector<double>>& values)> with_values;
  std::function<std::unique_ptr<Results>(const std::vector<Design>& provisions)> with_provisions;
};

/// The cheapest values that were tried and pass the campaign's own verdict, on ductility or on collapse.
/// @param selection  Of a campaign with a single value on the axis `design`.
/// @throws InputError if the request is wrong, or no values that were tried are safe.
Calibration calibrate_design(const TrialRunner& runner, const ResultsHeader& header,
                             const Selection& selection, const DuctilitySettings& check,
                             const CalibrationSettings& settings);

}  // namespace eccentra
