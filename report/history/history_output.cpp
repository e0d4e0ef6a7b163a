#include "report/history/history_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include "report/figures/figure.hpp"

namespace eccentra {
namespace {

constexpr std::size_t history_plot_bins = 4000;

Panel history_panel(const std::string& title, const std::string& label, const std::vector<double>& time,
                    const std::vector<double>& values) {
  const auto [lowest, highest] = std::minmax_element(values.begin(), values.end());
  const double largest = std::max(-*lowest, *highest);
  const double limit = largest > 0 ? 1.2 * largest : 1;
  return {title,
          {.label = "Time [s]", .from = 0, .to = time.back()},
          {.label = label, .from = -limit, .to = limit},
          {outline_of(values, history_plot_bins, [&](std::size_t i) { return time[i]; })}};
}

}  // namespace

void export_history(const TimeHistory& history, const std::vector<Quantity>& outputs, const TextSink& sink) {
  CsvRows rows(sink);
  rows.add("time");
  rows.add("ground_acceleration");
  if (history.ground.size() > 1) rows.add("second_ground_acceleration");
  for (const Quantity& output : outputs) rows.add(output.name);
  rows.add("peak");
  rows.end_row();
  for (std::size_t i = 0; i < history.time.size(); ++i) {
    rows.add(std::round(history.time[i] * 1e12) / 1e12);
    for (const std::vector<double>& ground : history.ground) rows.add(ground[i]);
    std::string peaking;
    for (std::size_t k = 0; k < outputs.size(); ++k) {
      rows.add(history.outputs[k][i]);
      if (history.peak_at[k] == i) peaking += (peaking.empty() ? "" : " ") + outputs[k].name;
    }
    rows.add(peaking);
    rows.end_row();
  }
  rows.flush();
}

Figure history_figure(const TimeHistory& history, const std::vector<Quantity>& outputs,
                      const std::string& title) {
  Figure figure{.panels = {history_panel(title, "Ground [m/s²]", history.time, history.ground.front())},
                .panel_width = 10,
                .panel_height = 2.3};
  if (history.ground.size() > 1)
    figure.panels.push_back(
        history_panel("The second component", "Ground [m/s²]", history.time, history.ground[1]));
  for (std::size_t k = 0; k < outputs.size(); ++k) {
    const double when = history.time[history.peak_at[k]];
    const double peak = history.outputs[k][history.peak_at[k]];
    const Quantity& output = outputs[k];
    figure.panels.push_back(history_panel(
        fmt::format("{}: peak {:.4g} {} at {:.3f} s", output.name, std::abs(peak), output.units, when),
        fmt::format("Response [{}]", output.units), history.time, history.outputs[k]));
    figure.panels.back().series.push_back({"peak", {when}, {peak}, Mark::points, 1});
  }
  return figure;
}

Figure history_figure(const TitledHistory& found) {
  return found.yielding ? hysteresis_figure(found.history, found.outputs, *found.yielding, found.title)
                        : history_figure(found.history, found.outputs, found.title);
}

Table history_peak_table(const TimeHistory& history, const std::vector<Quantity>& outputs,
                         const std::string& title) {
  Table table{.caption = title, .headings = {"output", "peak", "at"}};
  const std::vector<double> peaks = history.peaks();
  for (std::size_t k = 0; k < outputs.size(); ++k)
    table.rows.push_back({outputs[k].name, fmt::format("{:.6g} {}", peaks[k], outputs[k].units),
                          fmt::format("{:.4f} s", history.time[history.peak_at[k]])});
  return table;
}

}  // namespace eccentra
