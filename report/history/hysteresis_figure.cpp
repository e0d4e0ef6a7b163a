#include "report/history/history_output.hpp"

#include "report/history/loop_panel.hpp"

namespace eccentra {
namespace {

constexpr std::size_t energy_plot_points = 2000;

Panel element_panel(const TimeHistory& history, const YieldingLayout& layout, std::size_t element,
                    std::string name) {
  name.erase(name.rfind('_'));
  if (element == 0 || element == layout.shape.along) name += ", on the stiff side";
  if (element + 1 == layout.shape.along || element + 1 == layout.shape.springs())
    name += ", on the flexible side";
  return loop_panel(name, history.outputs[layout.deformation(element)],
                    history.outputs[layout.force(element)], "N/kg");
}

Panel energy_panel(const TimeHistory& history, const std::vector<Quantity>& outputs, std::size_t first) {
  Panel panel{
      "Energy", {.label = "Time [s]", .from = 0, .to = history.time.back()}, {.label = "Energy [J/kg]"}};
  for (std::size_t k = first; k < outputs.size(); ++k) {
    Series& series = panel.series.emplace_back(Series{outputs[k].name});
    for (std::size_t i = 0; i < history.time.size(); i += history.time.size() / energy_plot_points + 1)
      series.add(history.time[i], history.outputs[k][i]);
  }
  return panel;
}

}  // namespace

Figure hysteresis_figure(const TimeHistory& history, const std::vector<Quantity>& outputs,
                         const YieldingLayout& layout, const std::string& title) {
  const auto displacements = std::span(outputs).first(layout.displacements);
  Figure figure = history_figure(history, {displacements.begin(), displacements.end()}, title);
  figure.panels.push_back(energy_panel(history, outputs, layout.first_energy()));
  for (std::size_t element = 0; element < layout.shape.springs(); ++element)
    figure.panels.push_back(element_panel(history, layout, element, outputs[layout.force(element)].name));
  figure.columns = 2;
  figure.panel_width = 8;
  figure.panel_height = 3.2;
  return figure;
}

}  // namespace eccentra
