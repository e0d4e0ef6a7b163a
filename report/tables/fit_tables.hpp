#pragma once

#include <string>

#include "engine/statistics/fit.hpp"
#include "report/tables/table.hpp"

namespace eccentra {

/// "mean + 1σ", with a minus for the effective eccentricity of the stiff edge.
std::string statistic_text(Edge edge, double sigmas);

/// One sentence on the records, periods and damping behind some statistics.
std::string basis_text(const Basis& basis);

/// "e*(2.256 - 2.432*e)"
std::string quadratic_text(const Quadratic& curve);

/// The fit's safe quadratic, rounded so that it stays safe.
Quadratic rounded_safe_quadratic(const Fit& fit);

/// Like Chandler and Hutchinson's eq 32.
std::string three_lines_text(const ThreeLines& lines);

/// How precise the envelope is, and how many records more precision takes; empty without intervals.
std::string precision_text(const Fit& fit);

Table envelope_table(const Fit& fit);
Table curve_table(const Fit& fit);

/// For a fit at the flexible edge.
Table reduction_table(const Fit& fit);

/// All that `fit` prints.
std::string fit_text(const Fit& fit);

}  // namespace eccentra
