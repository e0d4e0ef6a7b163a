#include "engine/results/losses.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "engine/models/inelastic_variables.hpp"
#include "engine/results/stored.hpp"

namespace eccentra {
namespace {

/// How many analyses have a value of the variable that is `wanted`.
std::size_t count_analyses(const Results& results, const std::string& variable,
                           const std::function<bool(double)>& wanted) {
  constexpr std::size_t stretch = 1 << 16;
  const Grid& grid = results.header().grid;
  std::size_t count = 0;
  for (std::size_t record = 0; record < results.header().records.size(); ++record)
    for (std::size_t first = 0; first < grid.size(); first += stretch)
      count += static_cast<std::size_t>(std::ranges::count_if(
          results.read(variable, record, first, std::min(stretch, grid.size() - first)), wanted));
  return count / grid.storeys();
}

}  // namespace

Losses count_losses(const Results& results, const Selection& selection,
                    const std::vector<std::string>& statuses) {
  if (statuses.empty()) return {};
  const Grid& grid = results.header().grid;
  std::vector<std::size_t> offsets = selected_offsets(grid, selection);
  const auto same_analysis = [storeys = grid.storeys()](std::size_t a, std::size_t b) {
    return a / storeys == b / storeys;
  };
  offsets.erase(std::unique(offsets.begin(), offsets.end(), same_analysis), offsets.end());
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

std::vector<std::string> run_cautions(const Results& results, const Description& about) {
  const ResultsHeader& header = results.header();
  const std::size_t analyses = header.records.size() * header.grid.size() / header.grid.storeys();
  std::vector<std::string> cautions;
  double tolerance = header.solver.substeps ? HUGE_VAL : header.solver.tolerance;
  if (const auto& measures = about.collapse) {
    tolerance = measures->tolerance;
    const auto ended = [&](Outcome outcome) {
      return count_analyses(results, measures->own.status,
                            [=](double status) { return status == static_cast<double>(outcome); });
    };
    const std::size_t standing = ended(Outcome::sound);
    const std::size_t unconverged = ended(Outcome::unconverged);
    if (standing + unconverged > 0)
      cautions.push_back(fmt::format(
          "Of the {} searches, {} met no collapse up to the highest reduction, and {} ended at an analysis "
          "that did not converge. Their {} is only a lower bound, and 'fragility' treats it so.",
          analyses, standing, unconverged, measures->own.reduction));
  } else if (const Losses losses = count_losses(results, select(header, {}), about.statuses);
             losses.total() > 0) {
    cautions.push_back(losses_text(losses));
  }
  if (!has_variable(header, estimate_variable)) return cautions;
  if (const std::size_t flagged =
          count_analyses(results, estimate_variable, [=](double error) { return error > tolerance; });
      flagged > 0)
    cautions.push_back(
        fmt::format("{} of the {} analyses may miss the tolerance of {:g}, because their response jumps or "
                    "swings with the least change. Their {} says so, and statistics keep them.",
                    flagged, analyses, tolerance, estimate_variable));
  return cautions;
}

}  // namespace eccentra
