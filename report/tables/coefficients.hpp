#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/statistics/fit.hpp"

namespace eccentra {

struct Coefficient {
  std::string name;
  double value = 0;
  std::optional<Interval> interval;
};

/// One fitted curve, laid out for any kind of output.
struct CurveListing {
  std::string key;  ///< In JSON.
  std::string title;
  std::vector<Coefficient> in_radii;
  std::vector<Coefficient> in_widths;
  std::string formula;  ///< In radii and in full precision, as `check` takes it.
  Residuals residuals;
};

std::vector<CurveListing> list_curves(const Fit& fit);

}  // namespace eccentra
