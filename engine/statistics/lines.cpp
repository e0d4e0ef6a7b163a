#include "engine/statistics/lines.hpp"

#include <algorithm>

namespace eccentra {
namespace {

Line line_through(const FitPoint& a, const FitPoint& b) {
  const double slope = (b.y - a.y) / (b.x - a.x);
  return {a.y - slope * a.x, slope};
}

/// The centre of the points, each weighted by its scale or by the square of it.
FitPoint weighted_centre(std::span<const FitPoint> points, bool squared) {
  FitPoint sum{.scale = 0};
  for (const FitPoint& point : points) {
    const double weight = squared ? point.scale * point.scale : point.scale;
    sum = {sum.x + weight * point.x, sum.y + weight * point.y, sum.scale + weight};
  }
  return {sum.x / sum.scale, sum.y / sum.scale};
}

Line least_squares_line(std::span<const FitPoint> points) {
  const FitPoint centre = weighted_centre(points, true);
  double xx = 0;
  double xy = 0;
  for (const FitPoint& point : points) {
    const double lever = point.scale * point.scale * (point.x - centre.x);
    xx += lever * (point.x - centre.x);
    xy += lever * (point.y - centre.y);
  }
  return {centre.y - xy / xx * centre.x, xy / xx};
}

/// The edges of the points' upper convex hull, from left to right: the lines that touch two points and pass
/// under none.
/// @param points  In ascending order of x.
std::vector<Line> upper_hull_lines(std::span<const FitPoint> points) {
  std::vector<FitPoint> hull;
  for (const FitPoint& point : points) {
    if (!hull.empty() && hull.back().x == point.x) {
      if (hull.back().y >= point.y) continue;
      hull.pop_back();
    }
    while (hull.size() > 1 && line_through(hull[hull.size() - 2], point)(hull.back().x) >= hull.back().y)
      hull.pop_back();
    hull.push_back(point);
  }
  std::vector<Line> edges;
  for (std::size_t i = 1; i < hull.size(); ++i) edges.push_back(line_through(hull[i - 1], hull[i]));
  return edges;
}

/// The sum of misfits grows with the line's height at the points' centre, so the lowest hull edge there wins.
Line never_under_line(std::span<const FitPoint> points) {
  const double centre = weighted_centre(points, false).x;
  const std::vector<Line> edges = upper_hull_lines(points);
  return *std::ranges::min_element(edges, {}, [&](const Line& edge) { return edge(centre); });
}

}  // namespace

Line fit_line(std::span<const FitPoint> points, FitGoal goal) {
  return goal == FitGoal::least_squares ? least_squares_line(points) : never_under_line(points);
}

double ThreeLines::operator()(double x) const {
  return std::min({plateau, rise ? (*rise)(x) : plateau, fall ? (*fall)(x) : plateau});
}

std::optional<double> ThreeLines::plateau_from() const {
  return rise ? std::optional((plateau - rise->intercept) / rise->slope) : std::nullopt;
}

std::optional<double> ThreeLines::plateau_to() const {
  return fall ? std::optional((plateau - fall->intercept) / fall->slope) : std::nullopt;
}

double ThreeLines::largest(double from, double to) const {
  return (*this)(std::clamp(plateau_from().value_or(from), from, to));
}

ThreeLines fit_three_lines(const std::vector<double>& x, const std::vector<double>& y) {
  std::vector<FitPoint> points(x.size());
  for (std::size_t i = 0; i < x.size(); ++i) points[i] = {x[i], y[i]};
  ThreeLines lines{.plateau = *std::ranges::max_element(y)};
  // A rising edge lowers the outline only left of the highest point, and a falling one only right of it,
  // so each side takes the edge that saves most there.
  double best_rise = 0;
  double best_fall = 0;
  for (const Line& edge : upper_hull_lines(points)) {
    double saving = 0;
    for (const double at : x) saving += std::max(0.0, lines.plateau - edge(at));
    double& best = edge.slope > 0 ? best_rise : best_fall;
    if (saving <= best + 1e-12) continue;
    best = saving;
    (edge.slope > 0 ? lines.rise : lines.fall) = edge;
  }
  return lines;
}

}  // namespace eccentra
