#pragma once

// The fragility of each building of a search for collapse, beside that of the symmetric building.

#include <cmath>
#include <cstddef>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "engine/design/coverage.hpp"
#include "engine/design/designs.hpp"
#include "engine/statistics/collapse_reader.hpp"
#include "engine/statistics/fit.hpp"

namespace eccentra {

/// A verdict that censoring can leave open.
enum class Judgement { met, not_met, unknown };

/// Whether a number that lies somewhere in `range` reaches `least`.
Judgement judge_at_least(const Interval& range, double least);

struct BuildingFragility {
  std::vector<double> point;  ///< On the study's `buildings`.
  double eccentricity = 0;
  double frequency_ratio = 1;
  Archetype archetype;
  double strength = NAN;  ///< Over the symmetric building's; NaN if that was not stored.
  double error = NAN;     ///< The mean relative uncertainty of its collapse intensities; NaN likewise.
  Fragility own;
  Fragility symmetric;
  std::optional<Interval> ratio_interval;

  /// Its median collapse intensity over the symmetric building's; NaN unless both have a fit.
  double ratio() const { return own.median() / symmetric.median(); }

  /// What a verdict may rest on: that ratio alone, or the range that censoring leaves.
  Interval firm_ratio() const;
};

struct CollapseStudy {
  Basis basis;  ///< Of the records alone; `samples` is the motions of each building.
  Grid buildings;
  std::vector<double> angles;  ///< [degrees]
  RecordDraws draws;
  CollapseMeasures measures;
  Coverage coverage;                           ///< With no building yet counted as judged.
  std::vector<BuildingFragility> fragilities;  ///< At each point of `buildings`.
  std::optional<Design> design;                ///< Absent unless they all have one and the same.

  /// "period 0.5, eccentricity 0.1": the values of those axes that have several.
  std::string name(std::size_t building) const { return Cases{buildings}.text(building); }
};

/// Receives a building's position, its fragility, and the logarithm of its ratio in each resample.
using VisitBuilding = std::function<void(std::size_t, const BuildingFragility&, std::span<const double>)>;

/// Of the settings, only the bootstrap and the confidence count.
/// @param archetypes  Whether to find each building's, which takes a pushover.
/// @throws InputError as fit_fragility() and validate_resampling() do.
CollapseStudy study_collapse(const CollapseReader& reader, const FitSettings& settings,
                             const VisitBuilding& visit = {}, bool archetypes = true);

/// @throws InputError unless these are the defaults, since a median collapse intensity has no use for them.
void require_no_statistic(Pooling pooling, double sigmas);

/// Calls `work` with runs of buildings that share a damping and a period, and are few enough to read at once.
void in_batches(const CollapseReader& reader,
                const std::function<void(std::size_t first, std::size_t count)>& work);

/// With each building that has a fit counted as judged.
Coverage fitted_coverage(const CollapseStudy& study);

/// What makes the fits less sure than they seem, other than the resampling; a sentence or two each.
std::vector<std::string> censoring_cautions(const CollapseStudy& study);

}  // namespace eccentra
