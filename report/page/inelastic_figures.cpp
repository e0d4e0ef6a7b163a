#include "report/page/exhibit.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/page/plotting.hpp"
#include "report/tables/fit_tables.hpp"
#include "report/tables/verdict_tables.hpp"

namespace eccentra {
namespace {

std::string side_title(std::size_t side) {
  std::string words = side_words(side);
  words.front() = side % 2 == 0 ? 'F' : 'S';
  return words;
}

/// The worst ratio of each run of cases.
std::vector<double> case_reaches(const DuctilityVerdict& verdict, std::size_t run) {
  std::vector<double> reaches(verdict.cases.size() / run, -HUGE_VAL);
  for (std::size_t c = 0; c < verdict.cases.size(); ++c)
    reaches[c / run] = std::fmax(reaches[c / run], verdict.cases[c].worst_ratio());
  return reaches;
}

}  // namespace

Exhibit yielding_exhibit(const std::vector<YieldingComparison>& edges, double sigmas) {
  Figure figure{.columns = static_cast<int>(edges.size()), .panel_width = 5};
  for (const YieldingComparison& one : edges) {
    Panel& panel =
        figure.panels.emplace_back(Panel{side_title(static_cast<std::size_t>(one.edge)),
                                         plotting::eccentricity_axis(), plotting::effective_axis()});
    panel.y.from.reset();
    if (one.edge == Edge::flexible) panel.series.push_back(plotting::eq20_series(one.eccentricity.back()));
    if (one.elastic)
      panel.series.push_back(plotting::data_series("elastic", one.eccentricity, one.elastic->value, 7));
    std::vector<Series> curves;
    std::vector<double> reaches;
    for (std::size_t i = 0; i < one.yielding.size(); ++i) {
      curves.push_back(plotting::data_series(one.label(i), one.eccentricity, one.yielding[i].value, 0));
      reaches.push_back(plotting::reach_of(edges.front().yielding[i].value));
    }
    plotting::add_curves(panel, std::move(curves), reaches);
  }
  return {"yielding", "Effective eccentricity, elastic and yielding",
          fmt::format("The envelope over R_f, and any further axes, of the e_e that goes with each edge's {} "
                      "displacement. R is the strength reduction. A yielding edge is measured against the "
                      "symmetric building of the same strength. At the stiff edge, lower is more severe.{}",
                      statistic_text(Edge::flexible, sigmas),
                      plotting::omission_words(edges.empty() ? 0 : edges.front().yielding.size())),
          figure};
}

Exhibit ductility_exhibit(const DuctilityVerdict& verdict) {
  const std::vector<double>& eccentricity = verdict.basis.plane.eccentricity;
  Figure figure{.columns = 2, .panel_width = 5};
  const auto add_panel = [&](const std::string& title, const char* label, const auto& values) {
    Panel& panel = figure.panels.emplace_back(Panel{title, plotting::eccentricity_axis(), {.label = label}});
    panel.series.push_back(plotting::faint_series("symmetric", {0, eccentricity.back()}, {1, 1}));
    std::vector<Series> curves;
    for (std::size_t i = 0; i < verdict.curves.size(); ++i)
      curves.push_back(plotting::data_series(
          verdict.curves.size() > 1 ? verdict.basis.cases.text(i) : "largest over the frequency ratios",
          eccentricity, values(i), 0));
    plotting::add_curves(panel, std::move(curves), case_reaches(verdict, 1));
  };
  for (std::size_t side = 0; side < verdict.sides; ++side)
    add_panel(side_title(side), "Ductility / symmetric building's",
              [&](std::size_t i) { return verdict.curves[i].demand[side]; });
  if (verdict.provision)
    add_panel("Cost", "Strength / symmetric building's",
              [&](std::size_t i) { return verdict.curves[i].strength; });
  return {"ductility", "Ductility against the symmetric building",
          fmt::format("The largest {} over R_f of the outermost element's ductility over that of the "
                      "symmetric building.{}",
                      statistic_text(Edge::flexible, verdict.basis.sigmas),
                      plotting::omission_words(verdict.curves.size())),
          figure};
}

Exhibit storey_ductility_exhibit(const DuctilityVerdict& verdict) {
  const auto& cases = verdict.basis.cases;
  const Axis& storeys = cases.grid.axes.back();
  const std::size_t structures = cases.size() / cases.storeys();
  Figure figure{.columns = 2, .panel_width = 5};
  for (std::size_t side = 0; side < verdict.sides; ++side) {
    Panel& panel = figure.panels.emplace_back(
        Panel{side_title(side),
              {.label = "Ductility / symmetric building's"},
              plotting::place_axis(storeys),
              {plotting::faint_series("symmetric", {1, 1}, {0, storeys.values.back()})}});
    std::vector<Series> curves;
    for (std::size_t s = 0; s < structures; ++s) {
      std::vector<double> profile;
      for (const DuctilityFindings& storey :
           std::span(verdict.cases).subspan(s * cases.storeys(), cases.storeys()))
        profile.push_back(storey.worst[side].demand);
      curves.push_back(plotting::data_series(
          structures > 1 ? cases.text(s * cases.storeys(), false) : "largest over the plans", profile,
          storeys.values, 0));
    }
    plotting::add_curves(panel, std::move(curves), case_reaches(verdict, cases.storeys()));
  }
  return {
      "ductility-storeys", "Ductility, storey by storey",
      fmt::format("The largest {} over e_r and R_f of the same ratio in each storey.{}",
                  statistic_text(Edge::flexible, verdict.basis.sigmas), plotting::omission_words(structures)),
      figure};
}

}  // namespace eccentra
