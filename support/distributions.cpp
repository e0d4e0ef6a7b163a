#include "support/distributions.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace eccentra {
namespace {

/// Where a rising function reaches a value, between -limit and limit.
template <class Function>
double where_reached(const Function& function, double value, double limit) {
  double low = -limit;
  double high = limit;
  for (int halving = 0; halving < 60; ++halving) {
    const double middle = (low + high) / 2;
    (function(middle) < value ? low : high) = middle;
  }
  return high;
}

}  // namespace

double normal_share(double x) { return std::erfc(-x / std::numbers::sqrt2) / 2; }

double normal_quantile(double level) { return where_reached(normal_share, level, 40); }

double student_quantile(double level, double freedom) {
  // With t = sqrt(freedom) tan(angle), the angle's density goes as cos(angle)^(freedom - 1).
  const auto integral = [freedom](double angle) {
    constexpr int pieces = 1000;
    double sum = 0;
    for (int i = 0; i <= pieces; ++i)
      sum += (i % pieces == 0 ? 1 : 2 + 2 * (i % 2)) *
             std::pow(std::abs(std::cos(angle * i / pieces)), freedom - 1);
    return sum * angle / (3 * pieces);
  };
  const double limit = std::min(std::numbers::pi / 2, 12 / std::sqrt(freedom));
  return std::sqrt(freedom) * std::tan(where_reached(integral, (2 * level - 1) * integral(limit), limit));
}

}  // namespace eccentra
