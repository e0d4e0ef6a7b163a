#pragma once

#include <array>
#include <string>
#include <vector>

#include "report/figures/figure.hpp"

namespace eccentra {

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
