#include "report/figures/legend.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "records/text/encoding.hpp"
#include "report/figures/figure_script.hpp"

namespace eccentra {
namespace {

constexpr double legend_row_height = 0.22;    // [inch]
constexpr double legend_sample_width = 0.75;  // [inch]

}  // namespace

Legend gather_legend(const Figure& figure, double width) {
  Legend legend;
  std::size_t longest = 0;
  for (const Panel& panel : figure.panels)
    for (std::size_t s = 0; s < panel.series.size(); ++s) {
      const Series& series = panel.series[s];
      const bool listed = std::ranges::any_of(
          legend.entries, [&](const auto& entry) { return entry.first.text == series.label.text; });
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

}  // namespace eccentra
