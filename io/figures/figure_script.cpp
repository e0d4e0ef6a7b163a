#include "io/figures/figure_script.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <stdexcept>

#include "io/output/printable.hpp"
#include "io/text/csv.hpp"

namespace eccentra {
namespace {

struct Pen {
  const char* colour;
  const char* dash;
  int symbol;
};

/// Okabe and Ito's colours, each with its own dash and symbol.
constexpr std::array<Pen, 8> pens{{{"#0072B2", "solid", 7},
                                   {"#D55E00", "(8,4)", 4},
                                   {"#009E73", "(2,3)", 9},
                                   {"#000000", "(10,3,2,3)", 2},
                                   {"#CC79A7", "(4,3)", 13},
                                   {"#E69F00", "(10,3,2,3,2,3)", 6},
                                   {"#56B4E9", "(16,4)", 10},
                                   {"#666666", "(2,6)", 1}}};

constexpr double legend_row_height = 0.22;    // [inch]
constexpr double legend_sample_width = 0.75;  // [inch]
constexpr double letter_width = 0.088;        // [inch]

std::size_t letter_count(const std::string& text) {
  return std::count_if(text.begin(), text.end(), [](char byte) { return (byte & 0xC0) != 0x80; });
}

/// Cuts the middle out of text that is longer than `most` letters.
std::string shortened(const std::string& text, std::size_t most) {
  const std::size_t letters = letter_count(text);
  if (letters <= most) return text;
  std::string kept;
  std::size_t seen = 0;
  for (const char byte : text) {
    const bool starts_letter = (byte & 0xC0) != 0x80;
    if (starts_letter && ++seen == most / 2) kept += "…";
    if (seen < most / 2 || seen > letters - most / 2) kept += byte;
  }
  return kept;
}

/// A label as gnuplot's words, shortened to fit `width` [inch].
std::string gnuplot_label(const Label& label, double width) {
  const std::string line = printable_line(label.text);
  const auto room = static_cast<std::size_t>(width / letter_width);
  // Within single quotes nothing is substituted. A word joiner, which is invisible, breaks up "&#x" and
  // "]]>", which gnuplot would copy into SVG as markup, backslash escapes, and runs of quotes, which it
  // misreads.
  std::string quoted = "'";
  for (const char letter : label.markup ? line : shortened(line, room)) {
    const char before = quoted.back();
    if ((before == '&' && letter == '#') || (before == ']' && letter == '>') || before == '\\' ||
        (before == '\'' && letter == '\''))
      quoted += "\u2060";
    quoted.append(letter == '\'' ? 2 : 1, letter);
  }
  return quoted + (label.markup ? "' enhanced" : "' noenhanced");
}

std::string drawing_style(const Series& series, std::size_t position) {
  const Pen& pen = pens[(series.style ? static_cast<std::size_t>(*series.style) : position) % pens.size()];
  const std::string stroke = fmt::format("linecolor rgb '{}' dashtype {}", pen.colour, pen.dash);
  const std::string symbol = fmt::format("pointtype {} pointsize symbol_size", pen.symbol);
  switch (series.mark) {
    case Mark::line:
      return "lines linewidth 1.5 " + stroke;
    case Mark::bold_line:
      return "lines linewidth 2.6 " + stroke;
    case Mark::faint_line:
      return "lines linewidth 0.8 linecolor rgb '#A0A0A0'";
    case Mark::points:
      return fmt::format("points linewidth 1.2 linecolor rgb '{}' {}", pen.colour, symbol);
    case Mark::faint_points:
      return "points linecolor rgb '#909090' pointtype 7 pointsize symbol_size/4";
    case Mark::line_and_points:
      return "linespoints linewidth 1.5 " + stroke + " " + symbol;
    case Mark::band:
      return fmt::format("filledcurves fillcolor rgb '{}' fillstyle transparent solid 0.2 noborder",
                         pen.colour);
  }
  throw std::logic_error("unknown mark");
}

std::string axis_commands(const char* name, const FigureAxis& axis, double length) {
  const auto end = [](std::optional<double> value) { return value ? fmt::format("{:.9g}", *value) : "*"; };
  return fmt::format("set {0}label {1}\n{2} logscale {0}\nset {0}range [{3}:{4}]\n", name,
                     gnuplot_label(axis.label, length), axis.logarithmic ? "set" : "unset", end(axis.from),
                     end(axis.to));
}

/// The two edges of the cell around `values[i]`.
std::array<double, 2> cell_edges(const std::vector<double>& values, std::size_t i) {
  if (values.size() == 1) return {values[0] - 0.01, values[0] + 0.01};
  const double below = i > 0 ? values[i] - values[i - 1] : values[1] - values[0];
  const double above = i + 1 < values.size() ? values[i + 1] - values[i] : below;
  return {values[i] - below / 2, values[i] + above / 2};
}

/// The CSV file as it grows. Numbers come first in a row, so that no text can shift gnuplot's columns.
class FigureTable {
 public:
  explicit FigureTable(bool with_cells) : with_cells_(with_cells) {
    text_ = with_cells ? "x,y,y_upper,value,x_from,x_to,y_from,y_to," : "x,y,y_upper,";
    text_ += "panel,series,x_quantity,y_quantity\n";
  }

  /// Each of these adds rows, and returns the words with which gnuplot picks them out.
  std::string add(const Panel& panel, const Series& series) {
    const std::string names = name_cells(panel, series.label);
    const bool band = series.mark == Mark::band;
    for (std::size_t i = 0; i < series.x.size(); ++i)
      add_row({series.x[i], series.y.at(i), band ? series.upper.at(i) : NAN, NAN, NAN, NAN, NAN, NAN}, names);
    return last_rows(series.x.size()) + (band ? " using 1:2:3" : " using 1:2");
  }

  std::string add(const Panel& panel, const ColourMap& map) {
    const std::string names = name_cells(panel, map.scale.label);
    const std::size_t before = rows_;
    for (std::size_t i = 0; i < map.x.size(); ++i)
      for (std::size_t j = 0; j < map.y.size(); ++j) {
        const double value = map.values.at(i * map.y.size() + j);
        const auto x = cell_edges(map.x, i);
        const auto y = cell_edges(map.y, j);
        if (std::isfinite(value)) add_row({map.x[i], map.y[j], NAN, value, x[0], x[1], y[0], y[1]}, names);
      }
    return rows_ == before ? "" : last_rows(rows_ - before) + " using 1:2:5:6:7:8:4";
  }

  const std::string& text() const { return text_; }

 private:
  static std::string name_cells(const Panel& panel, const Label& series) {
    std::string cells;
    for (const Label* label : {&panel.title, &series, &panel.x.label, &panel.y.label})
      cells += csv_cell(printable_line(label->text)) + ",";
    cells.back() = '\n';
    return cells;
  }

  void add_row(const std::array<double, 8>& numbers, const std::string& names) {
    for (std::size_t column = 0; column < (with_cells_ ? 8 : 3); ++column) {
      if (std::isfinite(numbers[column]))
        text_ += fmt::format("{:.9g}", numbers[column]);
      else if (column < 2)
        text_ += "NaN";
      text_ += ',';
    }
    text_ += names;
    ++rows_;
  }

  std::string last_rows(std::size_t count) const {
    return fmt::format("data skip {} every ::0::{}", 1 + rows_ - count, count - 1);
  }

  bool with_cells_;
  std::string text_;
  std::size_t rows_ = 0;
};

bool has_points(const Series& series) {
  return std::any_of(series.y.begin(), series.y.end(), [](double y) { return std::isfinite(y); });
}

std::string plot_command(const std::vector<std::string>& elements) {
  std::string command = "plot";
  for (const std::string& element : elements) command += " \\\n  " + element + ",";
  command.back() = '\n';
  return command;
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
  std::string commands = "set title " + gnuplot_label(panel.title, figure.panel_width - 0.9) + "\n";
  const FigureAxis x = panel.map ? fitted_to_cells(panel.x, panel.map->x) : panel.x;
  commands += axis_commands("x", x, figure.panel_width);
  commands += "set xtics " + tick_spacing(x, panel, figure.panel_width) + "\n";
  commands +=
      axis_commands("y", panel.map ? fitted_to_cells(panel.y, panel.map->y) : panel.y, figure.panel_height);
  std::vector<std::string> elements;
  if (panel.map) {
    commands += axis_commands("cb", panel.map->scale, figure.panel_height);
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
  if (!elements.empty()) return commands + plot_command(elements);
  return commands + (panel.map ? "plot NaN\n" : "plot [1:2] [1:2] NaN\n");
}

/// The legend's entries, each label once, and how they are laid out.
struct Legend {
  std::vector<std::pair<Label, std::string>> entries;  ///< With the drawing style of each.
  std::size_t columns = 1;
  double column_width = 0;  ///< [inch]
  double height = 0;        ///< [inch]
};

Legend gather_legend(const Figure& figure, double width) {
  Legend legend;
  std::size_t longest = 0;
  for (const Panel& panel : figure.panels)
    for (std::size_t s = 0; s < panel.series.size(); ++s) {
      const Series& series = panel.series[s];
      const bool listed = std::any_of(legend.entries.begin(), legend.entries.end(), [&](const auto& entry) {
        return entry.first.text == series.label.text;
      });
      if (listed || !series.in_legend || series.label.text.empty() || !has_points(series)) continue;
      legend.entries.emplace_back(series.label, drawing_style(series, s));
      longest = std::max(longest, letter_count(series.label.text));
    }
  if (legend.entries.empty()) return legend;
  const double room = width - 0.2;
  legend.column_width = std::min(room, legend_sample_width + letter_width * static_cast<double>(longest + 1));
  legend.columns = std::min(static_cast<std::size_t>(room / legend.column_width), legend.entries.size());
  const std::size_t rows = (legend.entries.size() + legend.columns - 1) / legend.columns;
  legend.columns = (legend.entries.size() + rows - 1) / rows;
  legend.height = legend_row_height * static_cast<double>(rows) + 0.16;
  return legend;
}

/// Each entry is a plot of nothing with a key of its own, since gnuplot's own columns depend on its guess
/// at the width of text.
std::string legend_commands(const Legend& legend, double width, double height) {
  if (legend.entries.empty()) return "";
  std::string commands =
      "\nunset title; unset xlabel; unset ylabel; unset tics; unset border; unset grid; unset logscale\n"
      "set origin 0,0; set size 1,1; set xrange [0:1]; set yrange [0:1]\n";
  const double left = (width - legend.column_width * static_cast<double>(legend.columns)) / 2;
  for (std::size_t i = 0; i < legend.entries.size(); ++i) {
    const std::size_t row = i / legend.columns;
    const double x = left + legend.column_width * static_cast<double>(i % legend.columns);
    const double y = legend.height - legend_row_height * static_cast<double>(row) - 0.09;
    commands += fmt::format(
        "set key at screen {:.4f},{:.4f} left top Left reverse samplen 3.5\n"
        "plot NaN notitle, keyentry with {} title {}\n",
        x / width, y / height, legend.entries[i].second,
        gnuplot_label(legend.entries[i].first, legend.column_width - legend_sample_width));
  }
  return commands;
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

  FigureTable table(std::any_of(figure.panels.begin(), figure.panels.end(),
                                [](const Panel& panel) { return panel.map.has_value(); }));
  for (std::size_t p = 0; p < figure.panels.size(); ++p) {
    const std::size_t row = p / columns;
    script += fmt::format("\nset origin {:.4f},{:.4f}; set size {:.4f},{:.4f}\n",
                          figure.panel_width * static_cast<double>(p % columns) / width,
                          1 - figure.panel_height * static_cast<double>(row + 1) / height,
                          figure.panel_width / width, figure.panel_height / height);
    script += panel_commands(figure, figure.panels[p], table);
  }
  script += legend_commands(legend, width, height) + "unset multiplot\nunset output\n}\n";
  return {table.text(), script};
}

}  // namespace eccentra
