#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/page/exhibit.hpp"
#include "report/page/plotting.hpp"
#include "report/tables/fit_tables.hpp"

namespace eccentra {
namespace {

Exhibit stiff_edge_exhibit(const StiffEdgeStudy& stiff, double sigmas) {
  std::vector<Panel> panels;
  for (std::size_t row = 0; row < stiff.featured.plane.rows(); ++row)
    panels.push_back(plotting::statistics_panel(stiff.featured, sigmas, {true, row}));
  const std::vector<double>& e = stiff.plane.eccentricity;
  panels.push_back(
      {typeset("Envelope over R_f"),
       plotting::eccentricity_axis(),
       plotting::effective_axis(),
       {plotting::data_series(statistic_text(Edge::stiff, sigmas), e, stiff.envelope.value, 0)}});
  panels.push_back({"Where the envelope occurs",
                    plotting::eccentricity_axis(),
                    plotting::frequency_ratio_axis(stiff.plane),
                    {{.label = "critical frequency ratio",
                      .x = e,
                      .y = stiff.envelope.critical_frequency_ratio,
                      .mark = Mark::points,
                      .style = 0,
                      .in_legend = false}}});
  return {"stiff-edge", "The stiff edge",
          "Here a lower effective eccentricity is more severe, and a negative one means that the edge moves "
          "further than it would without torsion.",
          plotting::panel_grid(std::move(panels))};
}

Exhibit period_band_exhibit(const Study& study) {
  const std::vector<double>& e = study.fit.basis.plane.eccentricity;
  Panel panel{.x = plotting::eccentricity_axis(), .y = plotting::effective_axis()};
  panel.series.push_back(plotting::data_series("all periods", e, study.fit.envelope.value, 0));
  std::string gaps;
  for (const PeriodBand& band : study.bands) {
    panel.series.push_back(
        plotting::data_series(fmt::format("{:g} to {:g} s", band.periods.from, band.periods.to), e,
                              band.envelope.value, static_cast<int>(panel.series.size()) + 1));
    if (const auto missing =
            std::ranges::count_if(band.envelope.value, [](double value) { return std::isnan(value); }))
      gaps += fmt::format(
          " The curve for {:g} to {:g} s has a gap at {} of the {} eccentricities, where some building "
          "has fewer than two survivors.",
          band.periods.from, band.periods.to, missing, e.size());
  }
  panel.series.push_back(plotting::eq20_series(e.back()));
  return {"period-bands",
          "Envelopes by period band",
          fmt::format("The envelope of {}, from the periods of each band alone.{}",
                      plotting::demand_words(study), gaps),
          {.panels = {panel}}};
}

Exhibit demand_map_exhibit(const Study& study) {
  const Summary& summary = study.fit.summary;
  Panel panel = plotting::map_panel("", coarsened(summary.plane, summary.demands(study.fit.basis.sigmas)),
                                    plotting::effective_axis());
  panel.series = {plotting::data_series("critical frequency ratio", summary.plane.eccentricity,
                                        study.fit.envelope.critical_frequency_ratio, 1)};
  panel.series.back().mark = Mark::bold_line;
  return {
      "map",
      "Map of effective eccentricity",
      fmt::format(
          "The flexible edge's {}. On a grid finer than {} values, a cell shows the largest in its block.",
          plotting::demand_words(study), most_map_cells),
      {.panels = {panel}, .panel_height = 4.8}};
}

Exhibit spectra_exhibit(const Study& study) {
  const SuiteSpectra& spectra = study.spectra;
  const std::vector<double>& periods = study.fit.basis.periods;
  Panel panel{.x = {.label = "Period [s]"}, .y = {.label = "Pseudo-acceleration [g]", .from = 0}};
  for (const auto& [name, spectrum] : spectra.records)
    panel.series.push_back({.label = name,
                            .x = periods,
                            .y = spectrum,
                            .mark = periods.size() > 1 ? Mark::faint_line : Mark::faint_points,
                            .in_legend = false});
  std::vector<double> raised = spectra.mean;
  for (std::size_t p = 0; p < raised.size(); ++p) raised[p] += spectra.sigma[p];
  panel.series.push_back(plotting::data_series("mean", periods, spectra.mean, 1));
  panel.series.push_back(plotting::data_series("mean + 1σ", periods, raised, 0));
  if (study.overlay)
    panel.series.push_back(plotting::overlay_series(*study.overlay, periods, study.overlay->spectrum));
  return {
      "spectra",
      "The records' response spectra",
      fmt::format("At the campaign's own periods and {:g}% damping. Grey lines show {} of the {} records.",
                  100 * study.fit.basis.damping, spectra.records.size(), study.fit.basis.records),
      {.panels = {panel}}};
}

}  // namespace

std::vector<Exhibit> further_exhibits(const Study& study) {
  std::vector<Exhibit> exhibits{period_band_exhibit(study), demand_map_exhibit(study)};
  if (study.stiff) exhibits.push_back(stiff_edge_exhibit(*study.stiff, study.fit.basis.sigmas));
  exhibits.push_back(spectra_exhibit(study));
  return exhibits;
}

Series damping_envelope(const Study& study, int style) {
  return plotting::data_series(fmt::format("{:g}% damping", 100 * study.fit.basis.damping),
                               study.fit.basis.plane.eccentricity, study.fit.envelope.value, style);
}

Exhibit dampings_exhibit(std::vector<Series> envelopes, double sigmas) {
  const double largest = envelopes.front().x.back();
  Panel panel{"Flexible edge", plotting::eccentricity_axis(), plotting::effective_axis(),
              std::move(envelopes)};
  panel.series.push_back(plotting::eq20_series(largest));
  return {"envelope",
          "The envelope at each damping ratio",
          fmt::format("The largest {} over R_f. Each damping ratio has its own findings and figures below.",
                      statistic_text(Edge::flexible, sigmas)),
          {.panels = {panel}, .panel_height = 4.6}};
}

}  // namespace eccentra
