#include "report/page/findings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/page/plotting.hpp"
#include "report/tables/coverage_output.hpp"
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
  if (std::ranges::any_of(values, [](double value) { return std::isnan(value); }))
    return "At the stiff edge the lowest effective eccentricity is unknown, since too few buildings survive.";
  const auto row = static_cast<std::size_t>(std::ranges::min_element(values) - values.begin());
  const BuildingPoint building{stiff.plane.eccentricity[row], stiff.envelope.critical_frequency_ratio[row]};
  return fmt::format(
      "At the stiff edge the effective eccentricity is lowest, {:.3f}, at {}, where that edge moves "
      "{:.2f} times as far as without torsion.",
      values[row], building_text(building, false), stiff.envelope_ratio[row]);
}

std::string provisions_finding(const Study& study) {
  const auto safe = [&](CoveredVerdict JudgedProvision::*verdict) {
    return std::ranges::count_if(study.provisions,
                                 [&](const JudgedProvision& judged) { return (judged.*verdict).safe(); });
  };
  std::string text = fmt::format("Of {} provisions, {} are safe on the flexible edge within their own range",
                                 study.provisions.size(), safe(&JudgedProvision::plain));
  text += has_accidental_causes(study.fit.basis)
              ? ". " + plotting::accidental_words(study.fit.basis)
              : fmt::format(
                    " with accidental eccentricity left out, and {} when each has its own and the demand is "
                    "given {:g} of the width.",
                    safe(&JudgedProvision::with_accidental), published_accidental);
  if (const auto idle = std::ranges::count_if(study.provisions,
                                              [](const auto& judged) { return judged.plain.points == 0; });
      idle > 0)
    text += fmt::format(" {} have no eccentric building in their range, and are not judged.", idle);
  return text;
}

}  // namespace

std::vector<std::string> leading_findings(const Study& study) {
  const Fit& fit = study.fit;
  std::vector<std::string> findings;
  if (has_curves(fit))
    findings.push_back(fmt::format(
        "The envelope of {} fits {} by least squares, with e in radii. The tightest quadratic that is "
        "nowhere under it is {}.",
        plotting::demand_words(study), quadratic_text(fit.curves.quadratic.least_squares),
        quadratic_text(rounded_safe_quadratic(fit))));
  const CoveredVerdict& published = plotting::built_in(study, "chandler-hutchinson").plain;
  findings.push_back(fmt::format("The paper's eq 20, {}, is {}. {}", quadratic_text(published_curve),
                                 long_verdict(published), coverage_text(published.coverage)));
  if (const std::string critical = critical_ratio_text(study); !critical.empty())
    findings.push_back("The critical R_f is " + critical);
  findings.push_back(fmt::format("By the paper's recipe, {}.", largest_reduction_text(study)));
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
    return verdict.points == 0 || std::isnan(ratio) ? "-"
           : std::isfinite(ratio)                   ? fmt::format("{:.3f}", ratio)
                                                    : "unbounded";
  };
  const Basis& basis = provisions.front().plain.basis;
  const bool shifted = has_accidental_causes(basis);
  Table table{.caption =
                  "Each is judged within its own range of validity. The ratio is the largest of the edge's "
                  "displacement over the provision's. " +
                  (shifted ? plotting::accidental_words(basis)
                           : fmt::format("With accidental eccentricity, each provision has its own and the "
                                         "demand is given {:g} of the width.",
                                         published_accidental)),
              .headings = {"Panel", "Name", "Provision"}};
  if (!shifted) table.headings.insert(table.headings.end(), {"Without accidental", "Ratio"});
  table.headings.insert(table.headings.end(), {"With accidental", "Ratio", "Judged", "Out of range"});
  for (std::size_t p = 0; p < provisions.size(); ++p) {
    const JudgedProvision& judged = provisions[p];
    std::vector<std::string> row{std::to_string(panel_of[p]), judged.provision.name,
                                 provision_title(judged.provision)};
    if (!shifted) row.insert(row.end(), {short_verdict(judged.plain), worst(judged.plain)});
    const Tally& tally = judged.with_accidental.coverage.buildings;
    row.insert(row.end(), {short_verdict(judged.with_accidental), worst(judged.with_accidental),
                           fmt::format("{} of {}", tally.judged, tally.total()),
                           std::to_string(tally.count(Omission::out_of_range))});
    table.rows.push_back(std::move(row));
  }
  return table;
}

}  // namespace eccentra
