#include "engine/design/designs.hpp"

#include <algorithm>

#include "engine/results/stored.hpp"

namespace eccentra {

std::vector<SelectedDesign> split_by_design(const ResultsHeader& header, const Selection& selection) {
  const auto family = stored_family(header);
  const std::vector<Design>& designs = family->about().designs;
  if (designs.empty()) return {};
  if (!family->setup().has_axis("design")) return {{1, designs.front(), selection}};
  const std::size_t axis = find_axis(header.grid, "design");
  std::vector<SelectedDesign> parts;
  for (const std::size_t position : selection.axes[axis]) {
    const auto number = static_cast<std::size_t>(header.grid.axes[axis].values[position]);
    parts.emplace_back(SelectedDesign{number, designs.at(number - 1), selection}).selection.axes[axis] = {
        position};
  }
  return parts;
}

std::optional<Design> only_design(const ResultsHeader& header, const Selection& selection) {
  const std::vector<SelectedDesign> parts = split_by_design(header, selection);
  return parts.size() == 1 ? std::optional(parts.front().design) : std::nullopt;
}

bool all_cover(const std::optional<Design>& design, const std::vector<Design>& alongside,
               const Section& section, double period) {
  const auto covers = [&](const Design& one) {
    return one.covers({section.eccentricity, section.frequency_ratio, period, section});
  };
  return (!design || covers(*design)) && std::ranges::all_of(alongside, covers);
}

}  // namespace eccentra
