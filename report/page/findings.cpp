#include "report/page/findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/page/plotting.hpp"
#include "report/tables/fit_tables.hpp"
#include "report/tables/verdict_tables.hpp"

namespace eccentra {
namespace {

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
      "The critical R_f is " + critical_ratio_text(study),
      fmt::format("By the paper's recipe, {}.", largest_reduction_text(study))};
  if (study.bands.size() > 1) findings.push_back(band_finding(study));
  findings.push_back(study.stiff ? stiff_finding(*study.stiff)
                                 : "The stiff edge is not shown, since its peaks were not stored.");
  findings.push_back(provisions_finding(study));
  if (const std::string precision = precision_text(fit); !precision.empty()) findings.push_back(precision);
  findings.insert(findings.end(), fit.cautions.begin(), fit.cautions.end());
  return findings;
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
