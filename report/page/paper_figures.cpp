#include <fmt/format.h>

#include <algorithm>

#include "report/page/exhibit.hpp"
#include "report/page/plotting.hpp"

namespace eccentra {
namespace {

using plotting::Cut;

const Formula& primary_of(const Study& study, const char* name) {
  return plotting::built_in(study, name).provision.primary.value();
}

/// A formula from e_r = 0 to the study's largest.
Series eccentricity_curve(const Study& study, Label label, const std::function<double(double)>& curve,
                          int style) {
  return plotting::curve_series(std::move(label), 0, study.fit.basis.plane.eccentricity.back(), curve, style);
}

Series provision_curve(const Study& study, Label label, const char* name, double frequency_ratio, int style) {
  const auto curve = [&](double e) { return primary_of(study, name)({e, frequency_ratio}); };
  return eccentricity_curve(study, std::move(label), curve, style);
}

Series envelope_series(const Study& study) {
  return plotting::data_series("envelope of " + plotting::demand_words(study),
                               study.fit.basis.plane.eccentricity, study.fit.envelope.value, 0);
}

Series eq20_series(const Study& study) {
  return plotting::eq20_series(study.fit.basis.plane.eccentricity.back());
}

std::string overlay_words(const Study& study) {
  return study.overlay
             ? fmt::format(" The curve of {} is that record's mean over the periods.", study.overlay->name)
             : "";
}

Figure statistics_figure(const Study& study, bool along_frequency_ratio,
                         const std::vector<std::size_t>& positions) {
  std::vector<Panel> panels;
  for (const std::size_t position : positions) {
    const Cut cut{along_frequency_ratio, position};
    Panel& panel =
        panels.emplace_back(plotting::statistics_panel(study.fit.summary, study.fit.basis.sigmas, cut));
    if (study.overlay)
      panel.series.push_back(plotting::overlay_series(
          *study.overlay, panel.series.front().x,
          cut.of(study.fit.basis.plane, [&](std::size_t cell) { return study.overlay->mean[cell]; })));
  }
  return plotting::panel_grid(std::move(panels));
}

Exhibit figure_3(const Study& study) {
  return {"fig3-frequency-ratio", "Fig. 3: effective eccentricity against the frequency ratio",
          "The flexible edge, at several static eccentricities." + overlay_words(study),
          statistics_figure(study, true, featured_rows(study.fit.basis.plane))};
}

Exhibit figure_4(const Study& study) {
  const Plane& plane = study.fit.basis.plane;
  const Formula& pekau = primary_of(study, "pekau-rutenberg");
  const double from = plane.frequency_ratio.front();
  const double to = plane.frequency_ratio.back();
  std::vector<Panel> panels;
  for (const std::size_t row : featured_rows(plane)) {
    const double e = plane.eccentricity[row];
    const auto at_own_ratio = [&](double ratio) { return pekau({e, ratio}); };
    const auto at_fixed_ratio = [&](double) { return pekau({e, 1.2}); };
    panels.emplace_back(plotting::cut_panel(plane, {true, row})).series = {
        plotting::demand_series(study.fit.summary, study.fit.basis.sigmas, {true, row}),
        plotting::curve_series("Pekau and Rutenberg, eq 17", from, to, at_own_ratio, 1),
        plotting::curve_series(typeset("eq 17 at R_f = 1.2"), from, to, at_fixed_ratio, 2)};
  }
  return {"fig4-pekau-rutenberg", "Fig. 4: Pekau and Rutenberg's formula against the frequency ratio",
          "The formula is safe where it lies above the points.", plotting::panel_grid(std::move(panels))};
}

Exhibit figure_5(const Study& study) {
  return {"fig5-eccentricity", "Fig. 5: effective eccentricity against the static eccentricity",
          "The flexible edge, at several frequency ratios." + overlay_words(study),
          statistics_figure(
              study, false,
              nearest_positions(study.fit.basis.plane.frequency_ratio, {0.6, 0.8, 1.0, 1.2, 1.4, 1.7}))};
}

Exhibit figure_6(const Study& study) {
  const Plane& plane = study.fit.basis.plane;
  std::vector<Panel> panels;
  for (const std::size_t column : nearest_positions(plane.frequency_ratio, {0.6, 1.0, 1.4, 1.7}))
    panels.emplace_back(plotting::cut_panel(plane, {false, column})).series = {
        plotting::demand_series(study.fit.summary, study.fit.basis.sigmas, {false, column}),
        provision_curve(study, "Pekau and Rutenberg, eq 17", "pekau-rutenberg", plane.frequency_ratio[column],
                        1),
        provision_curve(study, typeset("eq 17 at R_f = 1"), "pekau-rutenberg", 1, 2)};
  return {"fig6-pekau-rutenberg", "Fig. 6: Pekau and Rutenberg's formula against the static eccentricity",
          "With and without its factor for the frequency ratio.", plotting::panel_grid(std::move(panels))};
}

Exhibit figure_7(const Study& study) {
  const Summary& summary = study.fit.summary;
  const std::vector<double>& e = summary.plane.eccentricity;
  const auto enveloped = [&](const std::vector<double>& cells) {
    return envelope_of(summary.plane, cells, Edge::flexible).value;
  };
  Panel envelopes{"(a) Envelopes", plotting::eccentricity_axis(), plotting::effective_axis()};
  envelopes.series = {{"envelope of the mean", e, enveloped(summary.mean), Mark::line, 5},
                      envelope_series(study),
                      {"envelope of the extreme", e, enveloped(summary.maximum), Mark::line, 2}};
  if (study.overlay)
    envelopes.series.push_back(plotting::overlay_series(*study.overlay, e, enveloped(study.overlay->mean)));
  Panel proposals{"(b) Proposals", plotting::eccentricity_axis(), plotting::effective_axis()};
  proposals.series = {
      envelope_series(study), eq20_series(study),
      provision_curve(study, "Dempsey and Tso, eq 19", "dempsey-tso", 1, 4),
      provision_curve(study, typeset("Pekau and Rutenberg, R_f = 1"), "pekau-rutenberg", 1, 6)};
  return {"fig7-envelopes",
          "Fig. 7: envelopes over the frequency ratio, and three proposals",
          "Each point is the largest over R_f." + overlay_words(study),
          {{envelopes, proposals}, 2, 4.8, 4.0}};
}

Exhibit figure_8(const Study& study) {
  const Plane& plane = study.fit.basis.plane;
  Series demand = envelope_series(study);
  const double added = added_accidental(study.fit.basis);
  demand.label = added > 0                            ? fmt::format("envelope + {:g}", added)
                 : mass_shifts(study.fit.basis.cases) ? "envelope, with the mass shifted"
                                                      : "envelope, with accidental torsion";
  for (double& x : demand.x) x /= radii_in_width;
  for (double& y : demand.y) y = y / radii_in_width + added;
  Panel panel{.x = {.label = typeset("Static eccentricity e_s = e/s"), .from = 0},
              .y = {.label = typeset("Design eccentricity e_b/s"), .from = 0},
              .series = {demand}};
  const std::vector<std::pair<const char*, const char*>> codes{{"chandler-hutchinson", "the paper's eq 31"},
                                                               {"atc3", "ATC 3-06"},
                                                               {"ceb-1987", "CEB"},
                                                               {"canada-1985", "Canada and Mexico"},
                                                               {"new-zealand-1976", "New Zealand 1976"},
                                                               {"new-zealand-1984", "New Zealand 1984"},
                                                               {"eurocode-1984", "Eurocode 8 draft"}};
  for (const auto& code : codes) {
    const Provision& provision = plotting::built_in(study, code.first).provision;
    const auto in_widths = [&](double e) {
      return design_eccentricity(provision, Edge::flexible, {e * radii_in_width, 1}, true) / radii_in_width;
    };
    panel.series.push_back(plotting::curve_series(code.second, 0, plane.eccentricity.back() / radii_in_width,
                                                  in_widths, static_cast<int>(panel.series.size())));
  }
  return {
      "fig8-codes",
      "Fig. 8: the design eccentricity of the paper's codes",
      fmt::format(
          "Lengths are in plan widths. Each code includes its own accidental eccentricity, and the envelope "
          "{}. The Eurocode draft is for a square plan with R_f = 1, and is meant for e_s up to 0.1.",
          added > 0 ? fmt::format("is given {:g}", added) : "has that of the shifted masses"),
      {.panels = {panel}, .panel_height = 4.8}};
}

Panel reduction_panel(const Study& study, const Reduction& reduction, const std::string& title) {
  const Summary& summary = study.fit.summary;
  const std::vector<double>& ratios = summary.plane.frequency_ratio;
  Panel panel{
      title, plotting::frequency_ratio_axis(summary.plane), {.label = typeset("Reduction coefficient C_r")}};
  const std::size_t stride = (summary.plane.rows() + 24) / 25;
  for (std::size_t row = 0; row < summary.plane.rows(); row += stride)
    panel.series.push_back(plotting::faint_series(
        typeset(fmt::format("e_r = {:g}", summary.plane.eccentricity[row])), ratios,
        Cut{true, row}.of(summary.plane, [&](std::size_t cell) { return reduction.at(summary, cell); })));
  panel.series.push_back(plotting::data_series(typeset("largest over e_r"), ratios, reduction.largest, 0));
  panel.series.push_back(
      plotting::curve_series("three lines", ratios.front(), ratios.back(), reduction.lines, 3));
  panel.series.push_back(
      plotting::curve_series("the paper's eq 32", ratios.front(), ratios.back(), published_reduction, 1));
  panel.series.back().mark = Mark::bold_line;
  return panel;
}

Exhibit figure_9(const Study& study) {
  std::vector<Panel> panels{
      reduction_panel(study, study.fit.published_reduction.value(), "(a) mean + 2σ over eq 30")};
  if (study.fit.fitted_reduction)
    panels.push_back(reduction_panel(study, *study.fit.fitted_reduction,
                                     "(b) " + plotting::demand_words(study) + " over the safe quadratic"));
  return {"fig9-reduction",
          "Fig. 9: the reduction coefficient",
          fmt::format("(a) follows the paper's recipe{}. Each grey line is one static eccentricity. Values "
                      "above 1 mean that the curve is exceeded.",
                      study.fit.fitted_reduction
                          ? "; (b) holds the envelope's own statistic against the curve fitted here"
                          : ""),
          {std::move(panels), 2, 4.8, 4.0}};
}

}  // namespace

Exhibit envelope_exhibit(const Study& study) {
  const Fit& fit = study.fit;
  const Basis& basis = fit.basis;
  Panel panel{fmt::format("Flexible edge: {} {}, {:g}% damping, periods {:g} to {:g} s", basis.records,
                          basis.synthetic_records == 0               ? "records"
                          : basis.synthetic_records == basis.records ? "synthetic records"
                                                                     : "records, some synthetic",
                          100 * basis.damping, basis.periods.front(), basis.periods.back()),
              plotting::eccentricity_axis(), plotting::effective_axis()};
  if (fit.uncertainty)
    panel.series.push_back(
        plotting::interval_band(fmt::format("{:g}% bootstrap interval", 100 * fit.settings.confidence),
                                basis.plane.eccentricity, fit.uncertainty->envelope, 0));
  panel.series.push_back(envelope_series(study));
  if (has_curves(fit)) {
    panel.series.push_back(
        eccentricity_curve(study, "least-squares quadratic", fit.curves.quadratic.least_squares, 3));
    panel.series.push_back(eccentricity_curve(study, "safe quadratic", fit.curves.quadratic.safe, 2));
  }
  panel.series.push_back(eq20_series(study));
  panel.series.push_back(eccentricity_curve(
      study, "static eccentricity", [](double e) { return e; }, 7));
  panel.series.back().mark = Mark::faint_line;
  return {"envelope",
          "The envelope of effective eccentricity",
          fmt::format("The largest {} over R_f at each static eccentricity{} Lengths are in radii; the plan "
                      "is two radii wide.",
                      plotting::demand_words(study),
                      has_curves(fit) ? ", with the curves fitted to it." : ". " + fit.cautions.front()),
          {.panels = {panel}, .panel_height = 4.6}};
}

std::vector<Exhibit> paper_exhibits(const Study& study) {
  std::vector exhibits{figure_3(study), figure_4(study), figure_5(study),
                       figure_6(study), figure_7(study), figure_8(study)};
  if (study.fit.published_reduction) exhibits.push_back(figure_9(study));
  return exhibits;
}

}  // namespace eccentra
