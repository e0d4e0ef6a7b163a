#pragma once

#include <string>

#include "report/figures/figure.hpp"

namespace eccentra {

/// Of an average letter on a figure [inch].
inline constexpr double letter_width = 0.088;

/// A label as gnuplot's words, shortened to fit `width` [inch].
std::string gnuplot_label(const Label& label, double width);

/// What follows "with" in a plot command.
/// @param position  Of the series in its panel.
std::string drawing_style(const Series& series, std::size_t position);

/// Whether anything of it can be drawn.
bool has_points(const Series& series);

}  // namespace eccentra
