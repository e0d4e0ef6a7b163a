#include "report/figures/figure_script.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "report/figures/legend.hpp"

namespace eccentra {
namespace {

std::string axis_commands(const char* name, const FigureAxis& axis, double length) {
  const auto end = [](std::optional<double> value) { return value ? fmt::format("{:.9g}", *value) : "*"; };
  return fmt::format("set {0}label {1}\n{2} logscale {0}\nset {0}range [{3}:{4}]\n", name,
                     gnuplot_label(axis.label, length), axis.logarithmic ? "set" : "unset", end(axis.from),
                     end(axis.to));
}

/// A map's axes end at its outer cells' edges.
FigureAxis fitted_to_cells(FigureAxis axis, const std::vector<double>& values) {
  if (!axis.from) axis.from = cell_edges(values, 0)[0];
  if (!axis.to) axis.to = cell_edges(values, values.size() - 1)[1];
  return axis;
}

/// gnuplot spaces its ticks without regard to the panel's width, so a narrow panel is given a round step at
/// which their labels stay apart.
std::string tick_spacing(const FigureAxis& axis, const Panel& panel, double panel_width) {
  double from = HUGE_VAL;
  double to = -HUGE_VAL;
  for (const Series& series : panel.series)
    for (const double x : series.x) {
      from = std::fmin(from, x);
      to = std::fmax(to, x);
    }
  from = axis.from.value_or(from);
  to = axis.to.value_or(to);
  if (panel_width > 6 || axis.logarithmic || !(to > from) || !std::isfinite(to - from)) return "autofreq";
  const double room = panel_width - (panel.map ? 2.0 : 1.3);
  const double decade = std::pow(10.0, std::floor(std::log10((to - from) / 10)));
  for (const double multiple : {1, 2, 5, 10, 20}) {
    const double step = multiple * decade;
    const double last = step * std::floor(to / step);
    const std::size_t letters =
        std::max(fmt::format("{:g}", last).size(), fmt::format("{:g}", last - step).size());
    if (room * step / (to - from) > letter_width * static_cast<double>(letters + 2))
      return fmt::format("{:g}", step);
  }
  return fmt::format("{:g}", 50 * decade);
}

std::string panel_commands(const Figure& figure, const Panel& panel, FigureTable& table) {
  std::string commands = "set title " + gnuplot_label(panel.title, figure.panel_width - title_margin) + "\n";
  const FigureAxis x = panel.map ? fitted_to_cells(panel.x, panel.map->x) : panel.x;
  commands += axis_commands("x", x, figure.panel_width);
  commands += "set xtics " + tick_spacing(x, panel, figure.panel_width) + "\n";
  commands +=
      axis_commands("y", panel.map ? fitted_to_cells(panel.y, panel.map->y) : panel.y, figure.panel_height);
  std::vector<std::string> elements;
  if (panel.map) {
    commands += axis_commands("cb", panel.map->scale, figure.panel_height);
    commands += "set cbtics autofreq\n";
    if (const auto marked = panel.map->scale.marked)
      commands += fmt::format("set cbtics add ('{0:g} ◄' {0:g})\n", *marked);
    const std::string cells = table.add(panel, *panel.map);
    if (!cells.empty())
      elements.push_back(cells + " with boxxyerror linecolor palette fillstyle solid 1 border");
  }
  for (std::size_t s = 0; s < panel.series.size(); ++s) {
    const Series& series = panel.series[s];
    if (!has_points(series)) continue;
    const std::string rows = table.add(panel, series);
    if (panel.map && series.mark == Mark::bold_line)  // a white border shows it against any colour
      elements.push_back(rows + " with lines linewidth 5 linecolor rgb 'white'");
    elements.push_back(rows + " with " + drawing_style(series, s));
  }
  if (!elements.empty()) return commands + fmt::format("plot \\\n  {}\n", fmt::join(elements, ", \\\n  "));
  return commands + (panel.map ? "plot NaN\n" : "plot [1:2] [1:2] NaN\n");
}

/// Sizes are in inches. The terminals differ in their units for lines, symbols and type.
std::string terminal_command(const std::string& format, double width, double height) {
  if (format == "svg")
    return fmt::format(
        "set terminal svg size {:.0f},{:.0f} dynamic font 'DejaVu Sans,12' background 'white'; "
        "symbol_size = 0.7",
        width * 90, height * 90);
  if (format == "pdf")
    return fmt::format(
        "set terminal pdfcairo size {:.2f}in,{:.2f}in font 'DejaVu Sans,13' linewidth 1.3 dashlength 2; "
        "symbol_size = 0.55",
        width, height);
  return fmt::format(
      "set terminal pngcairo size {:.0f},{:.0f} font 'DejaVu Sans,14' linewidth 1.4 dashlength 2.5; "
      "symbol_size = 1.2",
      width * 140, height * 140);
}

constexpr const char* shared_settings = R"(reset
set datafile separator comma
set border linecolor rgb '#444444'
set tics out nomirror scale 0.6
set grid back linetype 1 linecolor rgb '#E4E4E4' linewidth 0.6
set palette defined (0 '#F2DC5D', 1 '#6FBF8E', 2 '#2E8BAE', 3 '#23407F', 4 '#140F33')
set offsets 0, 0, graph 0.02, 0
set cblabel offset 0.7,0
unset key
set multiplot
)";

}  // namespace

FigureSource figure_source(const Figure& figure, const std::string& name,
                           const std::vector<std::string>& formats) {
  if (figure.panels.empty() || figure.columns < 1) throw std::invalid_argument("a figure needs a panel");
  const std::size_t columns = std::min(static_cast<std::size_t>(figure.columns), figure.panels.size());
  const std::size_t rows = (figure.panels.size() + columns - 1) / columns;
  const double width = figure.panel_width * static_cast<double>(columns);
  const Legend legend = gather_legend(figure, width);
  const double height = figure.panel_height * static_cast<double>(rows) + legend.height;

  std::string script = fmt::format("# Run 'gnuplot {0}.gp' in this folder.\nset encoding utf8\n", name);
  script += fmt::format("data = '{}.csv'\ndo for [pass = 1:{}] {{\n", name, formats.size());
  for (std::size_t f = 0; f < formats.size(); ++f)
    script += fmt::format("if (pass == {}) {{ {}; set output '{}.{}' }}\n", f + 1,
                          terminal_command(formats[f], width, height), name, formats[f]);
  script += shared_settings;
  if (columns == 1 && rows > 1) script += "set lmargin 13\n";  // stacked panels line up

  FigureTable table(
      std::ranges::any_of(figure.panels, [](const Panel& panel) { return panel.map.has_value(); }));
  for (std::size_t p = 0; p < figure.panels.size(); ++p) {
    const std::size_t row = p / columns;
    // In a narrow panel gnuplot leaves too little room for the label of a colour scale.
    const double spare = figure.panels[p].map && columns > 1 ? 0.25 : 0;
    script += fmt::format("\nset origin {:.4f},{:.4f}; set size {:.4f},{:.4f}\n",
                          figure.panel_width * static_cast<double>(p % columns) / width,
                          1 - figure.panel_height * static_cast<double>(row + 1) / height,
                          (figure.panel_width - spare) / width, figure.panel_height / height);
    script += panel_commands(figure, figure.panels[p], table);
  }
  script += legend_commands(legend, width, height) + "unset multiplot\nunset output\n}\n";
  return {table.text(), script};
}

}  // namespace eccentra
