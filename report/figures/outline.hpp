#pragma once

#include <functional>
#include <span>

#include "report/figures/figure.hpp"

namespace eccentra {

/// The lowest and the highest value of each of about `runs` equal runs of a long curve, which is all that a
/// plot can show of it.
/// @param x  Gives the abscissa of a position in `values`.
Series outline_of(std::span<const double> values, std::size_t runs,
                  const std::function<double(std::size_t)>& x);

}  // namespace eccentra
