#include <fmt/format.h>

#include "report/page/exhibit.hpp"
#include "report/page/plotting.hpp"
#include "report/tables/side_by_side_output.hpp"

namespace eccentra {

Exhibit accidental_exhibit(const AccidentalFit& fit) {
  const std::vector<double>& ratios = fit.frequency_ratio;
  Panel panel{.x = plotting::frequency_ratio_axis({{0}, ratios}),
              .y = {.label = "Accidental eccentricity / width"}};
  std::vector<Series> curves;
  std::vector<double> reaches;
  for (const CauseCover& cover : fit.covers) {
    curves.push_back(plotting::data_series(cover.causes, ratios, cover.eccentricity, 0));
    reaches.push_back(plotting::reach_of(cover.eccentricity));
  }
  plotting::add_curves(panel, std::move(curves), reaches);
  panel.series.push_back({"the codes' 5%",
                          {panel.x.from.value_or(ratios.front()), panel.x.to.value_or(ratios.back())},
                          {published_accidental, published_accidental},
                          Mark::faint_line});
  return {
      "accidental",
      "Accidental eccentricity that covers each cause",
      fmt::format("The shift of the static shear that moves the worse edge of a building with e_r = 0 as far "
                  "as its {} displacement.{}",
                  statistic_text(Edge::flexible, fit.sigmas), plotting::omission_words(fit.covers.size())),
      {{panel}}};
}

Exhibit designs_exhibit(const DesignComparison& comparison) {
  Figure figure{.columns = static_cast<int>(comparison.measures.size())};
  if (figure.columns > 1) figure.panel_width = plotting::paired_panel_width;
  for (std::size_t m = 0; m < comparison.measures.size(); ++m) {
    std::vector<plotting::CostPoint> points;
    for (const ComparedDesign& one : comparison.designs)
      points.push_back({fmt::format("{}: {}", one.number, design_words(one.design)), one.strength,
                        one.values[m].value, one.values[m].interval});
    figure.panels.push_back(
        plotting::cost_panel("Mean strength / symmetric building's",
                             measure_words(comparison.measures[m]) + " / symmetric building's", points, 1));
  }
  return {"designs", "Strength, and what it buys",
          "Each point is one design's worst building, with its interval. The records move all the designs "
          "together, so the table's intervals of the changes are narrower.",
          figure};
}

}  // namespace eccentra
