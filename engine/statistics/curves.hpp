#pragma once

#include <cstddef>
#include <span>

#include "engine/mechanics/edge.hpp"
#include "engine/statistics/lines.hpp"

namespace eccentra {

/// e (a - b e)
struct Quadratic {
  static constexpr std::size_t fewest_points = 3;

  double a = 0;
  double b = 0;

  double operator()(double e) const { return e * (a - b * e); }
  Quadratic negated() const { return {-a, -b}; }
  /// The same curve with lengths in plan widths (e_s), not radii (e_r).
  Quadratic in_widths() const { return {a, b * radii_in_width}; }
};

/// initial_slope e up to the knee, and from there a line of final_slope.
struct Bilinear {
  static constexpr std::size_t fewest_points = 4;

  double initial_slope = 0;
  double knee = 0;
  double final_slope = 0;

  /// Of the second line.
  double intercept() const { return (initial_slope - final_slope) * knee; }
  double operator()(double e) const { return e <= knee ? initial_slope * e : intercept() + final_slope * e; }
  Bilinear negated() const { return {-initial_slope, knee, -final_slope}; }
  Bilinear in_widths() const { return {initial_slope, knee / radii_in_width, final_slope}; }
};

/// Chandler and Hutchinson's eq 20, which is their eq 30 in radii.
inline constexpr Quadratic published_curve{2.6, 1.8};

/// Their eq 32.
inline constexpr ThreeLines published_reduction{Line{0.1, 1}, 1, Line{1.26, -0.2}};

/// @param e  Positive and ascending, with at least the curve's `fewest_points`.
Quadratic fit_quadratic(std::span<const double> e, std::span<const double> y, FitGoal goal);

/// The knee is free. It is the best of all for up to 50 points; with more, a coarse search is refined.
Bilinear fit_bilinear(std::span<const double> e, std::span<const double> y, FitGoal goal);

}  // namespace eccentra
