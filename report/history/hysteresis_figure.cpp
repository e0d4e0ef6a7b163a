#include "report/history/history_output.hpp"

#include <cmath>

#include "report/history/loop_series.hpp"

namespace eccentra {
namespace {

constexpr double loop_resolution = 2e-3;  // of each axis's reach
constexpr std::size_t energy_plot_points = 2000;

Panel loop_panel(const TimeHistory& history, const YieldingLayout& layout, std::size_t element,
                 std::string name) {
  const std::vector<double> peaks = history.peaks();
  const double reach = peaks[layout.deformation(element)];
  const double strength = peaks[layout.force(element)];
  const auto axis = [](const char* label, double largest) {
    const double limit = largest > 0 ? 1.1 * largest : 1;
    return FigureAxis{.label = label, .from = -limit, .to = limit};
  };
  name.erase(name.rfind('_'));
  if (element == 0 || element == layout.shape.along) name += ", on the stiff side";
  if (element + 1 == layout.shape.along || element + 1 == layout.shape.springs())
    name += ", on the flexible side";
  return {name,
          axis("Deformation [m]", reach),
          axis("Force [N/kg]", strength),
          {loop_series(history.outputs[layout.deformation(element)], history.outputs[layout.force(element)],
                       reach, strength)}};
}

Panel energy_panel(const TimeHistory& history, const std::vector<Quantity>& outputs, std::size_t first) {
  Panel panel{
      "Energy", {.label = "Time [s]", .from = 0, .to = history.time.back()}, {.label = "Energy [J/kg]"}};
  for (std::size_t k = first; k < outputs.size(); ++k) {
    Series& series = panel.series.emplace_back(Series{outputs[k].name});
    for (std::size_t i = 0; i < history.time.size(); i += history.time.size() / energy_plot_points + 1) {
      series.x.push_back(history.time[i]);
      series.y.push_back(history.outputs[k][i]);
    }
  }
  return panel;
}

}  // namespace

Series loop_series(const std::vector<double>& deformation, const std::vector<double>& force, double reach,
                   double strength) {
  Series series{.x = {0}, .y = {0}, .style = 0, .in_legend = false};
  for (std::size_t i = 0; i < force.size(); ++i) {
    if (std::abs(deformation[i] - series.x.back()) <= loop_resolution * reach &&
        std::abs(force[i] - series.y.back()) <= loop_resolution * strength)
      continue;
    series.x.push_back(deformation[i]);
    series.y.push_back(force[i]);
  }
  return series;
}

Figure hysteresis_figure(const TimeHistory& history, const std::vector<Quantity>& outputs,
                         const YieldingLayout& layout, const std::string& title) {
  const auto displacements = std::span(outputs).first(layout.displacements);
  Figure figure = history_figure(history, {displacements.begin(), displacements.end()}, title);
  figure.panels.push_back(energy_panel(history, outputs, layout.first_energy()));
  for (std::size_t element = 0; element < layout.shape.springs(); ++element)
    figure.panels.push_back(loop_panel(history, layout, element, outputs[layout.force(element)].name));
  figure.columns = 2;
  figure.panel_width = 8;
  figure.panel_height = 3.2;
  return figure;
}

}  // namespace eccentra
