#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "report/page/exhibit.hpp"
#include "report/page/plotting.hpp"

namespace eccentra {
namespace {

/// The top of a colour scale [%] that all the panels share: a multiple of 5, up to 100.
double darkest_shortfall(const std::vector<JudgedProvision>& provisions) {
  double largest = 1;
  for (const JudgedProvision& judged : provisions)
    for (const double ratio : judged.map.values) largest = std::fmax(largest, ratio);
  return std::clamp(5 * std::ceil(20 * (largest - 1)), 5.0, 100.0);
}

Panel shortfall_panel(const std::string& title, PlaneMap map, double darkest) {
  Series unjudged{.label = "not judged", .mark = Mark::faint_points};
  for (std::size_t cell = 0; cell < map.values.size(); ++cell) {
    double& value = map.values[cell];
    if (std::isnan(value)) {
      unjudged.x.push_back(map.plane.eccentricity[cell / map.plane.columns()]);
      unjudged.y.push_back(map.plane.frequency_ratio[cell % map.plane.columns()]);
    }
    value = is_unsafe(value) ? 100 * (std::min(value, 1e6) - 1) : NAN;
  }
  Panel panel = plotting::map_panel(title, map, {.label = "Shortfall [%]", .from = 0, .to = darkest});
  panel.series = {unjudged};
  return panel;
}

bool same_map(const PlaneMap& a, const PlaneMap& b) {
  return std::equal(a.values.begin(), a.values.end(), b.values.begin(),
                    [](double x, double y) { return x == y || (std::isnan(x) && std::isnan(y)); });
}

}  // namespace

ProvisionPanels provision_panels(const std::vector<JudgedProvision>& provisions, Edge edge) {
  std::vector<const JudgedProvision*> drawn;
  std::vector<std::size_t> panel_of;
  for (const JudgedProvision& judged : provisions) {
    const auto twin = std::find_if(drawn.begin(), drawn.end(),
                                   [&](const auto* other) { return same_map(other->map, judged.map); });
    panel_of.push_back(static_cast<std::size_t>(twin - drawn.begin()) + 1);
    if (twin == drawn.end()) drawn.push_back(&judged);
  }
  const double darkest = darkest_shortfall(provisions);
  std::vector<Panel> panels;
  for (const JudgedProvision* judged : drawn) {
    const auto others = std::count(panel_of.begin(), panel_of.end(), panels.size() + 1) - 1;
    panels.push_back(shortfall_panel(fmt::format("{}. {}{}{}", panels.size() + 1, judged->provision.name,
                                                 judged->provision.confirmed ? "" : "†",
                                                 others > 0 ? fmt::format(" and {} more", others) : ""),
                                     judged->map, darkest));
  }
  return {{"provisions-" + name_of(edge),
           fmt::format("Where each provision is unsafe: the {} edge", name_of(edge)),
           fmt::format(
               "Colour shows by how much the edge's displacement exceeds the provision's, darkest from {:g}% "
               "up; white is safe. Accidental eccentricity is left out of both sides, so many codes share a "
               "panel. The table gives each one's panel. † marks an unconfirmed provision.",
               darkest),
           {std::move(panels), 3, 4.3, 3.0}},
          panel_of};
}

}  // namespace eccentra
