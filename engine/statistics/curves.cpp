#include "engine/statistics/curves.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace eccentra {
namespace {

/// Fits y = e (intercept + slope shape(e)), which is a line in y/e whose misfits count e times.
template <class Shape>
Line fit_through_origin(std::span<const double> e, std::span<const double> y, FitGoal goal, Shape shape) {
  std::vector<FitPoint> points(e.size());
  for (std::size_t i = 0; i < e.size(); ++i) points[i] = {shape(e[i]), y[i] / e[i], e[i]};
  return fit_line(points, goal);
}

/// Finds the best knee. It lies at a point, or else where lines fitted apart to the points on either side
/// of a gap cross within that gap.
class KneeSearch {
 public:
  KneeSearch(std::span<const double> e, std::span<const double> y, FitGoal goal)
      : e_(e), y_(y), goal_(goal) {}

  /// Tries every `stride`th point in [first, end), and the gap after each.
  void scan(std::size_t first, std::size_t end, std::size_t stride) {
    for (std::size_t point = first; point < std::min(end, e_.size() - 1); point += stride) {
      attempt(e_[point], point);
      if (point + 2 >= e_.size()) continue;
      const double knee = crossing(point + 1);
      if (knee > e_[point] && knee < e_[point + 1]) attempt(knee, point);
    }
  }

  const Bilinear& best() const { return best_; }
  std::size_t best_point() const { return best_point_; }

 private:
  double crossing(std::size_t split) const {
    double ee = 0;
    double ey = 0;
    double steepest = -HUGE_VAL;
    for (std::size_t i = 0; i < split; ++i) {
      ee += e_[i] * e_[i];
      ey += e_[i] * y_[i];
      steepest = std::max(steepest, y_[i] / e_[i]);
    }
    std::vector<FitPoint> rest(e_.size() - split);
    for (std::size_t i = 0; i < rest.size(); ++i) rest[i] = {e_[split + i], y_[split + i]};
    const Line second = fit_line(rest, goal_);
    return second.intercept / ((goal_ == FitGoal::least_squares ? ey / ee : steepest) - second.slope);
  }

  void attempt(double knee, std::size_t point) {
    const Line line =
        fit_through_origin(e_, y_, goal_, [&](double e) { return std::max(0.0, 1 - knee / e); });
    const Bilinear curve{line.intercept, knee, line.intercept + line.slope};
    double cost = 0;
    for (std::size_t i = 0; i < e_.size(); ++i) {
      const double misfit = curve(e_[i]) - y_[i];
      cost += goal_ == FitGoal::least_squares ? misfit * misfit : misfit;
    }
    if (cost >= cost_) return;
    cost_ = cost;
    best_ = curve;
    best_point_ = point;
  }

  std::span<const double> e_;
  std::span<const double> y_;
  FitGoal goal_;
  double cost_ = HUGE_VAL;
  Bilinear best_;
  std::size_t best_point_ = 0;
};

}  // namespace

Quadratic fit_quadratic(std::span<const double> e, std::span<const double> y, FitGoal goal) {
  const Line line = fit_through_origin(e, y, goal, [](double at) { return at; });
  return {line.intercept, -line.slope};
}

Bilinear fit_bilinear(std::span<const double> e, std::span<const double> y, FitGoal goal) {
  KneeSearch search(e, y, goal);
  const std::size_t stride = (e.size() + 49) / 50;
  search.scan(0, e.size(), stride);
  const std::size_t near = search.best_point();
  if (stride > 1) search.scan(near - std::min(near, stride), near + stride, 1);
  return search.best();
}

}  // namespace eccentra
