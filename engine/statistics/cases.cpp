#include "engine/statistics/cases.hpp"

#include <fmt/format.h>

namespace eccentra {

std::string Cases::text(std::size_t index, bool with_storey) const {
  std::vector<double> point;
  grid.point(index, point);
  if (!with_storey && storeys() > 1) point.pop_back();
  std::string words;
  for (std::size_t a = 0; a < point.size(); ++a)
    if (grid.axes[a].values.size() > 1)
      words += fmt::format("{}{} {:g}", words.empty() ? "" : ", ", grid.axes[a].quantity.name, point[a]);
  return words;
}

}  // namespace eccentra
