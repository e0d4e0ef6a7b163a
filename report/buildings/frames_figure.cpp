#include "report/buildings/frame_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace eccentra {
namespace {

constexpr double hinge_inset = 0.14;  // of its member's length, so that those at a joint stay apart
constexpr std::size_t most_frames_drawn = 24;

/// With no points yet: one for each third of the range, in a panel's order after its members.
std::vector<Series> rotation_classes(double largest) {
  std::vector<Series> classes;
  for (const int third : {0, 1, 2})
    classes.push_back({.label = fmt::format("plastic rotation {:.2g} to {:.2g} rad", largest * third / 3,
                                            largest * (third + 1) / 3),
                       .mark = Mark::points,
                       .style = std::array{2, 4, 1}[third]});
  return classes;
}

}  // namespace

Figure frames_figure(const StoreySprings& building, const PlasticRotations& rotations,
                     const std::string& when) {
  const Framework& framework = building.framework();
  const std::vector<double> floors = building.building().elevations();
  double largest = 0;
  for (const auto& [first, second] : rotations) largest = std::fmax(largest, std::fmax(first, second));

  const std::size_t drawn = std::min(framework.lines.size(), most_frames_drawn);
  Figure figure{std::vector<Panel>(drawn), static_cast<int>(std::min<std::size_t>(drawn, 3)), 4.2, 4.6};
  for (std::size_t m = 0; m < rotations.size(); ++m) {
    const FrameMember& member = framework.frames.members[m];
    if (member.frame >= drawn) continue;
    const std::vector<double>& stations = framework.stations[member.frame];
    const PlanVector from{stations[member.posts[0]] - stations.front(),
                          floors[member.storey] - (member.is_column() ? member.length : 0)};
    const PlanVector to{stations[member.posts[1]] - stations.front(), floors[member.storey]};
    Panel& panel = figure.panels[member.frame];
    if (panel.series.empty()) {
      const double width = stations.back() - stations.front();
      const double margin = std::max(0.08 * width, 1.0);
      panel = {building.building().storeys[member.storey].elements[framework.sources[m].element].name,
               {.label = "Along the frame [m]", .from = -margin, .to = width + margin},
               {.label = "Height [m]", .from = 0, .to = 1.05 * floors.back()},
               rotation_classes(largest)};
      panel.title.further_lines = {when};
      panel.series.insert(panel.series.begin(), {.label = "members", .mark = Mark::line, .style = 0});
    }
    for (const PlanVector& point : {from, to, PlanVector{NAN, NAN}})
      panel.series.front().add(point[0], point[1]);
    for (const std::size_t end : {0, 1}) {
      if (!(rotations[m][end] > 0)) continue;
      const double along = end == 0 ? hinge_inset : 1 - hinge_inset;
      panel.series[1 + std::min<std::size_t>(static_cast<std::size_t>(3 * rotations[m][end] / largest), 2)]
          .add(std::lerp(from[0], to[0], along), std::lerp(from[1], to[1], along));
    }
  }
  for (Panel& panel : figure.panels)
    std::erase_if(panel.series, [](const Series& series) { return series.x.empty(); });
  if (drawn < framework.lines.size())
    figure.panels.front().title.further_lines.push_back(
        fmt::format("the first {} of {} frames", drawn, framework.lines.size()));
  return figure;
}

}  // namespace eccentra
