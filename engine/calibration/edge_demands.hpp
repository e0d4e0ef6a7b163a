#pragma once

// What `check` asks of a formula, gathered once so that many formulas can be held against it.

#include "engine/design/check.hpp"

namespace eccentra {

/// The demands are displacements of an edge, over the symmetric building's: one for each point that is
/// judged.
class EdgeDemands {
 public:
  /// @param form  It has the variables of the formulas to come.
  /// @throws InputError as judge() does.
  EdgeDemands(const Results& results, const Selection& selection, const SampleKind& kind, const Formula& form,
              const CheckSettings& settings);

  const std::vector<double>& needed() const { return needed_; }

  /// The same from the units as `count_units` counts them, for each of so many counts.
  std::vector<std::vector<double>> needed_with(std::size_t counts, const CountUnits& count_units) const;

  /// Each demand's standard error, by the bootstrap.
  std::vector<double> errors() const;

  /// What a provision gives at each point.
  std::vector<double> given(const Provision& provision, bool with_accidental) const;
  /// The same for a formula of that form, which is quicker.
  std::vector<double> given(const Formula& formula) const;

  /// As judge() finds them, for each damping ratio.
  std::vector<CoveredVerdict> verdicts(const Provision& provision, bool everywhere = false) const;

  /// The interval that reaches highest among those verdicts'.
  std::optional<VerdictInterval> interval(const Provision& provision,
                                          const std::vector<CoveredVerdict>& verdicts) const;

 private:
  struct AtDamping {
    Samples samples;
    std::vector<Samples> sets;
    std::vector<Summary> summaries;
    std::vector<std::vector<std::size_t>>
        points;  ///< Of each cell of each set; SIZE_MAX if it is not judged.
  };

  double need_at(std::size_t point, double mean, double sigma) const;
  void resample(
      const BootstrapSettings& settings, const CountUnits& count_units,
      const std::function<void(std::size_t resample, std::size_t point, double needed)>& visit) const;

  Edge edge_;
  CheckSettings settings_;
  std::vector<AtDamping> dampings_;
  std::vector<BuildingPoint> buildings_;
  std::vector<double> needed_;
  std::vector<double> gains_;       ///< The displacement for a unit of eccentricity.
  std::vector<std::size_t> alike_;  ///< The first point at which the formulas have the same inputs.
};

}  // namespace eccentra
