#pragma once

// The causes of accidental torsion that some results hold, and the eccentricity that would cover them.

#include <optional>
#include <string>
#include <vector>

#include "engine/statistics/fit.hpp"

namespace eccentra {

/// The range of the selected shifts of the mass across the shaking [widths]; absent if none is shifted.
std::optional<Interval> mass_shifts(const Cases& cases);

/// The other causes, in words: "a wave that crosses the base in 0.01 to 0.05 s". Empty if there is none.
std::string further_causes(const Cases& cases, const ModelOptions& options);

inline bool has_accidental_causes(const Basis& basis) {
  return mass_shifts(basis.cases) || !further_causes(basis.cases, basis.model_options).empty();
}

/// What one combination of the causes does to buildings that are otherwise symmetric. Each value is that of
/// the worse edge, in the most severe of the other cases. It is infinite where a building collapses, and NaN
/// where it is not known.
struct CauseCover {
  std::string causes;
  Grid place;  ///< Its value on each axis of a cause, and of the designs.
  /// At each frequency ratio: the shift of the static shear that moves the edges as far [widths].
  std::vector<double> eccentricity;
  std::vector<double> edge_ratio;    ///< That movement, over the symmetric building's.
  std::size_t critical = 0;          ///< The position of the largest eccentricity.
  std::optional<Interval> interval;  ///< Of that.
};

struct AccidentalFit {
  std::vector<double> frequency_ratio;
  double sigmas = 1;
  std::vector<Edge> edges;         ///< Those that were stored.
  bool totals_vary = false;        ///< The draws change the period or the strength as well as the twist.
  std::vector<CauseCover> covers;  ///< Empty unless there is a cause, at an eccentricity of 0.
};

/// @param selection  With one damping ratio.
AccidentalFit fit_accidental(const Results& results, const Selection& selection, Pooling pooling,
                             const FitSettings& settings);

}  // namespace eccentra
