#include "report/page/exhibit.hpp"

#include <algorithm>

#include "report/page/plotting.hpp"

namespace eccentra {

Exhibit groups_exhibit(const std::vector<GroupFit>& groups) {
  constexpr std::size_t most_bands = 4;
  const Basis& basis = groups.front().fit.basis;
  const std::vector<double>& eccentricity = basis.plane.eccentricity;
  Panel panel{"Flexible edge", plotting::eccentricity_axis(), plotting::effective_axis()};
  std::vector<Series> curves;
  for (std::size_t g = 0; g < std::min(groups.size(), plotting::most_curves); ++g) {
    const Fit& fit = groups[g].fit;
    const int style = static_cast<int>(g == 0 ? 0 : g + 1);  // the paper's curve has 1
    curves.push_back(plotting::data_series(groups[g].name, eccentricity, fit.envelope.value, style));
    if (!fit.uncertainty || groups.size() > most_bands) continue;
    panel.series.push_back(plotting::interval_band(groups[g].name + ": interval", eccentricity,
                                                   fit.uncertainty->envelope, style));
    panel.series.back().in_legend = false;
  }
  panel.series.insert(panel.series.end(), curves.begin(), curves.end());
  panel.series.push_back(plotting::eq20_series(eccentricity.back()));
  return {"groups",
          "The envelope of each group",
          "The largest " + statistic_text(Edge::flexible, basis.sigmas) +
              " over R_f, under each group's records alone." +
              (groups.size() <= most_bands ? " The bands are the intervals."
                                           : plotting::omission_words(groups.size())),
          {.panels = {panel}, .panel_height = 4.6}};
}

}  // namespace eccentra
