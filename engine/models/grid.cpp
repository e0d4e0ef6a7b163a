#include "engine/models/grid.hpp"

#include <cstdint>

namespace eccentra {

std::size_t Grid::size() const {
  std::size_t count = 1;
  for (const Axis& axis : axes)
    if (__builtin_mul_overflow(count, axis.values.size(), &count)) return SIZE_MAX;
  return count;
}

void Grid::point(std::size_t index, std::vector<double>& values) const {
  values.resize(axes.size());
  for (std::size_t a = axes.size(); a-- > 0;) {
    const std::vector<double>& along = axes[a].values;
    values[a] = along[index % along.size()];
    index /= along.size();
  }
}

}  // namespace eccentra
