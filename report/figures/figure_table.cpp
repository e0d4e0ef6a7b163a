#include "report/figures/figure_script.hpp"

#include <fmt/format.h>

#include <cmath>

#include "io/output/printable.hpp"
#include "report/tables/csv_rows.hpp"

namespace eccentra {
namespace {

std::string name_cells(const Panel& panel, const Label& series) {
  std::string cells;
  for (const Label* label : {&panel.title, &series, &panel.x.label, &panel.y.label})
    cells += csv_cell(printable_line(label->text)) + ",";
  cells.back() = '\n';
  return cells;
}

}  // namespace

std::array<double, 2> cell_edges(const std::vector<double>& values, std::size_t i) {
  if (values.size() == 1) return {values[0] - 0.01, values[0] + 0.01};
  const double below = i > 0 ? values[i] - values[i - 1] : values[1] - values[0];
  const double above = i + 1 < values.size() ? values[i + 1] - values[i] : below;
  return {values[i] - below / 2, values[i] + above / 2};
}

FigureTable::FigureTable(bool with_cells) : with_cells_(with_cells) {
  text_ = with_cells ? "x,y,y_upper,value,x_from,x_to,y_from,y_to," : "x,y,y_upper,";
  text_ += "panel,series,x_quantity,y_quantity\n";
}

std::string FigureTable::add(const Panel& panel, const Series& series) {
  const std::string names = name_cells(panel, series.label);
  const bool band = series.mark == Mark::band;
  for (std::size_t i = 0; i < series.x.size(); ++i)
    add_row({series.x[i], series.y.at(i), band ? series.upper.at(i) : NAN, NAN, NAN, NAN, NAN, NAN}, names);
  return last_rows(series.x.size()) + (band ? " using 1:2:3" : " using 1:2");
}

std::string FigureTable::add(const Panel& panel, const ColourMap& map) {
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

void FigureTable::add_row(const std::array<double, 8>& numbers, const std::string& names) {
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

std::string FigureTable::last_rows(std::size_t count) const {
  return fmt::format("data skip {} every ::0::{}", 1 + rows_ - count, count - 1);
}

}  // namespace eccentra
