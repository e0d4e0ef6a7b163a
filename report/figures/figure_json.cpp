#include "report/figures/figure_json.hpp"

#include <array>

#include "io/output/printable.hpp"
#include "io/text/json.hpp"
#include "report/figures/figure_script.hpp"

namespace eccentra {
namespace {
namespace figure_as_json {

Json of(const Label& label) {
  std::string text = printable_line(label.text);
  for (const std::string& line : label.further_lines) text += "\n" + printable_line(line);
  return {{"text", text}, {"markup", label.markup}};
}

Json of(const FigureAxis& axis) {
  return {{"label", of(axis.label)},
          {"logarithmic", axis.logarithmic},
          {"from", axis.from ? Json(*axis.from) : Json()},
          {"to", axis.to ? Json(*axis.to) : Json()},
          {"marked", axis.marked ? Json(*axis.marked) : Json()}};
}

Json edges_of(const std::vector<double>& values) {
  Json edges = Json::array({cell_edges(values, 0)[0]});
  for (std::size_t i = 0; i < values.size(); ++i) edges.push_back(cell_edges(values, i)[1]);
  return edges;
}

Json of(const Series& series, std::size_t position) {
  constexpr std::array marks{"line",         "bold_line",       "faint_line", "points",
                             "faint_points", "line_and_points", "band"};
  return {{"label", of(series.label)},
          {"mark", marks.at(static_cast<std::size_t>(series.mark))},
          {"style", series.style.value_or(static_cast<int>(position))},
          {"in_legend", series.in_legend},
          {"x", series.x},
          {"y", series.y},
          {"upper", series.upper}};
}

Json of(const Panel& panel) {
  Json json{{"title", of(panel.title)},
            {"x", of(panel.x)},
            {"y", of(panel.y)},
            {"series", Json::array()},
            {"map", nullptr}};
  for (std::size_t s = 0; s < panel.series.size(); ++s)
    if (has_points(panel.series[s])) json["series"].push_back(of(panel.series[s], s));
  if (const auto& map = panel.map)
    json["map"] = {{"scale", of(map->scale)},
                   {"x_edges", edges_of(map->x)},
                   {"y_edges", edges_of(map->y)},
                   {"values", map->values}};
  return json;
}

}  // namespace figure_as_json
}  // namespace

std::string figure_json(const Figure& figure) {
  Json json{{"columns", figure.columns},
            {"panel_width", figure.panel_width},
            {"panel_height", figure.panel_height}};
  for (const Panel& panel : figure.panels) json["panels"].push_back(figure_as_json::of(panel));
  return json.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace eccentra
