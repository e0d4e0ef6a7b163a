#pragma once

#include <cmath>

namespace eccentra {

/// The numbers from one value to another, both included.
struct Interval {
  double from = -HUGE_VAL;
  double to = HUGE_VAL;

  /// Allows for round-off, so that 0.3 finds a grid's 0.1 + 0.2.
  bool contains(double value) const {
    const double slack = 1e-9 * std::abs(value);
    return value >= from - slack && value <= to + slack;
  }
};

}  // namespace eccentra
