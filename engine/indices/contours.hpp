#pragma once

#include <vector>

namespace eccentra {

/// Values on a rectangular grid.
struct Surface {
  std::vector<double> x;
  std::vector<double> y;
  std::vector<double> values;  ///< [x][y]; a cell with a corner that is not finite has no contour.
};

/// Lines through points, with a point of NaN after each line.
struct Polylines {
  std::vector<double> x;
  std::vector<double> y;
};

/// Where the surface, taken as flat over each half of a cell, has the value `level`.
Polylines contour(const Surface& surface, double level);

}  // namespace eccentra
