#pragma once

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

}  // namespace eccentra
