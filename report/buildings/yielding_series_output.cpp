#include "report/buildings/yielding_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "records/signal/series.hpp"
#include "report/history/loop_panel.hpp"

namespace eccentra {
namespace {

constexpr std::size_t most_loops_drawn = 22;
constexpr std::size_t series_plot_runs = 1500;

/// @param value  Of a sample.
template <class Value>
Series against_time(const YieldedSeries& series, const std::string& label, int style, const Value& value) {
  std::vector<double> values;
  values.reserve(series.values.size());
  for (std::size_t i = 0; i < series.values.size(); ++i) values.push_back(value(i));
  Series line =
      outline_of(values, series_plot_runs, [&](std::size_t i) { return static_cast<double>(i) * series.dt; });
  line.label = label;
  line.style = style;
  return line;
}

}  // namespace

void export_yielded_series(const YieldingBuilding& building, const YieldedSeries& series,
                           const TextSink& sink) {
  CsvRows rows(sink);
  rows.add("time");
  for (const Quantity& quantity : response_quantities()) rows.add(quantity.name);
  for (const SpringPath& spring : series.springs)
    for (const char* part : {"deformation", "force"})
      rows.add(fmt::format("element_{}_{}", building.members()[spring.member].element + 1, part));
  for (const char* name : energy_names) rows.add(std::string(name) + "_energy");
  rows.end_row();
  for (std::size_t i = 0; i < series.values.size(); ++i) {
    rows.add(std::round(static_cast<double>(i) * series.dt * 1e12) / 1e12);
    for (const double value : series.values[i]) rows.add(value);
    for (const SpringPath& spring : series.springs) {
      rows.add(spring.deformation[i]);
      rows.add(spring.force[i]);
    }
    for (const double energy : series.energies[i]) rows.add(energy);
    rows.end_row();
  }
  rows.flush();
}

Figure loops_figure(const YieldingBuilding& building, const YieldedSeries& series) {
  const FigureAxis time{.label = "Time [s]", .from = 0};
  const char* fate = series.outcome == Outcome::sound       ? ""
                     : series.outcome == Outcome::collapsed ? ", until the building collapses"
                                                            : ", not converged";
  Panel drifts{fmt::format("Storey {}{}", series.storey + 1, fate), time, {.label = "Edge drift [m]"}};
  const std::vector<Quantity> quantities = response_quantities();
  int style = 0;
  for (std::size_t q = response::edge_drift; q < response::shear; ++q)
    drifts.series.push_back(against_time(series, quantities[q].description, style++,
                                         [&](std::size_t i) { return series.values[i][q]; }));
  Panel energies{"Whole building", time, {.label = "Energy [J]"}};
  for (const std::size_t k : {0, 2, 4})  // those that build up
    energies.series.push_back(
        against_time(series, energy_names[k], style++, [&](std::size_t i) { return series.energies[i][k]; }));

  Figure figure{{std::move(drifts), std::move(energies)}, 2, 6, 3.2};
  if (series.loops.size() > most_loops_drawn)
    figure.panels[0].title.text += fmt::format(", with its first {} springs", most_loops_drawn);
  for (const SpringPath& loop :
       std::span(series.loops).first(std::min(series.loops.size(), most_loops_drawn)))
    figure.panels.push_back(loop_panel(building.element(building.members()[loop.member]).name,
                                       loop.deformation, loop.force, "N"));
  return figure;
}

}  // namespace eccentra
