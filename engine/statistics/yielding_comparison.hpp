#pragma once

// The effective eccentricity of yielding storeys, beside that of the same storeys if nothing yields.

#include <optional>
#include <vector>

#include "engine/statistics/summary.hpp"

namespace eccentra {

/// Envelopes of mean + k sigma over the frequency ratios, and over any further axes.
struct YieldingComparison {
  Edge edge = Edge::flexible;
  std::vector<double> eccentricity;
  std::string axis;                 ///< Along which the buildings weaken.
  std::vector<double> strengths;    ///< Its values.
  std::vector<Envelope> yielding;   ///< For each of those.
  std::optional<Envelope> elastic;  ///< Absent if the elastic peaks were not stored.

  /// "R = 4", or "target_ductility 4".
  std::string label(std::size_t strength) const;
};

/// @param samples  Of a model that yields.
YieldingComparison compare_with_elastic(const Samples& samples, double sigmas);

}  // namespace eccentra
