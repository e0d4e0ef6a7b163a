#include "engine/statistics/fit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace eccentra {
namespace {

constexpr double noticeable_error = 0.05;

/// The largest eccentricity at which the solver's tolerance could move the envelope by more than
/// `noticeable_error`. e_e is a difference of nearly equal numbers where e_r is small.
std::optional<double> last_noisy_eccentricity(const Fit& fit, const Samples& samples, double tolerance) {
  const Plane& plane = fit.basis.plane;
  const Edge edge = fit.summary.edge;
  std::optional<double> found;
  for (std::size_t row = plane.first_eccentric_row(); row < plane.rows(); ++row) {
    const double value = fit.envelope.value[row];
    const Section critical = samples.section(fit.envelope.cell[row]);
    // The displacement ratio is a quotient of two peaks, each within the tolerance.
    const double ratio = displacement_ratio(edge, value, critical) * (1 + 2 * tolerance);
    if (std::abs(effective_eccentricity(edge, ratio, critical) - value) > noticeable_error * std::abs(value))
      found = plane.eccentricity[row];
  }
  return found;
}

}  // namespace

std::vector<std::string> fit_cautions(const Fit& fit, const Samples& governing) {
  const SolverSettings& solver = governing.results().header().solver;
  const Basis& basis = fit.basis;
  std::vector<std::string> cautions;
  if (basis.synthetic_records > 0)
    cautions.push_back(
        fmt::format("{} of the {} records are synthetic.", basis.synthetic_records, basis.records));
  for (const Axis& axis : basis.cases.grid.axes)
    if (axis.quantity.name == "setback" && axis.values.back() > 0)
      cautions.emplace_back(
          "A set-back changes the static eccentricity of the storeys under it. These curves are against each "
          "plan's own e_r; 'eccentra check' uses each storey's static eccentricity.");
  if (basis.losses.total() > 0) cautions.push_back(losses_text(basis.losses));
  if (basis.recordings < 2)
    cautions.emplace_back("There are no intervals, since a single recording cannot be resampled.");
  for (const std::string& caution : resampling_cautions(
           basis.earthquakes, fit.uncertainty ? std::optional(fit.uncertainty->resampling) : std::nullopt))
    cautions.push_back(caution);
  if (solver.substeps)
    cautions.emplace_back(
        "The peaks were computed with a fixed number of substeps, so their error is not bounded.");
  else if (const auto noisy = last_noisy_eccentricity(fit, governing, solver.tolerance))
    cautions.push_back(
        fmt::format("Up to e_r = {:g}, the solver's tolerance of {:g} could move the envelope by more than "
                    "{:g}%, and the safe curves and C_r with it; run with a finer tolerance.",
                    *noisy, solver.tolerance, 100 * noticeable_error));
  // Round-off in two peaks leaves a symmetric building a little e_e.
  if (basis.plane.first_eccentric_row() > 0 && has_curves(fit) &&
      displacement_ratio(fit.summary.edge, fit.envelope.value[0], governing.section(fit.envelope.cell[0])) >
          1 + 2 * solver.tolerance)
    cautions.push_back(
        fmt::format("At e_r = 0 the envelope is {:.3f}, since something else is off centre. Every curve "
                    "gives 0 there, so none is safe there without an accidental part.",
                    fit.envelope.value[0]));
  if (!fit.curves.bilinear && has_curves(fit))
    cautions.push_back(fmt::format("There is no bilinear fit: it needs {} eccentricities above 0.",
                                   Bilinear::fewest_points));
  const std::vector<double>& critical = fit.envelope.critical_frequency_ratio;
  const auto at_end = std::count_if(
      critical.begin() + static_cast<std::ptrdiff_t>(basis.plane.first_eccentric_row()), critical.end(),
      [&](double ratio) {
        return ratio == basis.plane.frequency_ratio.front() || ratio == basis.plane.frequency_ratio.back();
      });
  if (at_end > 0)
    cautions.push_back(
        fmt::format("At {} of the {} eccentricities the envelope lies at an end of the range "
                    "of R_f, so a wider range could be more severe.",
                    at_end, basis.plane.rows()));
  return cautions;
}

}  // namespace eccentra
