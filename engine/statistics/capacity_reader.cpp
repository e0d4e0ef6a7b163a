#include "engine/statistics/capacity_reader.hpp"

#include <cmath>
#include <utility>

namespace eccentra {
namespace {

CollapseMeasures required_measures(const ResultsHeader& header) {
  const std::optional<CollapseMeasures> measures = collapse_measures(header);
  if (!measures)
    throw InputError(
        "these results hold peaks, and no capacities against collapse. 'eccentra fit' and 'eccentra check' "
        "judge them; for a fragility, run a yielding campaign that has a [collapse] table");
  for (const std::string& name : {measures->own.reduction, measures->symmetric.reduction})
    if (!has_variable(header, name)) throw InputError(missing_variable(header, name));
  require_statuses(header, *measures);
  return *measures;
}

}  // namespace

void require_statuses(const ResultsHeader& header, const CollapseMeasures& measures) {
  for (const auto& [reduction, status] : {measures.own, measures.symmetric})
    if (has_variable(header, reduction) && !has_variable(header, status))
      throw InputError(missing_variable(header, status));
}

CapacityReader::CapacityReader(const Results& results, Selection selection, Angles angles)
    : results_(&results), selection_(std::move(selection)), measures_(required_measures(results.header())) {
  model_ = stored_model(results.header());
  const Grid& grid = results.header().grid;
  Selection one_each = selection_;
  std::size_t stride = grid.size();
  for (std::size_t axis = 0; axis < grid.axes.size(); ++axis) {
    const Quantity& quantity = grid.axes[axis].quantity;
    const std::vector<std::size_t>& kept = selection_.axes[axis];
    stride /= grid.axes[axis].values.size();
    if (quantity.name == angle_axis) angles_ = selected_values(grid, selection_, axis);
    if (quantity.name == angle_axis && (angles == Angles::pooled || kept.size() == 1)) {
      for (std::size_t i = 1; i < kept.size(); ++i) turns_.push_back((kept[i] - kept[0]) * stride);
    } else if (quantity.name != storey_axis && quantity.name != level_axis) {
      buildings_.axes.push_back({quantity, selected_values(grid, selection_, axis)});
      continue;
    }
    one_each.axes[axis].resize(1);
  }
  for (SelectedSystems system(grid, one_each); !system.done(); system.next())
    systems_.push_back(system.index());
}

std::vector<std::vector<double>> CapacityReader::values(const std::string& variable, std::size_t first,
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

std::vector<std::vector<MotionCapacity>> CapacityReader::capacities(const CollapseMeasures::Capacity& which,
                                                                    std::size_t first,
                                                                    std::size_t count) const {
  const auto reductions = values(which.reduction, first, count);
  const auto statuses = values(which.status, first, count);
  std::vector<std::vector<MotionCapacity>> found(count);
  for (std::size_t b = 0; b < count; ++b)
    for (std::size_t m = 0; m < motions(); ++m)
      found[b].push_back(
          {reductions[b][m], outcome_from(statuses[b][m]), selection_.records[m / turns_.size()]});
  return found;
}

}  // namespace eccentra
