#pragma once

// Whether a way of sharing strength keeps each edge's ductility at or under that of the symmetric building.

#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "engine/provisions/provision.hpp"
#include "engine/statistics/fit.hpp"

namespace eccentra {

/// One edge of one building. Its samples are the edge's ductility over that of the symmetric building.
struct DuctilityPoint {
  std::size_t case_index = 0;
  std::size_t cell = 0;
  double mean = NAN;    ///< NaN without samples.
  double demand = NAN;  ///< Mean + k sigma; NaN without enough of them.
};

/// The buildings of one case, or of all.
struct DuctilityFindings {
  std::size_t points = 0;  ///< The buildings that were judged.
  /// Buildings with a demand above the limit or unknown, or which collapse although the symmetric one stands.
  std::size_t unsafe_points = 0;
  std::size_t collapsing_points = 0;
  std::array<std::size_t, 2> exceeding_points{};  ///< Where the demand is above the limit, by Edge.
  std::array<DuctilityPoint, 2> worst;            ///< By Edge.
  double mean_strength = 0;                       ///< Total strength over that of the symmetric building.
  double largest_strength = 0;
  /// Buildings that collapse only under records for which the symmetric building did not converge.
  std::size_t unknown_points = 0;

  double worst_ratio() const { return std::fmax(worst[0].demand, worst[1].demand); }
};

/// Each eccentricity's largest value over the frequency ratios; NaN where there is none.
struct DuctilityCurves {
  std::array<std::vector<double>, 2> demand;  ///< By Edge.
  std::vector<double> strength;
};

struct DuctilityVerdict {
  Basis basis;
  std::optional<Provision> provision;  ///< What the elements were designed to.
  std::size_t points_out_of_range = 0;
  bool within_tolerance = false;  ///< The solver's tolerance could reverse the verdict.
  DuctilityFindings overall;
  std::vector<DuctilityFindings> cases;
  std::vector<DuctilityCurves> curves;      ///< For each case.
  std::optional<VerdictInterval> interval;  ///< Of the worst ratio.
  double allowance = 0;

  /// The largest demand that is safe.
  double limit() const { return 1 + allowance; }
  bool safe() const { return overall.unsafe_points == 0; }
};

struct DuctilitySettings {
  Pooling pooling = Pooling::pooled;
  double sigmas = 1;
  bool everywhere = false;      ///< Also outside the provision's range of validity.
  BootstrapSettings bootstrap;  ///< No resamples, no interval.
  double confidence = 0.95;
  double allowance = 0;  ///< The share by which a ductility may exceed the symmetric building's.
};

/// Whether results hold all that judge_ductility() reads.
bool has_ductilities(const ResultsHeader& header);

/// Judges every eccentric building in the provision's range. `overall.points` is 0 if there is none.
/// @param selection  With one damping ratio.
/// @throws InputError if a variable was not stored, or there are too few samples.
DuctilityVerdict judge_ductility(const Results& results, const Selection& selection,
                                 const DuctilitySettings& settings);

}  // namespace eccentra
