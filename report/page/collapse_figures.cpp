#include "report/page/collapse_figures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "records/text/strings.hpp"
#include "report/page/plotting.hpp"

namespace eccentra {
namespace {

constexpr std::size_t featured_building_count = 4;
constexpr std::size_t most_ratio_maps = 12;
constexpr std::size_t most_collapse_cases_named = 6;
constexpr const char* collapse_ratio_label = "Collapse ratio";
constexpr const char* reduction_label = "Strength reduction R";

/// NaN where censoring leaves only a bound.
double drawn_ratio(const BuildingFragility& building) {
  const Interval ratio = building.firm_ratio();
  return ratio.from == ratio.to ? ratio.from : NAN;
}

std::string undrawn_words(std::size_t count, const char* reason) {
  return count == 0 ? "" : fmt::format(" Not drawn, since {}: {} of the buildings.", reason, count);
}

std::string censored_words(const CollapseStudy& study) {
  const auto count =
      std::ranges::count_if(study.fragilities, [](const auto& one) { return std::isnan(drawn_ratio(one)); });
  return undrawn_words(static_cast<std::size_t>(count), "censoring leaves only a bound on the ratio");
}

/// The buildings sorted into cases, which are the values of the axes other than e_r and R_f.
struct CollapseCases {
  Cases cases;
  Plane plane;
  std::vector<std::vector<std::size_t>> members;  ///< Each case's buildings.
};

CollapseCases collapse_cases(const CollapseStudy& study) {
  const std::size_t row = find_axis(study.buildings, "eccentricity");
  const std::size_t column = find_axis(study.buildings, "frequency_ratio");
  CollapseCases found{.plane = {study.buildings.axes[row].values, study.buildings.axes[column].values}};
  for (std::size_t a = 0; a < study.buildings.axes.size(); ++a)
    if (a != row && a != column) found.cases.grid.axes.push_back(study.buildings.axes[a]);
  std::map<std::vector<double>, std::vector<std::size_t>> members;
  for (std::size_t b = 0; b < study.fragilities.size(); ++b) {
    std::vector<double> key = study.fragilities[b].point;
    key[row] = key[column] = 0;
    members[key].push_back(b);
  }
  for (auto& [key, buildings] : members) found.members.push_back(std::move(buildings));
  return found;
}

/// The lowest ratio of some buildings in each cell of the plane.
PlaneMap lowest_ratios(const CollapseStudy& study, const Plane& plane,
                       const std::vector<std::size_t>& buildings) {
  const auto position = [](const std::vector<double>& values, double value) {
    return static_cast<std::size_t>(std::ranges::lower_bound(values, value) - values.begin());
  };
  PlaneMap map{plane, std::vector<double>(plane.cells(), HUGE_VAL)};
  for (const std::size_t b : buildings) {
    const BuildingFragility& building = study.fragilities[b];
    double& lowest = map.values[position(plane.eccentricity, building.eccentricity) * plane.columns() +
                                position(plane.frequency_ratio, building.frequency_ratio)];
    if (const double ratio = drawn_ratio(building); std::isnan(ratio) || ratio < lowest) lowest = ratio;
  }
  return map;
}

/// The map, with a mark on each cell whose ratio is under 1.
Panel ratio_panel(const std::string& title, const PlaneMap& map, const FigureAxis& scale) {
  std::vector<std::string> parts;
  for (const std::string_view part : split_words(title, ",")) parts.emplace_back(trimmed(part));
  Panel panel = plotting::map_panel(listing("", parts, plotting::paired_panel_width), map, scale);
  Series& under =
      panel.series.emplace_back(Series{.label = "ratio under 1", .mark = Mark::points, .style = 1});
  for (std::size_t cell = 0; cell < map.values.size(); ++cell) {
    if (judge_at_least({map.values[cell], map.values[cell]}, 1) != Judgement::not_met) continue;
    under.add(map.plane.eccentricity_at(cell), map.plane.frequency_ratio_at(cell));
  }
  return panel;
}

std::vector<std::size_t> all_buildings(const CollapseStudy& study) {
  std::vector<std::size_t> all(study.fragilities.size());
  std::iota(all.begin(), all.end(), 0);
  return all;
}

/// A few, evenly spread in order of their ratio.
std::vector<std::size_t> featured_buildings(const CollapseStudy& study) {
  std::vector<std::size_t> order = all_buildings(study);
  std::ranges::stable_sort(order, {}, [&](std::size_t b) { return study.fragilities[b].firm_ratio().to; });
  if (order.size() <= featured_building_count) return order;
  std::vector<std::size_t> featured(featured_building_count);
  for (std::size_t i = 0; i < featured.size(); ++i)
    featured[i] = order[i * (order.size() - 1) / (featured.size() - 1)];
  return featured;
}

/// Names e_r, R_f, and every other axis that has several values.
Label featured_title(const CollapseStudy& study, std::size_t building, std::size_t panel) {
  const BuildingFragility& one = study.fragilities[building];
  std::vector<std::string> parts{fmt::format("e_r = {:g}", one.eccentricity),
                                 fmt::format("R_f = {:g}", one.frequency_ratio)};
  for (std::size_t a = 0; a < one.point.size(); ++a) {
    std::string name = study.buildings.axes[a].quantity.name;
    if (study.buildings.axes[a].values.size() == 1 || name == "eccentricity" || name == "frequency_ratio")
      continue;
    std::ranges::replace(name, '_', ' ');
    parts.push_back(fmt::format("{} {:g}", name, one.point[a]));
  }
  Label title = listing(fmt::format("({})", panel + 1), parts, plotting::paired_panel_width);
  title.markup = true;
  return title;
}

std::string featured_words(const CollapseStudy& study) {
  return study.fragilities.size() == 1
             ? ""
             : " The buildings run from the lowest ratio of collapse intensities to the highest.";
}

/// @param drifts  [level][motion]
Panel intensity_panel(const Label& title, const std::vector<std::vector<double>>& drifts,
                      const std::vector<double>& standing,
                      const std::vector<CollapseIntensity>& intensities) {
  Panel panel{title, {.label = "Edge drift / yield drift", .from = 0}, {.label = reduction_label, .from = 0}};
  // By Outcome.
  std::array ends{Series{.label = "still standing", .mark = Mark::points, .style = 2},
                  Series{.label = "last to stand before collapse", .mark = Mark::points, .style = 0},
                  Series{.label = "last to converge", .mark = Mark::points, .style = 3}};
  for (std::size_t m = 0; m < std::min(intensities.size(), plotting::most_curves); ++m) {
    Series curve = plotting::faint_series(fmt::format("motion {}", m + 1), {0}, {0});
    for (std::size_t k = 0; k < drifts.size(); ++k)
      curve.add(drifts[k][m], standing[m] * static_cast<double>(k + 1) / static_cast<double>(drifts.size()));
    Series& end = ends.at(static_cast<std::size_t>(intensities[m].outcome));
    end.add(curve.x.back(), curve.y.back());
    panel.series.push_back(std::move(curve));
  }
  for (Series& end : ends)
    if (!end.x.empty()) panel.series.push_back(std::move(end));
  return panel;
}

}  // namespace

Panel fragility_panel(const Label& title, const Label& intensity) {
  return {
      title, {.label = intensity, .from = 0}, {.label = "Probability of collapse", .from = 0, .to = 1.02}};
}

void add_fragility(Panel& panel, const std::string& name, std::span<const CollapseIntensity> intensities,
                   const Fragility& fragility, const RecordDraws& draws, int style) {
  const double highest = std::ranges::max(intensities, {}, &CollapseIntensity::value).value;
  const double reach = std::max(panel.x.to.value_or(0), highest > 0 ? 1.1 * highest : 1);
  panel.x.to = reach;
  Series counted{.label = name + ", counted", .mark = Mark::points, .style = style};
  for (const CollapsedShare& step : collapsed_shares(intensities, draws))
    counted.add(step.intensity, step.share);
  if (counted.x.empty()) counted = {name + ", no collapse", {0, highest}, {0, 0}, Mark::bold_line, style};
  panel.series.push_back(std::move(counted));
  if (fragility.fit)
    panel.series.push_back(plotting::curve_series(name + ", fitted", 0, reach, *fragility.fit, style));
}

Exhibit collapse_ratio_exhibit(const CollapseStudy& study) {
  const auto [cases, plane, members] = collapse_cases(study);
  FigureAxis scale{.label = collapse_ratio_label, .from = 0.95, .to = 1};
  for (const BuildingFragility& building : study.fragilities) {
    scale.from = std::fmin(*scale.from, drawn_ratio(building));
    scale.to = std::fmax(*scale.to, drawn_ratio(building));
  }
  scale.marked = 1;
  const bool apart = members.size() <= most_ratio_maps;
  std::vector<Panel> panels;
  for (std::size_t c = 0; apart && c < members.size(); ++c)
    panels.push_back(ratio_panel(cases.text(c), lowest_ratios(study, plane, members[c]), scale));
  if (!apart) panels.push_back(ratio_panel("", lowest_ratios(study, plane, all_buildings(study)), scale));
  return {"capacity", "Collapse intensity, over the symmetric building's",
          fmt::format(
              "The ratio of the two median collapse intensities{}. A square marks each ratio under 1, "
              "where torsion costs collapse intensity.{}",
              apart ? "" : fmt::format(", at its lowest over the {} cases of the other axes", members.size()),
              censored_words(study)),
          plotting::panel_grid(std::move(panels))};
}

Exhibit irregularity_exhibit(const CollapseStudy& study) {
  const auto [cases, plane, members] = collapse_cases(study);
  const bool named = members.size() > 1 && members.size() <= most_collapse_cases_named;
  std::vector<Series> points(named ? members.size() : 1);
  std::size_t unbounded = 0;
  Interval ratios{0.95, 1.05};
  double furthest = 1.65;
  for (std::size_t c = 0; c < members.size(); ++c) {
    Series& series = points[named ? c : 0];
    series.label = named ? cases.text(c) : "a building";
    series.mark = Mark::points;
    series.style = named ? static_cast<int>(c) : 0;
    for (const std::size_t b : members[c]) {
      const double irregularity = study.fragilities[b].archetype.irregularity_ratio;
      const double ratio = drawn_ratio(study.fragilities[b]);
      unbounded += std::isinf(irregularity) ? 1 : 0;
      if (!std::isfinite(irregularity + ratio)) continue;
      series.add(irregularity, ratio);
      ratios = {std::min(ratios.from, ratio - 0.03), std::max(ratios.to, ratio + 0.03)};
      furthest = std::max(furthest, 1.03 * irregularity);
    }
  }
  Panel panel{"",
              {.label = "Torsional irregularity ratio TIR", .from = 1, .to = furthest},
              {.label = collapse_ratio_label, .from = ratios.from, .to = ratios.to}};
  panel.series.push_back(plotting::faint_series("symmetric", {1, furthest}, {1, 1}));
  for (const double tier : {1.2, 1.4, 1.6})
    panel.series.push_back(
        plotting::faint_series(fmt::format("TIR {:g}", tier), {tier, tier}, {ratios.from, ratios.to}));
  for (Series& series : points)
    if (!series.x.empty()) panel.series.push_back(std::move(series));
  return {"irregularity",
          "Collapse intensity against the torsional irregularity ratio",
          "Each point is a building. The upright lines are ASCE 7-22's tiers of 1.2, 1.4 and 1.6." +
              censored_words(study) + undrawn_words(unbounded, "TIR is unbounded"),
          {.panels = {panel}}};
}

Exhibit fragility_exhibit(const CollapseReader& reader, const CollapseStudy& study) {
  std::vector<Panel> panels;
  for (const std::size_t b : featured_buildings(study)) {
    Panel panel = fragility_panel(featured_title(study, b, panels.size()), reduction_label);
    const BuildingFragility& building = study.fragilities[b];
    add_fragility(panel, "symmetric", reader.intensities(study.measures.symmetric, b, 1)[0],
                  building.symmetric, study.draws, 1);
    add_fragility(panel, "building", reader.intensities(study.measures.own, b, 1)[0], building.own,
                  study.draws, 0);
    panels.push_back(std::move(panel));
  }
  return {
      "fragility", "Fragilities",
      "The points are the share of the motions that have collapsed the building, allowing for those that are "
      "censored. The curves are the lognormal fits." +
          featured_words(study),
      plotting::panel_grid(std::move(panels))};
}

std::optional<Exhibit> intensity_exhibit(const CollapseReader& reader, const CollapseStudy& study) {
  const CollapseMeasures& measures = study.measures;
  const auto stored = [&](const std::string& name) { return has_variable(reader.results().header(), name); };
  if (measures.curve.empty() || !stored(measures.standing) || !std::ranges::all_of(measures.curve, stored))
    return std::nullopt;
  std::vector<Panel> panels;
  for (const std::size_t b : featured_buildings(study)) {
    std::vector<std::vector<double>> drifts(measures.curve.size());
    std::ranges::transform(measures.curve, drifts.begin(),
                           [&](const std::string& level) { return reader.values(level, b, 1)[0]; });
    panels.push_back(intensity_panel(featured_title(study, b, panels.size()), drifts,
                                     reader.values(measures.standing, b, 1)[0],
                                     reader.intensities(measures.own, b, 1)[0]));
  }
  return Exhibit{
      "intensity", "Curves of intensity",
      "Each curve is one motion, scaled up until the building collapses. The drift is the largest of any "
      "edge, over that at which the symmetric building yields." +
          featured_words(study) + plotting::omission_words(reader.motions()),
      plotting::panel_grid(std::move(panels))};
}

}  // namespace eccentra
