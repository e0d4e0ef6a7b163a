#include "report/page/exhibit.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/page/plotting.hpp"
#include "report/tables/fit_tables.hpp"

namespace eccentra {
namespace {

constexpr std::size_t most_yielding_curves_named = 6;

/// Adds `count` curves to a panel. Too many to tell apart are drawn grey.
template <class Name, class Values>
void add_yielding_curves(Panel& panel, const std::vector<double>& eccentricity, std::size_t count,
                         const Name& name, const Values& values) {
  for (std::size_t i = 0; i < std::min(count, plotting::most_curves); ++i) {
    Series& series = panel.series.emplace_back(
        plotting::data_series(name(i), eccentricity, values(i), static_cast<int>(i) + 2));
    if (count <= most_yielding_curves_named) continue;
    series.mark = Mark::faint_line;
    series.in_legend = false;
  }
}

std::string edge_title(Edge edge) { return edge == Edge::flexible ? "Flexible edge" : "Stiff edge"; }

}  // namespace

Exhibit yielding_exhibit(const std::vector<YieldingComparison>& edges, double sigmas) {
  Figure figure{.columns = static_cast<int>(edges.size()), .panel_width = 5};
  for (const YieldingComparison& one : edges) {
    Panel& panel = figure.panels.emplace_back(
        Panel{edge_title(one.edge), plotting::eccentricity_axis(), plotting::effective_axis()});
    panel.y.from.reset();
    if (one.edge == Edge::flexible) panel.series.push_back(plotting::eq20_series(one.eccentricity.back()));
    if (one.elastic)
      panel.series.push_back(plotting::data_series("elastic", one.eccentricity, one.elastic->value, 0));
    add_yielding_curves(
        panel, one.eccentricity, one.yielding.size(),
        [&](std::size_t i) { return fmt::format("R = {:g}", one.strength_reduction[i]); },
        [&](std::size_t i) { return one.yielding[i].value; });
  }
  return {"yielding", "Effective eccentricity, elastic and yielding",
          fmt::format("The envelope over R_f, and any further axes, of the e_e that goes with each edge's {} "
                      "displacement. R is the strength "
                      "reduction. A yielding edge is measured against the symmetric building of the same R. "
                      "At the stiff edge, lower is more severe.{}",
                      statistic_text(Edge::flexible, sigmas),
                      plotting::omission_words(edges.empty() ? 0 : edges.front().yielding.size())),
          figure};
}

Exhibit ductility_exhibit(const DuctilityVerdict& verdict) {
  const std::vector<double>& eccentricity = verdict.basis.plane.eccentricity;
  Figure figure{.columns = 2, .panel_width = 5};
  const auto add_panel = [&](const std::string& title, const char* label, const auto& values) {
    Panel& panel = figure.panels.emplace_back(Panel{title, plotting::eccentricity_axis(), {.label = label}});
    panel.series.push_back({.label = "symmetric",
                            .x = {0, eccentricity.back()},
                            .y = {1, 1},
                            .mark = Mark::faint_line,
                            .in_legend = false});
    add_yielding_curves(
        panel, eccentricity, verdict.curves.size(),
        [&](std::size_t i) {
          return verdict.curves.size() > 1 ? verdict.basis.cases.text(i)
                                           : "largest over the frequency ratios";
        },
        values);
  };
  for (const Edge edge : {Edge::flexible, Edge::stiff})
    add_panel(edge_title(edge), "Ductility / symmetric building's",
              [&](std::size_t i) { return verdict.curves[i].demand[static_cast<std::size_t>(edge)]; });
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
  for (const Edge edge : {Edge::flexible, Edge::stiff}) {
    Panel& panel = figure.panels.emplace_back(
        Panel{edge_title(edge),
              {.label = "Ductility / symmetric building's"},
              {.label = storeys.quantity.name == storey_axis ? "Storey" : "Level"}});
    panel.series.push_back({.label = "symmetric",
                            .x = {1, 1},
                            .y = {0, storeys.values.back()},
                            .mark = Mark::faint_line,
                            .in_legend = false});
    for (std::size_t s = 0; s < std::min(structures, plotting::most_curves); ++s) {
      std::vector<double> profile;
      for (const DuctilityFindings& storey :
           std::span(verdict.cases).subspan(s * cases.storeys(), cases.storeys()))
        profile.push_back(storey.worst[static_cast<std::size_t>(edge)].demand);
      const std::string name =
          structures > 1 ? cases.text(s * cases.storeys(), false) : "largest over the plans";
      Series& series = panel.series.emplace_back(
          plotting::data_series(name, profile, storeys.values, static_cast<int>(s) + 2));
      series.in_legend = structures <= most_yielding_curves_named;
    }
  }
  return {
      "ductility-storeys", "Ductility, storey by storey",
      fmt::format("The largest {} over e_r and R_f of the same ratio in each storey.{}",
                  statistic_text(Edge::flexible, verdict.basis.sigmas), plotting::omission_words(structures)),
      figure};
}

}  // namespace eccentra
