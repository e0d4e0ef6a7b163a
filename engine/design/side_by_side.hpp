#pragma once

// Several designs on the same buildings, under the same records and the same resamples of them.

#include <array>

#include "engine/design/ductility.hpp"

namespace eccentra {

/// Each is the worst building's, over the symmetric building's.
enum class DesignMeasure { collapse_intensity, ductility, displacement };
inline constexpr std::array design_measure_names{"collapse_intensity", "ductility", "displacement"};

struct PairedValue {
  double value = NAN;
  std::optional<Interval> interval;
  double difference = NAN;  ///< From the first design's.
  std::optional<Interval> difference_interval;
};

struct ComparedDesign {
  std::size_t number = 1;
  Design design;
  double strength = NAN;  ///< The mean, over the symmetric building's.
  /// Buildings that collapse where the symmetric one stands, or could not be judged. The values are then of
  /// what is known.
  std::size_t lost = 0;
  std::vector<PairedValue> values;  ///< Of each of the comparison's measures.
};

struct DesignComparison {
  std::optional<double> damping;  ///< Absent after a search for collapse, which is judged over them all.
  double sigmas = 1;
  std::size_t buildings = 0;  ///< In the range of every design.
  std::optional<Resampling> resampling;
  std::vector<DesignMeasure> measures;
  std::vector<ComparedDesign> designs;
};

/// @param selection  Of several designs.
/// @return One for each damping ratio, or one for a search.
std::vector<DesignComparison> compare_designs(const Results& results, const Selection& selection,
                                              DuctilitySettings settings);

}  // namespace eccentra
