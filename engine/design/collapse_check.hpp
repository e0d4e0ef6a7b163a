#pragma once

// Whether a way of sharing strength keeps each building's median collapse intensity near that of the
// symmetric building.

#include <cstddef>
#include <optional>
#include <vector>

#include "engine/design/collapse_study.hpp"

namespace eccentra {

struct CollapseSettings {
  double allowance = 0;     ///< The share of the symmetric building's median that may be lost.
  bool everywhere = false;  ///< Also outside the provision's range of validity.
  FitSettings fit;
  std::vector<Design> alongside;  ///< Only the buildings in these designs' ranges too.
  bool archetypes = true;         ///< As study_collapse() takes it.
};

struct CollapseVerdict {
  CollapseStudy study;
  double allowance = 0;
  std::vector<std::optional<Judgement>> judgements;  ///< Of each building; absent if out of range.
  /// The judged building with the lowest ratio, among those that censoring leaves an upper bound on it.
  std::optional<std::size_t> worst;
  bool within_tolerance = false;  ///< The collapse intensities' own uncertainty could reverse the verdict.
  std::optional<VerdictInterval> interval;  ///< Of the worst loss.
  Cost cost;                                ///< NaN if the strengths were not stored.
  Coverage coverage;
  std::vector<double> resampled;  ///< The logarithm of the lowest ratio in each resample.

  std::size_t count(std::optional<Judgement> judgement) const;
  std::size_t points() const { return judgements.size() - count(std::nullopt); }
  bool safe() const { return points() > 0 && count(Judgement::met) == points(); }

  /// One less the worst building's ratio, or the least that it can be; NaN without such a building.
  double worst_loss() const;
};

/// Judges every building in the provision's range, at each angle apart. One with no eccentricity counts too.
/// @param selection  With one design.
/// @throws InputError if the allowance is out of range, and as study_collapse() does.
CollapseVerdict judge_collapse(const Results& results, const Selection& selection,
                               const CollapseSettings& settings);

}  // namespace eccentra
