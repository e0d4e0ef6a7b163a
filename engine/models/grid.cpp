#include "engine/models/grid.hpp"

#include <algorithm>
#include <cstdint>

#include "engine/models/axes.hpp"

namespace eccentra {

std::size_t Grid::size() const {
  std::size_t count = 1;
  for (const Axis& axis : axes)
    if (__builtin_mul_overflow(count, axis.values.size(), &count)) return SIZE_MAX;
  return count;
}

std::size_t Grid::storeys() const {
  const Axis& last = axes.back();
  return role_of(last.quantity) == Role::place ? last.values.size() : 1;
}

Grid Grid::corners() const {
  Grid ends;
  for (const Axis& axis : axes) {
    const auto [low, high] = std::minmax_element(axis.values.begin(), axis.values.end());
    ends.axes.push_back({axis.quantity, *low == *high ? std::vector{*low} : std::vector{*low, *high}});
    if (axis.quantity.name == "design") ends.axes.back() = axis;
  }
  return ends;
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
