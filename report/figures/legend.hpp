#pragma once

#include <string>
#include <utility>
#include <vector>

#include "report/figures/figure.hpp"

namespace eccentra {

/// The legend's entries, each label once, and how they are laid out.
struct Legend {
  std::vector<std::pair<Label, std::string>> entries;  ///< With the drawing style of each.
  std::size_t columns = 1;
  double column_width = 0;  ///< [inch]
  double height = 0;        ///< [inch]
};

/// @param width  Of the whole figure [inch].
Legend gather_legend(const Figure& figure, double width);

/// The gnuplot commands that draw it at the foot of a figure of that size [inch].
std::string legend_commands(const Legend& legend, double width, double height);

}  // namespace eccentra
