#include "engine/statistics/losses.hpp"

#include <fmt/format.h>

#include "kernels/inelastic/system.hpp"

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
  const std::size_t stretch = offsets.back() - offsets.front() + 1;
  Losses losses;
  for (const std::size_t record : selection.records)
    for (const std::size_t slice : slices) {
      const std::size_t first = slice * grid.slice_size() + offsets.front();
      const std::vector<double> own = results.read(statuses.front(), record, first, stretch);
      const std::vector<double> reference = results.read(statuses.back(), record, first, stretch);
      losses.analyses += offsets.size();
      for (const std::size_t offset : offsets) {
        const double status = own[offset - offsets.front()];
        if (status == static_cast<double>(Outcome::collapsed)) {
          ++losses.collapsed;
        } else if (status != 0) {
          ++losses.unconverged;
        } else if (reference[offset - offsets.front()] != 0) {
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
