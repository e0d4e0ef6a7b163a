#pragma once

#include "records/record.hpp"

namespace eccentra {

/// How strong and how long a ground motion is.
struct IntensityMeasures {
  double pga = 0;                   ///< [m/s^2]
  double pga_time = 0;              ///< Of the first sample that reaches it [s].
  double pgv = 0;                   ///< Integrated from rest, at the samples [m/s].
  double arias_intensity = 0;       ///< pi / 2g times the integral of a^2 [m/s].
  double significant_duration = 0;  ///< From 5% to 95% of that integral [s].
};

IntensityMeasures measure(const Record& record);

}  // namespace eccentra
