#include "report/tables/fit_tables.hpp"

#include <fmt/format.h>

#include <cmath>

#include "report/tables/coefficients.hpp"
#include "support/array_cut.hpp"
#include "support/readable.hpp"

namespace eccentra {
namespace {

std::string interval_heading(const Fit& fit) {
  return fmt::format("{:g}% interval", 100 * fit.settings.confidence);
}

std::string line_text(const Line& line) {
  return fmt::format("{:.3f} {} {:.3f} R_f", line.intercept, line.slope < 0 ? '-' : '+',
                     std::abs(line.slope));
}

}  // namespace

std::string interval_text(const std::optional<Interval>& interval) {
  return interval ? fmt::format("{:.3f} to {:.3f}", interval->from, interval->to) : "-";
}

std::string statistic_text(Edge edge, double sigmas) {
  return fmt::format("mean {} {:g}σ", edge == Edge::flexible ? '+' : '-', sigmas);
}

std::string basis_records_text(const Basis& basis) {
  const std::string synthetic =
      basis.synthetic_records > 0 ? fmt::format(", {} synthetic", basis.synthetic_records) : "";
  const std::string earthquakes =
      basis.earthquakes.count == 0
          ? ""
          : fmt::format(", {}{}{}", readable_count(basis.earthquakes.count, "earthquake"),
                        basis.earthquakes.records_without > 0 ? " known" : "",
                        basis.earthquakes.weighted_equally ? ", weighted equally" : "");
  return fmt::format("{} ({}{}{}){}", readable_count(basis.records, "record"),
                     readable_count(basis.recordings, "recording"), earthquakes, synthetic,
                     basis.condition.empty() ? "" : " with " + basis.condition);
}

std::string basis_text(const Basis& basis) {
  const std::string cases = cases_text(basis);
  const std::string losses = losses_text(basis.losses);
  return fmt::format("{}, {:g}% damping, {} ({} s), R_f {}; {} at each point ({}).{}{}{}{}",
                     basis_records_text(basis), 100 * basis.damping,
                     readable_count(basis.periods.size(), "period"),
                     range_text(basis.periods.front(), basis.periods.back()),
                     range_text(basis.plane.frequency_ratio.front(), basis.plane.frequency_ratio.back()),
                     readable_count(basis.samples, "sample"), name_of(basis.kind.pooling),
                     cases.empty() ? "" : " ", cases, losses.empty() ? "" : " ", losses);
}

std::string quadratic_text(const Quadratic& curve) {
  return fmt::format("e*({:.3f} {} {:.3f}*e)", curve.a, curve.b < 0 ? '+' : '-', std::abs(curve.b));
}

Quadratic rounded_safe_quadratic(const Fit& fit) {
  const double scale = 1000 * severe_sign(fit.summary.edge);
  const Quadratic& curve = fit.curves.quadratic.safe;
  return {std::ceil(curve.a * scale - 1e-9) / scale, std::floor(curve.b * scale + 1e-9) / scale};
}

std::string three_lines_text(const ThreeLines& lines) {
  std::string text;
  if (lines.rise)
    text += fmt::format("{} up to R_f = {:.3f}, then ", line_text(*lines.rise), *lines.plateau_from());
  text += fmt::format("{:.3f}", lines.plateau);
  if (lines.fall)
    text += fmt::format(" up to R_f = {:.3f}, then {}", *lines.plateau_to(), line_text(*lines.fall));
  return text;
}

std::string resampling_text(const Resampling& resampling, const Earthquakes& earthquakes) {
  if (!resampling.by_earthquake) return "resampling " + readable_count(resampling.units, "recording");
  const std::size_t others = resampling.units - earthquakes.count;
  return "resampling " + readable_count(earthquakes.count, "earthquake") +
         (others > 0 ? " and " + readable_count(others, "other recording") : "");
}

std::string precision_text(const Fit& fit) {
  if (!fit.uncertainty || !fit.uncertainty->records_needed) return "";
  const Resampling& resampling = fit.uncertainty->resampling;
  const std::size_t needed = *fit.uncertainty->records_needed;
  return fmt::format(
      "The envelope is known to ±{} at worst ({:g}% confidence, {}); ±{:g}% would take about {} records like "
      "these{}.",
      percent_text(fit.uncertainty->precision), 100 * fit.settings.confidence,
      resampling_text(resampling, fit.basis.earthquakes), 100 * fit.settings.precision, needed,
      resampling.by_earthquake
          ? ", from " + readable_count(divide_up(needed * resampling.units, fit.basis.records), "earthquake")
          : "");
}

Table envelope_table(const Fit& fit) {
  const Summary& summary = fit.summary;
  Table table{
      .caption = fmt::format("Envelope over R_f of {} of e_e, in radii, and the samples at the critical R_f",
                             statistic_text(summary.edge, fit.basis.sigmas)),
      .headings = {"e_r", "envelope", interval_heading(fit), "critical R_f", "mean", "sigma", "extreme"}};
  if (summary.edge == Edge::flexible) table.headings.emplace_back("eq 20");
  for (std::size_t row = 0; row < summary.plane.rows(); ++row) {
    const std::size_t cell = fit.envelope.cell[row];
    const double e = summary.plane.eccentricity[row];
    table.rows.push_back({fmt::format("{:g}", e), decimals_text(fit.envelope.value[row], 4),
                          fit.uncertainty ? interval_text(fit.uncertainty->envelope[row]) : "-",
                          fmt::format("{:g}", fit.envelope.critical_frequency_ratio[row]),
                          decimals_text(summary.mean[cell], 4), decimals_text(summary.sigma[cell], 4),
                          decimals_text(summary.extreme()[cell], 4),
                          fmt::format("{:.4f}", published_curve(e))});
    table.rows.back().resize(table.headings.size());
  }
  return table;
}

Table curve_table(const Fit& fit) {
  Table table{
      .caption =
          "Fitted curves; the quadratic is e (a - b e), and a safe curve is nowhere milder than the envelope",
      .headings = {"curve", "coefficient", "in e_r", interval_heading(fit), "in e_s", "residual: rms",
                   "largest"}};
  for (const CurveListing& curve : list_curves(fit))
    for (std::size_t c = 0; c < curve.in_radii.size(); ++c) {
      const Coefficient& coefficient = curve.in_radii[c];
      table.rows.push_back({c == 0 ? curve.title : "", coefficient.name,
                            fmt::format("{:.3f}", coefficient.value), interval_text(coefficient.interval),
                            fmt::format("{:.3f}", curve.in_widths[c].value),
                            c == 0 ? fmt::format("{:.4f}", curve.residuals.root_mean_square) : "",
                            c == 0 ? fmt::format("{:.4f}", curve.residuals.largest) : ""});
    }
  return table;
}

Table reduction_table(const Fit& fit) {
  Table table{
      .caption = fmt::format("C_r, the largest over e_r: mean + 2σ over eq 20 (the paper's recipe), and "
                             "{} over the safe quadratic",
                             statistic_text(Edge::flexible, fit.basis.sigmas)),
      .headings = {"R_f", "paper's recipe", interval_heading(fit), "at e_r", "eq 32", "over safe curve"}};
  const Reduction& published = fit.published_reduction.value();
  const std::vector<double>& ratios = fit.summary.plane.frequency_ratio;
  for (std::size_t c = 0; c < ratios.size(); ++c)
    table.rows.push_back(
        {fmt::format("{:g}", ratios[c]), fmt::format("{:.3f}", published.largest[c]),
         fit.uncertainty ? interval_text(fit.uncertainty->published_reduction[c]) : "-",
         fmt::format("{:g}", published.critical_eccentricity[c]),
         fmt::format("{:.3f}", published_reduction(ratios[c])),
         fit.fitted_reduction ? fmt::format("{:.3f}", fit.fitted_reduction->largest[c]) : "-"});
  return table;
}

std::string fit_text(const Fit& fit) {
  std::string text =
      fmt::format("Effective eccentricity of the {} edge\n{}\n\n{}\n", name_of(fit.summary.edge),
                  basis_text(fit.basis), plain_text(envelope_table(fit)));
  if (!fit.case_envelopes.empty()) text += plain_text(case_table(fit)) + "\n";
  if (fit.published_reduction) {
    Table lines{.caption = "Three lines over C_r",
                .rows = {{"paper's recipe", three_lines_text(fit.published_reduction->lines)}}};
    if (fit.fitted_reduction)
      lines.rows.push_back({"over safe curve", three_lines_text(fit.fitted_reduction->lines)});
    text += plain_text(reduction_table(fit)) + "\n" + plain_text(lines) + "\n";
  }
  Table result{.caption = "Design curve, with e in radii",
               .rows = {{"least squares", quadratic_text(fit.curves.quadratic.least_squares)},
                        {"safe", quadratic_text(rounded_safe_quadratic(fit))}}};
  if (fit.summary.edge == Edge::flexible)
    result.rows.push_back({"the paper's", quadratic_text(published_curve)});
  if (!std::isnan(fit.curves.quadratic.safe.a))
    text += plain_text(curve_table(fit)) + "\n" + plain_text(result);
  if (const std::string precision = precision_text(fit); !precision.empty()) text += precision + "\n";
  for (const std::string& caution : fit.cautions) text += caution + "\n";
  return text;
}

}  // namespace eccentra
