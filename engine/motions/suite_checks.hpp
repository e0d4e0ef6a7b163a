#pragma once

#include <optional>
#include <vector>

#include "engine/motions/scaled_suite.hpp"

namespace eccentra {

/// What some rules need beyond a suite's spectra.
struct SuiteMeasures {
  std::optional<double> pga_share;  ///< The mean PGA over the target at period 0.
  std::vector<double>
      first_direction;  ///< The first components' mean spectrum over that of all the components.
};

/// Fills in a suite's checks and cautions.
void check_suite(ScaledSuite& suite, const SuiteMeasures& measures);

/// The runs of periods at which the values are outside the limits.
std::vector<Interval> periods_outside(const std::vector<double>& periods, const std::vector<double>& values,
                                      const Interval& limits);

}  // namespace eccentra
