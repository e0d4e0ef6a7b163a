#pragma once

// The point of a unit cube at which many functions each reach what is needed of them, with the least mean.

#include <functional>
#include <optional>
#include <span>
#include <vector>

namespace eccentra {

class CheapestCover {
 public:
  using Point = std::vector<double>;
  /// Gives every function's value at a point, or nothing where one is not defined.
  using Functions = std::function<std::optional<std::vector<double>>(const Point&)>;

  CheapestCover(std::size_t dimensions, Functions functions);

  /// It is exact if the functions are linear. Otherwise it is the best of several local searches. If nothing
  /// covers the needs, it is where the worst shortfall is least.
  /// @param start  The answer to a like question, which saves all searches but one.
  /// @return Nothing if the functions are defined at no point that was tried.
  std::optional<Point> solve(std::span<const double> needed, const std::optional<Point>& start = {}) const;

 private:
  struct Plane {
    Point origin;
    std::vector<double> values;
    std::vector<double> slopes;  ///< [function][dimension]
  };

  std::optional<Plane> plane_at(const Point& point, double step) const;
  Point descend(Point point, std::span<const double> needed) const;
  double merit_at(const Point& point, std::span<const double> needed) const;
  static Point best_on(const Plane& plane, std::span<const double> needed, const Point& centre, double reach);

  std::size_t dimensions_;
  Functions functions_;
  std::optional<Plane> linear_;  ///< The functions themselves, if they seem to be linear.
};

}  // namespace eccentra
