#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "engine/design/accidental.hpp"
#include "engine/design/coverage.hpp"
#include "engine/provisions/provision.hpp"
#include "engine/statistics/fit.hpp"

namespace eccentra {

struct CheckSettings {
  double sigmas = 1;
  /// Present: the provision gets its own accidental eccentricity, and the demand gets this many plan widths.
  /// Absent: 0 if the analyses hold a cause of accidental torsion, and otherwise it enters neither side.
  std::optional<double> accidental;
  bool everywhere = false;      ///< Also outside the provision's range of validity.
  BootstrapSettings bootstrap;  ///< For check_provision(). No resamples, no interval.
  double confidence = 0.95;
};

/// Demand and formula at one building.
struct CheckedPoint {
  BuildingPoint building;  ///< The period counts only if the verdict is by period.
  double demand = 0;       ///< [radii]
  double formula = 0;      ///< [radii]
  /// Demand over formula: in eccentricity at the flexible edge, and in displacement at the stiff edge, where
  /// eccentricities change sign. Infinite where the formula is not positive.
  double ratio = 0;
  double displacement_ratio = 0;  ///< The edge's displacement under the demand, over that under the formula.
  std::size_t case_index = 0;
};

/// A rectangle of grid points that are all unsafe.
struct UnsafeRegion {
  Interval eccentricity;
  Interval frequency_ratio;
};

/// By how much the formula exceeds the demand, over the safe points.
struct Waste {
  double mean = 0;
  double largest = 0;
};

struct Verdict {
  Basis basis;
  CheckSettings settings;
  bool by_period = false;         ///< The formula uses T, so each period was judged apart, over the records.
  std::size_t points = 0;         ///< The eccentric buildings in the provision's range.
  std::size_t unsafe_points = 0;  ///< Those that could not be judged are among these.
  std::size_t points_out_of_range = 0;
  CheckedPoint worst;                 ///< Where `ratio` is largest.
  CheckedPoint worst_displacement;    ///< Where `displacement_ratio` is.
  bool within_tolerance = false;      ///< The solver's tolerance could reverse the verdict.
  std::vector<UnsafeRegion> regions;  ///< Unsafe at one period or more.
  Waste eccentricity_waste;           ///< [radii]
  Waste displacement_waste;           ///< As a share of the demand's displacement.
  /// Each cell's largest; NaN where it was not judged, and infinite where it collapses.
  std::vector<double> displacement_ratio;

  bool safe() const { return points > 0 && unsafe_points == 0; }
};

struct CoveredVerdict : Verdict {
  Coverage coverage;
  std::size_t collapsing_points = 0;  ///< Which collapse where the symmetric building stands.
};

/// Whether a cell's displacement ratio is above 1 by more than round-off.
inline bool is_unsafe(double displacement_ratio) { return displacement_ratio > 1 + 1e-10; }

/// The samples that are judged apart: each case, at each period if the provision depends on the period.
std::vector<Samples> judged_sets(const Provision& provision, const Samples& samples);

BuildingPoint building_at(const Samples& samples, std::size_t cell, double period);

/// What the provision gives in each cell of such a set [radii]; NaN where it is not judged.
/// @param tally  Counts those cells.
std::vector<double> provided_eccentricities(const Provision& provision, const Samples& samples,
                                            const CheckSettings& settings, Tally* tally = nullptr);

/// What the settings add to the demand [radii].
double accidental_demand(Edge edge, const CheckSettings& settings);

/// Holds a provision against mean + k sigma in each case of each eccentric building in its range. `points`
/// is 0 if there is none.
/// @param summaries  That of each judged set, if the caller has them.
/// @throws InputError if the provision has no expression for the edge, or is not finite somewhere.
CoveredVerdict judge(const Provision& provision, const Samples& samples, const CheckSettings& settings,
                     std::span<const Summary> summaries = {});

/// Of that verdict's worst ratio in displacement.
std::optional<VerdictInterval> verdict_interval(const Provision& provision, const Samples& samples,
                                                const CoveredVerdict& verdict,
                                                std::span<const Summary> summaries = {});

struct CheckOutcome {
  Verdict verdict;
  /// Of the single analyses at the buildings judged, those that move the edge further than the provision
  /// does.
  double exceeding_share = 0;
  std::optional<VerdictInterval> interval;  ///< Of the worst ratio in displacement.
};

struct FormulaCheck {
  CoveredVerdict verdict;
  double exceeding_share = 0;
  std::optional<VerdictInterval> interval;
};

/// judge(), and further passes for the single analyses and the interval.
/// @throws InputError also if there is no building to judge.
FormulaCheck check_formula(const Provision& provision, const Samples& samples, const CheckSettings& settings);

/// The same without its coverage.
CheckOutcome check_provision(const Provision& provision, const Samples& samples,
                             const CheckSettings& settings);

}  // namespace eccentra
