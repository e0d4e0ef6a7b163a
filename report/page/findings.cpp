#include "report/page/findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/page/plotting.hpp"
#include "report/tables/fit_tables.hpp"
#include "report/tables/verdict_tables.hpp"

namespace eccentra {
namespace {

constexpr const char* not_on_grid = "Not covered by this grid.";

std::string short_verdict(const Verdict& verdict) {
  if (verdict.points == 0) return "no point in range";
  return verdict.safe() ? "safe"
                        : fmt::format("unsafe at {} of {} points", verdict.unsafe_points, verdict.points);
}

/// At the flexible edge.
std::string long_verdict(const Verdict& verdict) {
  if (verdict.points == 0) return short_verdict(verdict);
  return fmt::format(
      "{}; demand / formula is at most {:.2f} in eccentricity (at {}) and {:.3f} in displacement",
      short_verdict(verdict), verdict.worst.ratio, point_text(verdict, verdict.worst),
      verdict.worst_displacement.displacement_ratio);
}

/// The positions of the positive values within an interval.
std::vector<std::size_t> positions_within(const std::vector<double>& values, const Interval& interval) {
  std::vector<std::size_t> positions;
  for (std::size_t i = 0; i < values.size(); ++i)
    if (values[i] > 0 && interval.contains(values[i])) positions.push_back(i);
  return positions;
}

/// "1.1 to 1.3 for e_r from 0.02 to 0.1": the range of some value over the rows within an interval.
template <class Value>
std::string range_over_rows(const Study& study, const Interval& interval, const Value& value) {
  const std::vector<double>& e = study.fit.basis.plane.eccentricity;
  std::vector<std::size_t> rows = positions_within(e, interval);
  if (rows.empty()) return not_on_grid;
  std::erase_if(rows, [&](std::size_t row) { return std::isnan(value(row)); });
  if (rows.empty()) return "unknown, since too few buildings survive.";
  std::vector<double> values(rows.size());
  std::transform(rows.begin(), rows.end(), values.begin(), value);
  const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
  const std::string from = fmt::format("{:.2f}", *lowest);
  const std::string to = fmt::format("{:.2f}", *highest);
  if (rows.size() == 1) return fmt::format("{} at e_r = {:g}.", from, e[rows.front()]);
  return fmt::format("{} for e_r from {:g} to {:g}.", from == to ? from : from + " to " + to, e[rows.front()],
                     e[rows.back()]);
}

/// The range of the largest demand among some frequency ratios, as a multiple of e_r.
std::string amplification_within(const Study& study, const Interval& eccentricity, const Interval& ratios) {
  const Summary& summary = study.fit.summary;
  const std::vector<std::size_t> columns = positions_within(summary.plane.frequency_ratio, ratios);
  if (columns.empty() || positions_within(summary.plane.eccentricity, eccentricity).empty())
    return not_on_grid;
  return "e_e / e_r is " + range_over_rows(study, eccentricity, [&](std::size_t row) {
           double largest = -HUGE_VAL;
           for (const std::size_t column : columns)
             largest = std::max(
                 largest, summary.demand(row * summary.plane.columns() + column, study.fit.basis.sigmas));
           return largest / summary.plane.eccentricity[row];
         });
}

std::string final_slope_text(const Study& study) {
  const std::vector<double>& e = study.fit.basis.plane.eccentricity;
  const std::vector<std::size_t> rows = positions_within(e, {0.25});
  if (rows.size() < 2) return not_on_grid;
  const std::vector<double>& y = study.fit.envelope.value;
  return fmt::format("{:.2f} between e_r = {:g} and {:g}.",
                     (y[rows.back()] - y[rows.front()]) / (e[rows.back()] - e[rows.front()]), e[rows.front()],
                     e[rows.back()]);
}

std::string envelope_over(const Study& study, const char* name, const Interval& eccentricity) {
  const std::vector<double>& e = study.fit.basis.plane.eccentricity;
  if (positions_within(e, eccentricity).empty()) return not_on_grid;
  const Formula& formula = plotting::built_in(study, name).provision.primary.value();
  return "Envelope / formula is " + range_over_rows(study, eccentricity, [&](std::size_t row) {
           return study.fit.envelope.value[row] / formula({e[row], 1});
         });
}

/// A code at R_f = 1, with accidental eccentricity on both sides.
std::string code_at_equal_frequencies(const Study& study, const char* name, const Interval& eccentricity) {
  const std::vector<double>& e = study.fit.basis.plane.eccentricity;
  if (positions_within(e, eccentricity).empty()) return not_on_grid;
  const Provision& provision = plotting::built_in(study, name).provision;
  return "Envelope / formula is " + range_over_rows(study, eccentricity, [&](std::size_t row) {
           return (study.fit.envelope.value[row] + radii_in_width * published_accidental) /
                  design_eccentricity(provision, Edge::flexible, {e[row], 1}, true);
         });
}

std::string largest_reduction_text(const Study& study) {
  const Reduction& reduction = study.fit.published_reduction.value();
  const auto column = static_cast<std::size_t>(
      std::max_element(reduction.largest.begin(), reduction.largest.end()) - reduction.largest.begin());
  return fmt::format(
      "C_r reaches {:.2f}, at {}", reduction.largest[column],
      building_text({reduction.critical_eccentricity[column], study.fit.basis.plane.frequency_ratio[column]},
                    false));
}

std::string overlay_comparison(const Study& study) {
  if (!study.overlay) return "No record is overlaid.";
  const Envelope own = envelope_of(study.fit.basis.plane, study.overlay->mean, Edge::flexible);
  return fmt::format("For {}, the envelope of its mean over periods, divided by the suite's envelope, is {}",
                     study.overlay->name, range_over_rows(study, {}, [&](std::size_t row) {
                       return own.value[row] / study.fit.envelope.value[row];
                     }));
}

std::string band_finding(const Study& study) {
  const std::size_t row = featured_rows(study.fit.basis.plane).back();
  std::string list;
  for (const PeriodBand& band : study.bands) {
    const double value = band.envelope.value[row];
    list += fmt::format("{}{} for {:g} to {:g} s", list.empty() ? "" : ", ",
                        std::isnan(value) ? "unknown (too few survivors)" : fmt::format("{:.3f}", value),
                        band.periods.from, band.periods.to);
  }
  return fmt::format("By period band, the envelope at e_r = {:g} is {}.",
                     study.fit.basis.plane.eccentricity[row], list);
}

std::string stiff_finding(const StiffEdgeStudy& stiff) {
  const std::vector<double>& values = stiff.envelope.value;
  const auto row = static_cast<std::size_t>(std::min_element(values.begin(), values.end()) - values.begin());
  const BuildingPoint building{stiff.plane.eccentricity[row], stiff.envelope.critical_frequency_ratio[row]};
  return fmt::format(
      "At the stiff edge the effective eccentricity is lowest, {:.3f}, at {}, where that edge moves "
      "{:.2f} times as far as without torsion.",
      values[row], building_text(building, false), stiff.envelope_ratio[row]);
}

std::string provisions_finding(const Study& study) {
  const auto count = [&](Verdict JudgedProvision::*verdict) {
    return std::count_if(study.provisions.begin(), study.provisions.end(),
                         [&](const JudgedProvision& judged) {
                           return (judged.*verdict).points > 0 && (judged.*verdict).safe();
                         });
  };
  return fmt::format(
      "Of {} provisions, {} are safe on the flexible edge within their own range with accidental "
      "eccentricity left out, and {} when each has its own and the demand is given 0.05 of the width.",
      study.provisions.size(), count(&JudgedProvision::plain), count(&JudgedProvision::with_accidental));
}

}  // namespace

std::vector<std::string> leading_findings(const Study& study) {
  const Fit& fit = study.fit;
  std::vector<std::string> findings{
      fmt::format(
          "The envelope of {} fits {} by least squares, with e in radii. The tightest quadratic that is "
          "nowhere under it is {}.",
          plotting::demand_words(study), quadratic_text(fit.curves.quadratic.least_squares),
          quadratic_text(rounded_safe_quadratic(fit))),
      fmt::format("The paper's eq 20, {}, is {}.", quadratic_text(published_curve),
                  long_verdict(plotting::built_in(study, "chandler-hutchinson").plain)),
      "The critical R_f is " +
          range_over_rows(study, {},
                          [&](std::size_t row) { return fit.envelope.critical_frequency_ratio[row]; }),
      fmt::format("By the paper's recipe, {}.", largest_reduction_text(study))};
  if (study.bands.size() > 1) findings.push_back(band_finding(study));
  findings.push_back(study.stiff ? stiff_finding(*study.stiff)
                                 : "The stiff edge is not shown, since its peaks were not stored.");
  findings.push_back(provisions_finding(study));
  if (const std::string precision = precision_text(fit); !precision.empty()) findings.push_back(precision);
  findings.insert(findings.end(), fit.cautions.begin(), fit.cautions.end());
  return findings;
}

Table claims_table(const Study& study) {
  const auto critical = [&](std::size_t row) { return study.fit.envelope.critical_frequency_ratio[row]; };
  const auto amplification = [&](std::size_t row) {
    return study.fit.envelope.value[row] / study.fit.basis.plane.eccentricity[row];
  };
  const auto plain = [&](const char* name) {
    return "It is " + long_verdict(plotting::built_in(study, name).plain) + ".";
  };
  const auto code = [&](const char* name) {
    return "It is " + long_verdict(plotting::built_in(study, name).with_accidental) + ".";
  };
  return {
      .caption = fmt::format(
          "This data is {}. Codes are compared as in Fig. 8, with accidental eccentricity on both sides.",
          plotting::demand_words(study)),
      .headings = {"The paper, on seven European records", "This data"},
      .rows = {
          {"The envelope's slope is 2.5 to 3.0 at small eccentricity.",
           range_over_rows(study, {0, 0.06}, amplification)},
          {"Its slope is close to 1 at large eccentricity.", final_slope_text(study)},
          {"The critical R_f is 1.0 to 1.1 at small eccentricity.",
           range_over_rows(study, {0, 0.1}, critical)},
          {"It is 1.2 to 1.4 at moderate and large eccentricity.", range_over_rows(study, {0.11}, critical)},
          {"At small eccentricity and R_f below 0.8, e_e is negligible.",
           amplification_within(study, {0, 0.1}, {0, 0.799})},
          {"At R_f = 0.6 and e_r above 0.2, the response is very large.",
           amplification_within(study, {0.201}, {0.6, 0.6})},
          {"El Centro lies close to the envelope.", overlay_comparison(study)},
          {"Eq 20 is safe.", plain("chandler-hutchinson")},
          {"Eq 20 is safe when reduced by eq 32.", plain("chandler-hutchinson-reduced")},
          {"C_r does not pass 1.", largest_reduction_text(study) + "."},
          {"Dempsey and Tso's formula is safe below e_r = 0.1.",
           envelope_over(study, "dempsey-tso", {0, 0.099})},
          {"At e_r = 0.4 the envelope exceeds it by 40%.", envelope_over(study, "dempsey-tso", {0.39, 0.41})},
          {"Pekau and Rutenberg's, at R_f = 1, is a little low at moderate and large eccentricity.",
           envelope_over(study, "pekau-rutenberg", {0.11})},
          {"ATC 3-06 is severely unsafe.", code("atc3")},
          {"CEB is severely unsafe.", code("ceb-1987")},
          {"New Zealand's 1984 code is unsafe above e_s = 0.04.", code("new-zealand-1984")},
          {"The Canadian and Mexican codes are safe at small eccentricity, and close beyond it.",
           code("canada-1985")},
          {"The Eurocode draft, taken at R_f = 1, is too conservative.",
           code_at_equal_frequencies(study, "eurocode-1984", {0, 0.2})}}};
}

Table verdicts_table(const std::vector<JudgedProvision>& provisions,
                     const std::vector<std::size_t>& panel_of) {
  const auto worst = [](const Verdict& verdict) -> std::string {
    const double ratio = verdict.worst_displacement.displacement_ratio;
    return verdict.points == 0 ? "-" : std::isfinite(ratio) ? fmt::format("{:.3f}", ratio) : "unbounded";
  };
  Table table{
      .caption =
          "Each is judged within its own range of validity. The ratio is the largest of the edge's "
          "displacement over the provision's. With accidental eccentricity, each provision has its own "
          "and the demand is given 0.05 of the width.",
      .headings = {"Panel", "Name", "Provision", "Without accidental", "Ratio", "With accidental", "Ratio"}};
  for (std::size_t p = 0; p < provisions.size(); ++p) {
    const JudgedProvision& judged = provisions[p];
    table.rows.push_back({std::to_string(panel_of[p]), judged.provision.name,
                          provision_title(judged.provision), short_verdict(judged.plain), worst(judged.plain),
                          short_verdict(judged.with_accidental), worst(judged.with_accidental)});
  }
  return table;
}

}  // namespace eccentra
