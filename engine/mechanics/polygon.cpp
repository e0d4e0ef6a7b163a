#include "engine/mechanics/polygon.hpp"

#include <algorithm>
#include <cmath>

namespace eccentra {
namespace {
namespace polygon {

double distance_to_side(const PlanVector& from, const PlanVector& to, const PlanVector& point) {
  const PlanVector side = offset(from, to);
  const PlanVector arm = offset(from, point);
  const double share = std::clamp(dot(arm, side) / dot(side, side), 0.0, 1.0);
  return std::hypot(arm[0] - share * side[0], arm[1] - share * side[1]);
}

/// Whether two points lie on opposite sides of a line.
bool straddle(const PlanVector& one, const PlanVector& other, const PlanVector& from, const PlanVector& to) {
  const PlanVector side = offset(from, to);
  const double near = 1e-9 * dot(side, side);
  const auto [least, most] =
      std::minmax({moment(side, offset(from, one)), moment(side, offset(from, other))});
  return least < -near && most > near;
}

}  // namespace polygon
}  // namespace

PolygonArea polygon_area(const std::vector<PlanVector>& corners) {
  double area = 0;
  double polar = 0;
  PlanVector first{};  // the moments, all about the first corner
  for (std::size_t c = 1; c + 1 < corners.size(); ++c) {
    const PlanVector one = offset(corners[0], corners[c]);
    const PlanVector next = offset(corners[0], corners[c + 1]);
    const double triangle = moment(one, next) / 2;
    area += triangle;
    polar += triangle * (dot(one, one) + dot(one, next) + dot(next, next)) / 6;
    for (const std::size_t axis : {along_x, along_y}) first[axis] += triangle * (one[axis] + next[axis]) / 3;
  }
  const PlanVector arm{first[0] / area, first[1] / area};
  return {std::abs(area),
          {corners[0][0] + arm[0], corners[0][1] + arm[1]},
          std::sqrt(polar / area - dot(arm, arm))};
}

std::optional<std::array<std::size_t, 2>> crossing_sides(const std::vector<PlanVector>& corners) {
  using namespace polygon;
  const std::size_t count = corners.size();
  const auto at = [&](std::size_t c) { return corners[c % count]; };
  const auto touches = [&](std::size_t side, std::size_t corner) {
    const PlanVector along = offset(at(side), at(side + 1));
    return corner % count != side && corner % count != (side + 1) % count &&
           distance_to_side(at(side), at(side + 1), at(corner)) <= 1e-9 * std::hypot(along[0], along[1]);
  };
  for (std::size_t i = 0; i < count; ++i)
    for (std::size_t j = i + 1; j < count; ++j)
      if (touches(i, j) || touches(i, j + 1) || touches(j, i) || touches(j, i + 1) ||
          (straddle(at(i), at(i + 1), at(j), at(j + 1)) && straddle(at(j), at(j + 1), at(i), at(i + 1))))
        return std::array{i, j};
  return std::nullopt;
}

double distance_outside(const std::vector<PlanVector>& corners, const PlanVector& point) {
  double nearest = HUGE_VAL;
  double turned = 0;  // by the line of sight, once around the corners
  for (std::size_t c = 0; c < corners.size(); ++c) {
    const PlanVector& next = corners[(c + 1) % corners.size()];
    nearest = std::min(nearest, polygon::distance_to_side(corners[c], next, point));
    turned += std::atan2(moment(offset(point, corners[c]), offset(point, next)),
                         dot(offset(point, corners[c]), offset(point, next)));
  }
  return std::abs(turned) > std::numbers::pi ? 0 : nearest;
}

}  // namespace eccentra
