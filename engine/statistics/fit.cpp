#include "engine/statistics/fit.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "support/errors.hpp"
#include "support/interrupt.hpp"

namespace eccentra {
namespace {

constexpr double reduction_sigmas = 2;  // the paper's choice for C_r

template <class Curve>
CurveFits<Curve> fit_both_ways(Curve (*fit)(std::span<const double>, std::span<const double>, FitGoal),
                               std::span<const double> e, std::span<const double> y, Edge edge) {
  const Curve closest = fit(e, y, FitGoal::least_squares);
  if (edge == Edge::flexible) return {closest, fit(e, y, FitGoal::never_under)};
  std::vector<double> mirrored(y.size());
  std::transform(y.begin(), y.end(), mirrored.begin(), std::negate());
  return {closest, fit(e, mirrored, FitGoal::never_under).negated()};
}

EnvelopeCurves fit_curves(const Plane& plane, const std::vector<double>& envelope, Edge edge) {
  const auto e = std::span(plane.eccentricity).subspan(plane.first_eccentric_row());
  const auto y = std::span(envelope).last(e.size());
  EnvelopeCurves curves{.quadratic = fit_both_ways(fit_quadratic, e, y, edge)};
  if (e.size() >= Bilinear::fewest_points) curves.bilinear = fit_both_ways(fit_bilinear, e, y, edge);
  return curves;
}

/// Absent if the curve is not positive at every eccentricity above 0.
std::optional<Reduction> reduction_against(const Summary& summary, const Quadratic& curve, double sigmas) {
  const Plane& plane = summary.plane;
  Reduction reduction{.sigmas = sigmas,
                      .curve = curve,
                      .largest = std::vector<double>(plane.columns(), -HUGE_VAL),
                      .critical_eccentricity = std::vector<double>(plane.columns())};
  for (std::size_t row = plane.first_eccentric_row(); row < plane.rows(); ++row)
    for (std::size_t column = 0; column < plane.columns(); ++column) {
      const double value = reduction.at(summary, row * plane.columns() + column);
      if (std::isnan(value)) return std::nullopt;
      if (value <= reduction.largest[column]) continue;
      reduction.largest[column] = value;
      reduction.critical_eccentricity[column] = plane.eccentricity[row];
    }
  reduction.lines = fit_three_lines(plane.frequency_ratio, reduction.largest);
  return reduction;
}

/// Each resample's envelope, and its largest C_r by the paper's recipe.
struct Resampled {
  std::vector<std::vector<double>> envelope;   ///< [resample][eccentricity]
  std::vector<std::vector<double>> reduction;  ///< [resample][frequency ratio]
};

Resampled resample_envelopes(const Samples& samples, const Fit& fit) {
  const Plane& plane = fit.summary.plane;
  const std::size_t columns = plane.columns();
  const double sign = severe_sign(fit.summary.edge);
  const std::size_t resamples = fit.settings.bootstrap.resamples;
  Resampled found{{resamples, std::vector<double>(plane.rows(), -sign * HUGE_VAL)},
                  {resamples, std::vector<double>(columns, -HUGE_VAL)}};
  bootstrap(samples, fit.summary, fit.settings.bootstrap, [&](auto r, auto first, auto mean, auto sigma) {
    for (std::size_t c = 0; c < mean.size();) {
      const std::size_t row = (first + c) / columns;
      const double published = published_curve(plane.eccentricity[row]);
      const double per_published = published > 0 ? 1 / published : NAN;  // std::max passes over NaN
      double worst = sign * found.envelope[r][row];
      for (std::size_t column = (first + c) % columns; column < columns && c < mean.size(); ++column, ++c) {
        worst = std::max(worst, sign * mean[c] + fit.settings.sigmas * sigma[c]);
        double& reduction = found.reduction[r][column];
        reduction = std::max(reduction, (mean[c] + reduction_sigmas * sigma[c]) * per_published);
      }
      found.envelope[r][row] = sign * worst;
    }
  });
  return found;
}

std::vector<Interval> column_intervals(const std::vector<std::vector<double>>& table,
                                       const std::vector<double>& estimates, const Resampling& resampling) {
  std::vector<Interval> intervals;
  std::vector<double> values(table.size());
  for (std::size_t column = 0; column < table.front().size(); ++column) {
    for (std::size_t row = 0; row < table.size(); ++row) values[row] = table[row][column];
    intervals.push_back(resampling.interval(values, estimates[column]));
  }
  return intervals;
}

Uncertainty estimate_uncertainty(const Samples& samples, const Fit& fit, const Resampling& resampling) {
  const Plane& plane = fit.summary.plane;
  const Resampled resampled = resample_envelopes(samples, fit);
  Uncertainty uncertainty{.envelope = column_intervals(resampled.envelope, fit.envelope.value, resampling),
                          .resampling = resampling};
  if (fit.published_reduction)
    uncertainty.published_reduction =
        column_intervals(resampled.reduction, fit.published_reduction->largest, resampling);
  for (const std::vector<double>& envelope : resampled.envelope) {
    if (!has_curves(fit)) break;
    check_interrupt();
    uncertainty.curves.push_back(fit_curves(plane, envelope, fit.summary.edge));
  }

  for (std::size_t row = plane.first_eccentric_row(); row < plane.rows(); ++row) {
    const double half_width = (uncertainty.envelope[row].to - uncertainty.envelope[row].from) / 2;
    uncertainty.precision = std::max(uncertainty.precision, half_width / std::abs(fit.envelope.value[row]));
  }
  // An interval narrows with the square root of the number of records.
  const double needed =
      static_cast<double>(fit.basis.records) * std::pow(uncertainty.precision / fit.settings.precision, 2);
  if (needed < 1e15) uncertainty.records_needed = static_cast<std::size_t>(std::max(2.0, std::ceil(needed)));
  return uncertainty;
}

/// Puts each cell in its most severe case, and notes the cases in `fit`.
Samples choose_cases(const Samples& samples, Fit& fit) {
  if (samples.cases().size() == 1) return samples;
  const std::vector<Summary> cases = summarise_cases(samples);
  for (const Summary& one : cases)
    fit.case_envelopes.push_back(envelope_of(one.plane, one.demands(fit.settings.sigmas), one.edge));
  fit.governing = governing_cases(cases, fit.settings.sigmas);
  return samples.in_cases(fit.governing);
}

/// Empty if there are enough.
std::string too_few_eccentricities(const Plane& plane) {
  const std::size_t points = plane.rows() - plane.first_eccentric_row();
  if (points >= Quadratic::fewest_points) return "";
  return fmt::format("a curve needs {} eccentricities above 0, and there are {}", Quadratic::fewest_points,
                     points);
}

/// @param summarise_with  Decides whether a cell with too few survivors is an error.
Fit fitted(const Samples& samples, const FitSettings& settings, Summary (*summarise_with)(const Samples&)) {
  Fit fit{.basis = basis_of(samples, settings.sigmas), .settings = settings};
  const Samples governing = choose_cases(samples, fit);
  fit.summary = summarise_with(governing);
  const Summary& summary = fit.summary;
  const Plane& plane = summary.plane;
  fit.envelope = envelope_of(plane, summary.demands(settings.sigmas), summary.edge);
  const auto gaps = std::ranges::count_if(fit.envelope.value, [](double value) { return std::isnan(value); });
  const std::string lack = gaps == 0 ? too_few_eccentricities(plane)
                                     : fmt::format(
                                           "the envelope is unknown at {} of the {} eccentricities, where "
                                           "some building has fewer than two survivors",
                                           gaps, plane.rows());
  const Quadratic none{NAN, NAN};
  fit.curves =
      lack.empty() ? fit_curves(plane, fit.envelope.value, summary.edge) : EnvelopeCurves{{none, none}};
  const bool whole = gaps == 0 && plane.rows() > plane.first_eccentric_row();
  if (whole && summary.edge == Edge::flexible) {
    fit.published_reduction = reduction_against(summary, published_curve, reduction_sigmas);
    fit.fitted_reduction = reduction_against(summary, fit.curves.quadratic.safe, settings.sigmas);
  }
  if (const auto resampling = plan_resampling(samples, settings.bootstrap, settings.confidence);
      resampling && whole)
    fit.uncertainty = estimate_uncertainty(governing, fit, *resampling);
  fit.cautions = fit_cautions(fit, governing);
  if (!lack.empty()) fit.cautions.insert(fit.cautions.begin(), "No curve is fitted: " + lack + ".");
  return fit;
}

}  // namespace

Basis basis_of(const Samples& samples, double sigmas) {
  validate_sigmas(sigmas);
  const std::vector<RecordInfo>& records = samples.results().header().records;
  const std::vector<std::size_t>& selected = samples.selection().records;
  const auto synthetic = std::ranges::count_if(selected, [&](std::size_t r) { return records[r].synthetic; });
  return {.kind = samples.kind(),
          .sigmas = sigmas,
          .damping = samples.damping(),
          .periods = samples.periods(),
          .plane = samples.plane(),
          .records = selected.size(),
          .synthetic_records = static_cast<std::size_t>(synthetic),
          .recordings = group_recordings(records, selected).count,
          .samples = samples.size(),
          .model = samples.results().header().model,
          .model_options = samples.results().header().model_options,
          .cases = samples.cases(),
          .losses = count_losses(samples.results(), samples.selection(), samples.family().about().statuses),
          .round = samples.family().about().round,
          .earthquakes = count_earthquakes(records, samples.selection()),
          .condition = samples.selection().condition};
}

double Reduction::at(const Summary& summary, std::size_t cell) const {
  const double design = curve(summary.plane.eccentricity_at(cell));
  return design > 0 ? summary.demand(cell, sigmas) / design : NAN;
}

void validate(const FitSettings& settings) {
  validate_sigmas(settings.sigmas);
  validate_resampling(settings.bootstrap, settings.confidence);
  if (!(settings.precision >= 1e-4 && settings.precision < 1))
    throw InputError(fmt::format("precision is {:g}; it must lie between 0.0001 and 1: for 5%, write 0.05",
                                 settings.precision));
}

Fit fit_envelope(const Samples& samples, const FitSettings& settings) {
  if (const std::string lack = too_few_eccentricities(samples.plane()); !lack.empty())
    throw InputError("too few points to fit: " + lack + ". Use more of them");
  validate(settings);
  return fitted(samples, settings, summarise);
}

Fit fit_as_possible(const Samples& samples, const FitSettings& settings) {
  validate(settings);
  require_two_samples(samples);
  return fitted(samples, settings, summarise_sparse);
}

Residuals residuals_of(const Fit& fit, const std::function<double(double)>& curve) {
  const Plane& plane = fit.summary.plane;
  Residuals residuals;
  double squares = 0;
  for (std::size_t row = 0; row < plane.rows(); ++row) {
    const double residual = fit.envelope.value[row] - curve(plane.eccentricity[row]);
    residuals.values.push_back(residual);
    residuals.largest = std::max(residuals.largest, std::abs(residual));
    squares += residual * residual;
  }
  residuals.root_mean_square =
      std::sqrt(squares / static_cast<double>(plane.rows() - plane.first_eccentric_row()));
  return residuals;
}

}  // namespace eccentra
