#pragma once

#include <array>
#include <string>
#include <vector>

#include "report/figures/figure.hpp"

namespace eccentra {

/// A figure as text.
struct FigureSource {
  std::string csv;     ///< A row for each point.
  std::string script;  ///< For gnuplot. It reads `name`.csv, and writes `name`.svg and the like beside it.
};

/// @param name     Of letters, digits and hyphens.
/// @param formats  Any of "svg", "pdf" and "png".
FigureSource figure_source(const Figure& figure, const std::string& name,
                           const std::vector<std::string>& formats);

/// Of an average letter on a figure [inch].
inline constexpr double letter_width = 0.088;

/// Of a panel's width, what its title cannot use [inch].
inline constexpr double title_margin = 0.9;

/// A label as gnuplot's words, shortened to fit `width` [inch].
std::string gnuplot_label(const Label& label, double width);

/// What follows "with" in a plot command.
/// @param position  Of the series in its panel.
std::string drawing_style(const Series& series, std::size_t position);

/// Whether anything of it can be drawn.
bool has_points(const Series& series);

/// The two edges of the cell around `values[i]`, along one axis of a colour map.
std::array<double, 2> cell_edges(const std::vector<double>& values, std::size_t i);

/// A figure's CSV file as it grows. Numbers come first in a row, so that no text can shift gnuplot's columns.
class FigureTable {
 public:
  /// @param with_cells  Whether the figure has a colour map.
  explicit FigureTable(bool with_cells);

  /// Each of these adds rows, and returns the words with which gnuplot picks them out.
  std::string add(const Panel& panel, const Series& series);
  std::string add(const Panel& panel, const ColourMap& map);

  const std::string& text() const { return text_; }

 private:
  void add_row(const std::array<double, 8>& numbers, const std::string& names);
  std::string last_rows(std::size_t count) const;

  bool with_cells_;
  std::string text_;
  std::size_t rows_ = 0;
};

}  // namespace eccentra
