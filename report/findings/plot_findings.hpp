#pragma once

// What `plot` answers, on the command line and in Python.

#include "engine/statistics/variable_samples.hpp"
#include "report/figures/figure.hpp"
#include "report/findings/findings.hpp"

namespace eccentra {

struct PlotRequest {
  std::string variable;
  std::string against;
  std::optional<std::string>
      by;  ///< The axes that get a curve for each value, as axes_kept_apart() takes them.
  VariableReading reading;
  double sigmas = 0;
};

struct PlotFindings {
  Findings findings;
  Figure figure;
};

/// The mean + k sigma of a variable along one axis.
/// @param warn  Is told of analyses that have no value, or only a bound.
/// @throws InputError as VariableSamples does, and if there would be too many curves.
PlotFindings plot_findings(const Results& results, const Selection& selection, const PlotRequest& request,
                           const Warn& warn);

}  // namespace eccentra
