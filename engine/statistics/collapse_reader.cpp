#include "engine/statistics/collapse_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "support/mention.hpp"

namespace eccentra {

CollapseReader::CollapseReader(const Results& results, Selection selection, Motions motions)
    : results_(&results), selection_(std::move(selection)) {
  const ResultsHeader& header = results.header();
  if (!describe(header).collapse)
    throw InputError(
        fmt::format("these results hold peaks, and no collapse intensities. {} and {} judge them; for a "
                    "fragility, run a yielding campaign that has a [collapse] table",
                    mention::command("fit"), mention::command("check")));
  family_ = stored_family(header);
  for (const std::string& name : {measures().own.reduction, measures().symmetric.reduction})
    if (!has_variable(header, name)) throw InputError(missing_variable(header, name));
  require_statuses(header, family_->about());

  const Grid& grid = header.grid;
  std::vector<Role> apart{Role::building, Role::design};
  std::vector<Role> pooled{Role::draw};
  (motions == Motions::pooled ? pooled : apart).push_back(Role::motion);
  systems_ = systems_along(grid, selection_, apart);
  turns_ = systems_along(grid, selection_, pooled);
  for (std::size_t& turn : turns_) turn -= systems_.front();
  for (std::size_t a = 0; a < grid.axes.size(); ++a) {
    const Axis axis{grid.axes[a].quantity, selected_values(grid, selection_, a)};
    const Role role = role_of(axis.quantity);
    if (axis.quantity.name == "angle") angles_ = axis.values;
    if (std::ranges::count(apart, role) > 0 && (role != Role::motion || axis.values.size() > 1))
      buildings_.axes.push_back(axis);
  }
}

std::vector<std::vector<double>> CollapseReader::values(const std::string& variable, std::size_t first,
                                                        std::size_t count) const {
  std::vector<std::vector<double>> found(count, std::vector<double>(motions(), NAN));
  if (!has_variable(results_->header(), variable)) return found;
  const std::size_t slice_size = results_->header().grid.slice_size();
  std::vector<std::size_t> offsets;
  for (std::size_t b = first; b < first + count; ++b)
    for (const std::size_t turn : turns_) offsets.push_back((systems_[b] + turn) % slice_size);
  const std::size_t turns = turns_.size();
  for (std::size_t r = 0; r < selection_.records.size(); ++r) {
    const std::vector<double> stored =
        stored_values(*results_, variable, selection_.records[r], systems_[first] / slice_size, offsets);
    for (std::size_t i = 0; i < stored.size(); ++i) found[i / turns][r * turns + i % turns] = stored[i];
  }
  return found;
}

std::vector<std::vector<CollapseIntensity>> CollapseReader::intensities(
    const CollapseMeasures::Capacity& which, std::size_t first, std::size_t count) const {
  const auto reductions = values(which.reduction, first, count);
  const auto statuses = values(which.status, first, count);
  std::vector<std::vector<CollapseIntensity>> found(count);
  for (std::size_t b = 0; b < count; ++b)
    for (std::size_t m = 0; m < motions(); ++m)
      found[b].push_back(
          {reductions[b][m], outcome_from(statuses[b][m]), selection_.records[m / turns_.size()]});
  return found;
}

}  // namespace eccentra
