#include "engine/indices/contours.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <utility>

namespace eccentra {
namespace {

/// The two grid points between which a contour passes, the lower position first.
using Crossing = std::pair<std::size_t, std::size_t>;

/// Each crossing's neighbours along its line: two, or one at an end.
using CrossingLinks = std::map<Crossing, std::vector<Crossing>>;

void link_triangle(const Surface& surface, double level, const std::array<std::size_t, 3>& corners,
                   CrossingLinks& links) {
  std::vector<Crossing> crossed;
  for (std::size_t side = 0; side < 3; ++side) {
    const std::size_t from = corners[side];
    const std::size_t to = corners[(side + 1) % 3];
    if (!std::isfinite(surface.values[from])) return;
    if ((surface.values[from] < level) != (surface.values[to] < level))
      crossed.emplace_back(std::minmax(from, to));
  }
  if (crossed.empty()) return;
  links[crossed[0]].push_back(crossed[1]);
  links[crossed[1]].push_back(crossed[0]);
}

/// Follows a line from `at`, using up its links.
void follow_line(const Surface& surface, double level, Crossing at, CrossingLinks& links, Polylines& lines) {
  const std::size_t height = surface.y.size();
  for (;;) {
    const double share =
        (level - surface.values[at.first]) / (surface.values[at.second] - surface.values[at.first]);
    lines.x.push_back(std::lerp(surface.x[at.first / height], surface.x[at.second / height], share));
    lines.y.push_back(std::lerp(surface.y[at.first % height], surface.y[at.second % height], share));
    std::vector<Crossing>& onward = links.at(at);
    if (onward.empty()) break;
    const Crossing next = onward.back();
    onward.pop_back();
    std::erase(links.at(next), at);
    at = next;
  }
  lines.x.push_back(NAN);
  lines.y.push_back(NAN);
}

}  // namespace

Polylines contour(const Surface& surface, double level) {
  const std::size_t height = surface.y.size();
  CrossingLinks links;
  for (std::size_t i = 0; i + 1 < surface.x.size(); ++i)
    for (std::size_t j = 0; j + 1 < height; ++j) {
      const std::size_t corner = i * height + j;
      link_triangle(surface, level, {corner, corner + 1, corner + height + 1}, links);
      link_triangle(surface, level, {corner, corner + height, corner + height + 1}, links);
    }
  Polylines lines;
  for (const std::size_t neighbours : {1, 2})  // lines with ends, then loops
    for (const auto& entry : links)
      if (entry.second.size() == neighbours) follow_line(surface, level, entry.first, links, lines);
  return lines;
}

}  // namespace eccentra
