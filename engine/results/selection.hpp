#pragma once

#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include "engine/results/results.hpp"

namespace eccentra {

/// The numbers from one value to another, both included.
struct Interval {
  double from = -HUGE_VAL;
  double to = HUGE_VAL;

  /// Allows for round-off, so that 0.3 finds a grid's 0.1 + 0.2.
  bool contains(double value) const;
};

/// Keeps the values of one axis that lie in any of the intervals.
struct AxisFilter {
  std::string axis;
  std::vector<Interval> intervals;
};

/// What the user asked to keep. Whatever it does not mention is kept whole.
struct Filter {
  std::vector<std::string> records;   ///< Names, or patterns with * and ?.
  std::vector<std::string> excluded;  ///< Likewise.
  std::vector<AxisFilter> axes;
};

/// Part of a campaign, as positions in its header. No list is empty.
struct Selection {
  std::vector<std::size_t> records;
  std::vector<std::vector<std::size_t>> axes;  ///< For each grid axis, in ascending order of value.

  const std::vector<std::size_t>& dampings() const { return axes.at(0); }
  const std::vector<std::size_t>& periods() const { return axes.at(1); }
};

/// @throws InputError if any name, pattern or interval matches nothing.
Selection select(const ResultsHeader& header, const Filter& filter);

/// One selection for each damping ratio.
std::vector<Selection> split_by_damping(const Selection& selection);

/// The selected values of one axis.
std::vector<double> selected_values(const Grid& grid, const Selection& selection, std::size_t axis);

/// The selected places among the systems that share a damping and a period, in the order of storage.
std::vector<std::size_t> selected_offsets(const Grid& grid, const Selection& selection);

/// @throws InputError if the grid has no such axis.
std::size_t find_axis(const Grid& grid, const std::string& name);

/// The records with exactly that name, or else those that match it as a pattern.
/// @throws InputError if there are none.
std::vector<std::size_t> find_records(const std::vector<RecordInfo>& records, const std::string& pattern);

/// @throws InputError unless exactly one record matches.
std::size_t find_one_record(const std::vector<RecordInfo>& records, const std::string& pattern);

}  // namespace eccentra
