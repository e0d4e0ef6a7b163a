#include "engine/results/losses.hpp"

#include <fmt/format.h>

#include "engine/results/stored.hpp"

namespace eccentra {

Losses count_losses(const Results& results, const Selection& selection,
                    const std::vector<std::string>& statuses) {
  if (statuses.empty()) return {};
  const Grid& grid = results.header().grid;
  const std::vector<std::size_t> offsets = selected_offsets(grid, selection);
  std::vector<std::size_t> slices;
  for (const std::size_t damping : selection.dampings())
    for (const std::size_t period : selection.periods())
      slices.push_back(damping * grid.periods().size() + period);
  Losses losses;
  for (const std::size_t record : selection.records)
    for (const std::size_t slice : slices) {
      const std::vector<double> own = stored_values(results, statuses.front(), record, slice, offsets);
      const std::vector<double> reference = stored_values(results, statuses.back(), record, slice, offsets);
      losses.analyses += offsets.size();
      for (std::size_t i = 0; i < own.size(); ++i) {
        if (own[i] == static_cast<double>(Outcome::collapsed)) {
          ++losses.collapsed;
        } else if (own[i] != 0) {
          ++losses.unconverged;
        } else if (reference[i] != 0) {
          ++losses.without_reference;
        }
      }
    }
  return losses;
}

std::string losses_text(const Losses& losses) {
  if (losses.analyses == 0) return "";
  if (losses.total() == 0)
    return fmt::format("None of the {} analyses collapsed or failed to converge.", losses.analyses);
  return fmt::format(
      "Of the {} analyses, {} collapsed, {} did not converge, and {} more have a symmetric building that did "
      "one or the other. Statistics leave these out, and so describe only the survivors.",
      losses.analyses, losses.collapsed, losses.unconverged, losses.without_reference);
}

}  // namespace eccentra
