#include "report/page/plotting.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>
#include <stdexcept>

#include "report/figures/figure_script.hpp"
#include "report/tables/accidental_output.hpp"
#include "report/tables/fit_tables.hpp"
#include "support/readable.hpp"

namespace eccentra::plotting {

FigureAxis eccentricity_axis() { return {.label = typeset("Static eccentricity e_r = e/r"), .from = 0}; }
FigureAxis effective_axis() { return {.label = typeset("Effective eccentricity e_e/r")}; }

FigureAxis place_axis(const Axis& places) {
  const std::string& name = places.quantity.name;
  return {.label = static_cast<char>(std::toupper(name.front())) + name.substr(1)};
}

FigureAxis frequency_ratio_axis(const Plane& plane) {
  const std::vector<double>& ratios = plane.frequency_ratio;
  const double margin = std::max(0.01, 0.035 * (ratios.back() - ratios.front()));
  return {
      .label = typeset("Frequency ratio R_f"), .from = ratios.front() - margin, .to = ratios.back() + margin};
}

std::vector<double> Cut::of(const Plane& plane, const std::function<double(std::size_t)>& value) const {
  std::vector<double> values(along_frequency_ratio ? plane.columns() : plane.rows());
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] =
        value(along_frequency_ratio ? position * plane.columns() + i : i * plane.columns() + position);
  return values;
}

Panel cut_panel(const Plane& plane, const Cut& cut) {
  if (cut.along_frequency_ratio)
    return {typeset(fmt::format("e_r = {:.4g}", plane.eccentricity[cut.position])),
            frequency_ratio_axis(plane), effective_axis()};
  return {typeset(fmt::format("R_f = {:.4g}", plane.frequency_ratio[cut.position])), eccentricity_axis(),
          effective_axis()};
}

Panel map_panel(const Label& title, const PlaneMap& map, const FigureAxis& scale) {
  return {.title = title,
          .x = {.label = eccentricity_axis().label,
                .from = std::max(0.0, cell_edges(map.plane.eccentricity, 0)[0])},
          .y = {.label = frequency_ratio_axis(map.plane).label,
                .from = std::max(0.0, cell_edges(map.plane.frequency_ratio, 0)[0])},
          .map = ColourMap{scale, map.plane.eccentricity, map.plane.frequency_ratio, map.values}};
}

Series data_series(Label label, std::vector<double> x, std::vector<double> y, int style) {
  const Mark mark = x.size() <= 40 ? Mark::line_and_points : Mark::line;
  return {std::move(label), std::move(x), std::move(y), mark, style};
}

Series curve_series(Label label, double from, double to, const std::function<double(double)>& curve,
                    int style) {
  constexpr int pieces = 140;
  Series series{.label = std::move(label), .style = style};
  for (int i = 0; i <= pieces; ++i) {
    series.x.push_back(std::lerp(from, to, static_cast<double>(i) / pieces));
    series.y.push_back(curve(series.x.back()));
  }
  return series;
}

Series faint_series(Label label, std::vector<double> x, std::vector<double> y) {
  return {.label = std::move(label),
          .x = std::move(x),
          .y = std::move(y),
          .mark = Mark::faint_line,
          .in_legend = false};
}

Series interval_band(Label label, std::vector<double> x, const std::vector<Interval>& intervals, int style) {
  Series band{std::move(label), std::move(x), {}, Mark::band, style};
  for (const Interval& interval : intervals) {
    band.y.push_back(interval.from);
    band.upper.push_back(interval.to);
  }
  return band;
}

Series eq20_series(double largest) {
  Series series = curve_series("the paper's eq 20", 0, largest, published_curve, 1);
  series.mark = Mark::bold_line;
  return series;
}

Series demand_series(const Summary& summary, double sigmas, const Cut& cut) {
  const Plane& plane = summary.plane;
  return data_series(statistic_text(summary.edge, sigmas),
                     cut.along_frequency_ratio ? plane.frequency_ratio : plane.eccentricity,
                     cut.of(plane, [&](std::size_t cell) { return summary.demand(cell, sigmas); }), 0);
}

Panel statistics_panel(const Summary& summary, double sigmas, const Cut& cut) {
  const Plane& plane = summary.plane;
  const Series demand = demand_series(summary, sigmas, cut);
  const Mark mark = demand.x.size() > 1 ? Mark::line : Mark::points;
  Panel panel = cut_panel(plane, cut);
  panel.series = {
      {"mean", demand.x, cut.of(plane, [&](std::size_t cell) { return summary.mean[cell]; }), mark, 1},
      demand,
      {"extreme", demand.x, cut.of(plane, [&](std::size_t cell) { return summary.extreme()[cell]; }), mark,
       2}};
  return panel;
}

Series overlay_series(const Overlay& overlay, std::vector<double> x, std::vector<double> y) {
  const Mark mark = x.size() > 1 ? Mark::line : Mark::points;
  return {overlay.name, std::move(x), std::move(y), mark, 3};
}

Figure panel_grid(std::vector<Panel> panels) {
  if (panels.size() == 1) return {.panels = std::move(panels)};
  return {std::move(panels), 2, paired_panel_width, 3.4};
}

void add_curves(Panel& panel, std::vector<Series> curves, const std::vector<double>& reach) {
  constexpr std::array styles{0, 2, 3, 4, 5, 6};  // the paper's curve has 1
  std::vector<std::size_t> order(curves.size());
  std::iota(order.begin(), order.end(), 0);
  if (curves.size() > styles.size())
    std::ranges::stable_sort(order, std::greater(), [&](std::size_t c) { return reach[c]; });
  order.resize(std::min(order.size(), most_curves));
  for (std::size_t rank = styles.size(); rank < order.size(); ++rank) {
    Series& grey = panel.series.emplace_back(std::move(curves[order[rank]]));
    grey.mark = grey.x.size() > 1 ? Mark::faint_line : Mark::faint_points;
    grey.in_legend = false;
  }
  for (std::size_t rank = 0; rank < std::min(order.size(), styles.size()); ++rank)
    panel.series.emplace_back(std::move(curves[order[rank]])).style = styles[rank];
  if (order.size() <= styles.size()) return;
  Series key = panel.series[panel.series.size() - styles.size() - 1];
  key.label = readable_count(order.size() - styles.size(), "less severe case");
  key.in_legend = true;
  panel.series.push_back(std::move(key));
}

double reach_of(std::span<const double> values) {
  double reach = -HUGE_VAL;
  for (const double value : values) reach = std::isnan(value) ? reach : std::max(reach, value);
  return reach;
}

Panel cost_panel(const Label& cost, const Label& worst, const std::vector<CostPoint>& points, double limit) {
  constexpr std::size_t styles = 8;
  Panel panel{.x = {.label = cost}, .y = {.label = worst}};
  Interval span{HUGE_VAL, -HUGE_VAL};
  for (std::size_t p = 0; p < points.size(); ++p) {
    const auto& [label, x, y, interval] = points[p];
    span = {std::fmin(span.from, x), std::fmax(span.to, x)};
    const auto style = static_cast<int>(p % styles);
    if (interval)
      panel.series.push_back(
          {label + ", interval", {x, x}, {interval->from, interval->to}, Mark::line, style, {}, false});
    panel.series.push_back(
        {label, {x}, {std::isfinite(y) ? y : NAN}, Mark::points, style, {}, p < 2 * styles});
  }
  const double margin = std::max((span.to - span.from) / 12, 0.01);
  panel.series.push_back(faint_series("limit", {span.from - margin, span.to + margin}, {limit, limit}));
  return panel;
}

std::string accidental_words(const Basis& basis) {
  if (!has_accidental_causes(basis)) return "Accidental eccentricity is left out of both sides.";
  return "The analyses " + causes_text(basis) +
         ", so each provision keeps its own accidental eccentricity, and the demand is given no more.";
}

std::string omission_words(std::size_t count) {
  return count > most_curves ? fmt::format(" Only {} of the {} curves are drawn.", most_curves, count) : "";
}

std::string demand_words(const Study& study) {
  return statistic_text(Edge::flexible, study.fit.basis.sigmas);
}

const JudgedProvision& built_in(const Study& study, const std::string& name) {
  for (const JudgedProvision& judged : study.provisions)
    if (judged.provision.name == name) return judged;
  throw std::logic_error("the study lacks the provision " + name);
}

}  // namespace eccentra::plotting
