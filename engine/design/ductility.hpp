#pragma once

// Whether a way of sharing strength keeps each edge's ductility at or under that of the symmetric building.

#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "engine/design/coverage.hpp"
#include "engine/design/designs.hpp"
#include "engine/results/analysis.hpp"
#include "engine/statistics/fit.hpp"

namespace eccentra {

/// The outermost elements: at the flexible and the stiff edge, and the cross elements at the flexible and the
/// stiff end.
inline constexpr std::array side_names{"flexible", "stiff", "cross_flexible", "cross_stiff"};
template <class Value>
using BySide = std::array<Value, side_names.size()>;

/// One side of one building. Its samples are its ductility over that of the symmetric building in the same
/// direction.
struct DuctilityPoint {
  std::size_t case_index = 0;
  std::size_t cell = 0;
  double mean = NAN;    ///< NaN without samples.
  double demand = NAN;  ///< Mean + k sigma; NaN without enough of them.
};

/// The buildings of one case, or of all.
struct DuctilityFindings {
  std::size_t points = 0;  ///< The eccentric buildings in the provision's range.
  /// Buildings with a demand above the limit, or which collapse although the symmetric one stands, or which
  /// could not be judged.
  std::size_t unsafe_points = 0;
  std::size_t collapsing_points = 0;
  std::size_t unknown_points = 0;          ///< Other buildings, of which some analysis or demand is missing.
  BySide<std::size_t> exceeding_points{};  ///< Where the demand is above the limit.
  BySide<DuctilityPoint> worst;
  Cost cost;

  double worst_ratio() const;
};

/// Each eccentricity's largest value over the frequency ratios; NaN where there is none.
struct DuctilityCurves {
  BySide<std::vector<double>> demand;
  std::vector<double> strength;
};

struct DuctilityVerdict {
  Basis basis;
  std::optional<Design> provision;  ///< What the elements were designed to.
  Coverage coverage;
  std::size_t sides = 2;           ///< The first so many are judged.
  std::string no_cross_reference;  ///< Why the cross elements could not be judged, if they could not.
  bool within_tolerance = false;   ///< The solver's tolerance could reverse the verdict.
  DuctilityFindings overall;
  std::vector<DuctilityFindings> cases;
  std::vector<DuctilityCurves> curves;      ///< For each case.
  std::optional<VerdictInterval> interval;  ///< Of the worst ratio.
  double allowance = 0;
  std::vector<double> resampled;  ///< The worst ratio in each resample.

  /// The largest demand that is safe.
  double limit() const { return 1 + allowance; }
  bool safe() const { return overall.points > 0 && overall.unsafe_points == 0; }
};

struct DuctilitySettings {
  Pooling pooling = Pooling::pooled;
  double sigmas = 1;
  bool everywhere = false;      ///< Also outside the provision's range of validity.
  BootstrapSettings bootstrap;  ///< No resamples, no interval.
  double confidence = 0.95;
  double allowance = 0;           ///< The share by which a ductility may exceed the symmetric building's.
  LoadRecord load_record;         ///< Called if the ground moves along x, and the results lack the symmetric
                                  ///< building's ductility that way.
  std::vector<Design> alongside;  ///< Only the buildings that these would have judged too.
  bool displacements = false;     ///< Those of the two edges, in place of the ductilities.
};

/// The results with the symmetric building's ductility along x, if a verdict would need it and can have it;
/// otherwise null. It saves finding that again for each of many verdicts.
std::unique_ptr<Results> ready_for_verdicts(const Results& results, const Selection& selection,
                                            const LoadRecord& load_record);

/// Whether results hold all that judge_ductility() reads.
bool has_ductilities(const ResultsHeader& header);

/// Judges every eccentric building in the provision's range. `overall.points` is 0 if there is none.
/// @param selection  With one damping ratio and one design.
/// @throws InputError if a variable was not stored, or there are too few samples.
DuctilityVerdict judge_ductility(const Results& results, const Selection& selection,
                                 const DuctilitySettings& settings);

}  // namespace eccentra
