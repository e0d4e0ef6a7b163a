#include "report/figures/figure.hpp"

#include <algorithm>

namespace eccentra {

Series outline_of(std::span<const double> values, std::size_t runs,
                  const std::function<double(std::size_t)>& x) {
  const auto length = static_cast<std::ptrdiff_t>(values.size() / runs + 1);
  Series series;
  const auto keep = [&](auto at) { series.add(x(static_cast<std::size_t>(at - values.begin())), *at); };
  for (auto first = values.begin(); first != values.end();) {
    const auto end = first + std::min(length, values.end() - first);
    const auto [lowest, highest] = std::minmax_element(first, end);
    keep(std::min(lowest, highest));
    if (lowest != highest) keep(std::max(lowest, highest));
    first = end;
  }
  return series;
}

}  // namespace eccentra
