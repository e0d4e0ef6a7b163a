#pragma once

#include <optional>
#include <span>
#include <vector>

namespace eccentra {

struct Line {
  double intercept = 0;
  double slope = 0;

  double operator()(double x) const { return intercept + slope * x; }
};

/// A point to be fitted. Its misfit is the vertical distance to the line, times `scale`.
struct FitPoint {
  double x = 0;
  double y = 0;
  double scale = 1;
};

enum class FitGoal {
  least_squares,  ///< The least sum of squared misfits.
  never_under,    ///< Under no point, with the least sum of misfits.
};

/// @param points  In ascending order of x, with at least two values of it.
Line fit_line(std::span<const FitPoint> points, FitGoal goal);

/// A rising line, a plateau and a falling line, like Chandler and Hutchinson's eq 32.
struct ThreeLines {
  std::optional<Line> rise;  ///< Absent if the plateau reaches the left end.
  double plateau = 1;
  std::optional<Line> fall;  ///< Absent if it reaches the right end.

  double operator()(double x) const;
  std::optional<double> plateau_from() const;
  std::optional<double> plateau_to() const;
  /// The largest value between two abscissas.
  double largest(double from, double to) const;
};

/// The three lines that are under no point and have the least sum of misfits, with the plateau at the
/// highest point.
/// @param x  Ascending.
ThreeLines fit_three_lines(const std::vector<double>& x, const std::vector<double>& y);

}  // namespace eccentra
