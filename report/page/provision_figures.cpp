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

Panel shortfall_panel(const Label& title, PlaneMap map, double darkest) {
  Series unjudged{.label = "not judged", .mark = Mark::faint_points};
  for (std::size_t cell = 0; cell < map.values.size(); ++cell) {
    double& value = map.values[cell];
    if (std::isnan(value)) unjudged.add(map.plane.eccentricity_at(cell), map.plane.frequency_ratio_at(cell));
    value = is_unsafe(value) ? 100 * (std::min(value, 1e6) - 1) : NAN;
  }
  Panel panel = plotting::map_panel(title, map, {.label = "Shortfall [%]", .from = 0, .to = darkest});
  panel.series = {unjudged};
  return panel;
}

bool same_map(const PlaneMap& a, const PlaneMap& b) {
  return std::equal(a.values.begin(), a.values.end(), b.values.begin(), [](double x, double y) {
    return x == y || std::abs(x - y) < 1e-12 || (std::isnan(x) && std::isnan(y));
  });
}

}  // namespace

ProvisionPanels provision_panels(const std::vector<JudgedProvision>& provisions, Edge edge) {
  std::vector<const JudgedProvision*> drawn;
  std::vector<std::size_t> panel_of;
  for (const JudgedProvision& judged : provisions) {
    const auto twin =
        std::ranges::find_if(drawn, [&](const auto* other) { return same_map(other->map, judged.map); });
    panel_of.push_back(static_cast<std::size_t>(twin - drawn.begin()) + 1);
    if (twin == drawn.end()) drawn.push_back(&judged);
  }
  const double darkest = darkest_shortfall(provisions);
  constexpr double width = 4.6;
  std::vector<Panel> panels;
  std::size_t most_lines = 0;
  for (const JudgedProvision* judged : drawn) {
    std::vector<std::string> names;
    for (std::size_t p = 0; p < provisions.size(); ++p)
      if (panel_of[p] == panels.size() + 1)
        names.push_back(provisions[p].provision.name + (provisions[p].provision.confirmed ? "" : "†"));
    panels.push_back(
        shortfall_panel(listing(fmt::format("{}.", panels.size() + 1), names, width), judged->map, darkest));
    most_lines = std::max(most_lines, panels.back().title.further_lines.size());
  }
  return {{"provisions-" + name_of(edge),
           fmt::format("Where each provision is unsafe: the {} edge", name_of(edge)),
           fmt::format(
               "Colour shows by how much the edge's displacement exceeds the provision's, darkest from {:g}% "
               "up, as where a building collapses. White is safe, unless a grey dot marks it as not judged. "
               "{} Provisions with the same map share a panel. † marks an unconfirmed provision.",
               darkest, plotting::accidental_words(provisions.front().plain.basis)),
           {std::move(panels), 3, width, 3.0 + 0.1 * static_cast<double>(most_lines)}},
          panel_of};
}

}  // namespace eccentra
