#pragma once

#include <cmath>
#include <cstddef>
#include <numeric>
#include <optional>
#include <string>
#include <vector>

#include "engine/models/axes.hpp"
#include "engine/motions/record_groups.hpp"
#include "engine/results/results.hpp"

namespace eccentra {

/// Keeps the values of one axis that lie in any of the intervals.
struct AxisFilter {
  std::string axis;
  std::vector<Interval> intervals;
};

/// What the user asked to keep. Whatever it does not mention is kept whole.
struct Filter {
  std::vector<std::string> records;   ///< Names, or patterns with * and ?.
  std::vector<std::string> excluded;  ///< Names or patterns of records to leave out.
  std::vector<AxisFilter> axes;
  std::vector<MetadataFilter> metadata;
  std::optional<Grouping> grouping;
  bool equal_events = false;  ///< Statistics weight earthquakes equally, not records.
};

/// Part of a campaign, as positions in its header. No list is empty.
struct Selection {
  std::vector<std::size_t> records;
  std::vector<std::vector<std::size_t>> axes;  ///< For each grid axis, in ascending order of value.
  std::string condition;  ///< On the records' metadata, in words; empty if there is none.
  bool equal_events = false;
  std::vector<RecordGroup> groups;  ///< Of `records`; empty unless they are grouped.

  const std::vector<std::size_t>& dampings() const { return axes.at(0); }
  const std::vector<std::size_t>& periods() const { return axes.at(1); }
};

/// @throws InputError if any name, pattern or interval matches nothing.
Selection select(const ResultsHeader& header, const Filter& filter);

/// One selection for each damping ratio.
std::vector<Selection> split_by_damping(const Selection& selection);

/// The selection narrowed to one of its groups.
Selection within_group(const Selection& selection, const RecordGroup& group);

/// The selected values of one axis.
std::vector<double> selected_values(const Grid& grid, const Selection& selection, std::size_t axis);

/// Walks through the selected systems in ascending order of each axis's values.
class SelectedSystems {
 public:
  /// @param first_axis  Those before it are left out; with 2, an index is a place in a slice.
  SelectedSystems(const Grid& grid, const Selection& selection, std::size_t first_axis = 0)
      : grid_(grid), selection_(selection), first_axis_(first_axis), counters_(grid.axes.size()) {}

  bool done() const { return done_; }
  void next();

  std::size_t position(std::size_t axis) const { return selection_.axes[axis][counters_[axis]]; }
  std::size_t index() const;

  /// The sum over the axes of a weight times how many of their selected values have been passed.
  std::size_t weighted(const std::vector<std::size_t>& weights) const {
    return std::inner_product(counters_.begin(), counters_.end(), weights.begin(), std::size_t{0});
  }

 private:
  const Grid& grid_;
  const Selection& selection_;
  std::size_t first_axis_;
  std::vector<std::size_t> counters_;
  bool done_ = false;
};

/// The index of a system at each combination of the selected values of the axes that have one of some roles.
/// The other axes stay at their first selected value.
std::vector<std::size_t> systems_along(const Grid& grid, Selection selection, const std::vector<Role>& roles);

/// The selected places among the systems that share a damping and a period, in the order of storage.
std::vector<std::size_t> selected_offsets(const Grid& grid, const Selection& selection);

/// @throws InputError if the grid has no such axis.
std::size_t find_axis(const Grid& grid, const std::string& name);

/// By its exact name, or else by a pattern.
/// @throws InputError unless exactly one record matches.
std::size_t find_one_record(const std::vector<RecordInfo>& records, const std::string& pattern);

}  // namespace eccentra
