#include "report/indices/index_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "engine/buildings/modal_response.hpp"
#include "engine/indices/contours.hpp"

namespace eccentra {
namespace {

constexpr int contour_cells = 240;  // along each axis; even, so that j = 1 is a line of the grid
constexpr std::size_t most_points_drawn = 3000;

std::vector<double> evenly_along(const FigureAxis& axis) {
  std::vector<double> values(contour_cells + 1);
  for (int i = 0; i <= contour_cells; ++i)
    values[i] = std::lerp(*axis.from, *axis.to, 1.0 * i / contour_cells);
  return values;
}

Figure contour_figure(Panel panel, const std::vector<double>& levels,
                      const std::function<double(double, double)>& value) {
  Surface surface{evenly_along(panel.x), evenly_along(panel.y)};
  for (const double x : surface.x)
    for (const double y : surface.y) surface.values.push_back(value(x, y));
  for (const double level : levels) {
    Polylines lines = contour(surface, level);
    panel.series.push_back({fmt::format("{:g}", level), std::move(lines.x), std::move(lines.y), Mark::line,
                            static_cast<int>(panel.series.size())});
  }
  return {.panels = {panel}, .panel_width = 5.6, .panel_height = 4.8};
}

Figure over_storeys(const Label& title, const std::vector<double>& levels, double damping,
                    const std::function<double(const IndexPoint&)>& value) {
  Figure figure = contour_figure({title,
                                  {.label = "Eccentricity e", .from = 0, .to = 1},
                                  {.label = "Frequency ratio j", .from = 0, .to = 2}},
                                 levels, [&](double e, double j) {
                                   return j > e ? value({e, j, damping}) : NAN;
                                 });
  figure.panels[0].series.push_back({"j = e: unstable below", {0, 1}, {0, 1}, Mark::faint_line});
  return figure;
}

Figure over_indices(const Label& title, const std::vector<double>& levels,
                    const std::function<double(const Indices&)>& value) {
  return contour_figure({title,
                         {.label = "Torsion basic index Δ", .from = -4, .to = 4},
                         {.label = "Mode independent index Λ", .from = 0, .to = 5}},
                        levels, [&](double basic, double independence) {
                          return value({basic, independence});
                        });
}

Figure correlation_figure() {
  Panel panel{"Correlation ρ of the two modes",
              {.label = "Ratio of their frequencies χ", .from = 0.5, .to = 1.5},
              {.label = "ρ", .from = 0, .to = 1.02}};
  const std::vector<double> ratios = evenly_along(panel.x);
  for (const double damping : {0.02, 0.05, 0.1}) {
    Series exact{"under white noise", ratios, {}, Mark::faint_line};
    Series simple{fmt::format("eq 24, h = {:g}", damping),
                  ratios,
                  {},
                  Mark::line,
                  static_cast<int>(panel.series.size() / 2) + 1};
    for (const double ratio : ratios) {
      exact.y.push_back(modal_correlation(ModalRule::cqc, ratio, 1, damping));
      simple.y.push_back(indices_at({0, ratio, damping}).correlation());
    }
    panel.series.insert(panel.series.end(), {exact, simple});
  }
  return {.panels = {panel}, .panel_width = 5.6, .panel_height = 4.8};
}

Panel prediction_panel(const Prediction& prediction, std::size_t response) {
  const std::array titles{"Flexible edge", "Stiff edge", "Twist"};
  Series apart{.label = "Λ ≥ 2", .mark = Mark::points, .style = 7};
  Series close{.label = "Λ < 2", .mark = Mark::points, .style = 1};
  double largest = 0;
  // Evenly through the grid, but by no fixed stride, which could fall in step with an axis.
  const double stride = std::max(1.0, static_cast<double>(prediction.points.size()) / most_points_drawn);
  for (std::size_t drawn = 0; drawn < std::min(most_points_drawn, prediction.points.size()); ++drawn) {
    const PredictedPoint& point =
        prediction.points[static_cast<std::size_t>(stride * static_cast<double>(drawn))];
    Series& series = indices_at(point.point).independence < 2 ? close : apart;
    series.add(point.predicted[response], point.mean[response]);
    largest = std::max({largest, 1.05 * series.x.back(), 1.05 * series.y.back()});
  }
  return {fmt::format("{}, {:g}% damping", titles[response], 100 * prediction.damping),
          {.label = "Predicted by the indices", .from = 0, .to = largest},
          {.label = "Mean of the time histories", .from = 0, .to = largest},
          {apart, close, {"equal", {0, largest}, {0, largest}, Mark::line, 0}}};
}

}  // namespace

std::vector<NamedFigure> index_figures(double damping) {
  const std::vector twists{0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.65, 0.7};
  const std::string at = fmt::format(", h = {:g}", damping);
  const auto of_indices = [](auto part) {
    return [part](const IndexPoint& point) { return std::invoke(part, indices_at(point)); };
  };
  const auto edge = [](const char* title, double distance, const std::vector<double>& levels) {
    return over_indices(title, levels,
                        [distance](const Indices& indices) { return indices.displacement(distance); });
  };
  return {
      {"fig02-frequency-spread",
       over_storeys("Spread λ of the two frequencies", {0.05, 0.1, 0.2, 0.3, 0.4, 0.5, 0.7, 0.9}, damping,
                    frequency_spread)},
      {"fig03-correlation", correlation_figure()},
      {"fig04-twist-by-indices", over_indices("Peak twist over the spectral value", twists, &Indices::twist)},
      {"fig05-edge-of-slender-floor", edge("Stiff edge of a slender floor, α = √3", std::sqrt(3.0),
                                           {0.8, 0.9, 1.05, 1.1, 1.2, 1.3, 1.4, 1.5})},
      {"fig06-edge-of-square-floor", edge("Stiff edge of a square floor, α = √1.5", std::sqrt(1.5),
                                          {0.75, 0.8, 0.9, 1.05, 1.1, 1.2, 1.25, 1.3})},
      {"fig07-twist",
       over_storeys("Peak twist over the spectral value" + at, twists, damping, of_indices(&Indices::twist))},
      {"fig08-static-twist", over_storeys("Static twist over translation",
                                          {0.05, 0.1, 0.2, 0.3, 0.5, 1, 2, 5}, damping, static_twist)},
      {"fig09-uncorrelated-twist", over_storeys("Peak twist without correlation", twists, damping,
                                                of_indices(&Indices::uncorrelated_twist))},
      {"fig10-correlation-factor",
       over_storeys("Factor on the twist for correlation" + at, {0.5, 0.7, 0.9, 0.95, 0.98, 0.99, 0.995},
                    damping, of_indices(&Indices::correlation_factor))},
      {"fig11-basic-index", over_storeys("Torsion basic index Δ", {-5, -2, -1, -0.3, 0.3, 1, 2, 5}, damping,
                                         of_indices(&Indices::basic))},
      {"fig12-independence-index", over_storeys("Mode independent index Λ" + at, {0.5, 1, 2, 3, 5, 8, 12, 20},
                                                damping, of_indices(&Indices::independence))}};
}

Figure prediction_figure(const std::vector<Prediction>& predictions) {
  Figure figure{
      .columns = static_cast<int>(predictions.front().errors.size()), .panel_width = 4, .panel_height = 4};
  for (const Prediction& prediction : predictions)
    for (const PredictionError& error : prediction.errors)
      figure.panels.push_back(prediction_panel(prediction, error.response));
  return figure;
}

}  // namespace eccentra
