#include "engine/results/selection.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <fnmatch.h>

#include <algorithm>
#include <numeric>

#include "support/errors.hpp"
#include "support/suggest.hpp"

namespace eccentra {
namespace {

constexpr std::size_t most_choices_listed = 30;

std::vector<std::size_t> first_positions(std::size_t count) {
  std::vector<std::size_t> positions(count);
  std::iota(positions.begin(), positions.end(), 0);
  return positions;
}

std::string axis_contents(const Axis& axis) {
  const auto [lowest, highest] = std::minmax_element(axis.values.begin(), axis.values.end());
  if (axis.values.size() > most_choices_listed)
    return fmt::format("{} values from {:g} to {:g}", axis.values.size(), *lowest, *highest);
  return fmt::format("{:.10g}", fmt::join(axis.values, ", "));
}

void narrow_axis(const Axis& axis, const std::vector<Interval>& intervals, std::vector<std::size_t>& kept) {
  for (const Interval& interval : intervals)
    if (std::ranges::none_of(kept, [&](auto at) { return interval.contains(axis.values[at]); }))
      throw InputError(fmt::format("the selection is empty: no {} {}. The grid has {}", axis.quantity.name,
                                   interval.from == interval.to
                                       ? fmt::format("is {:.10g}", interval.from)
                                       : fmt::format("lies from {:g} to {:g}", interval.from, interval.to),
                                   axis_contents(axis)));
  std::erase_if(kept, [&](std::size_t at) {
    return std::ranges::none_of(intervals,
                                [&](const Interval& interval) { return interval.contains(axis.values[at]); });
  });
}

/// The records with exactly that name, or else those that match it as a pattern.
/// @throws InputError if there are none.
std::vector<std::size_t> find_records(const std::vector<RecordInfo>& records, const std::string& pattern) {
  std::vector<std::size_t> found;
  for (std::size_t r = 0; r < records.size(); ++r) {
    if (records[r].name == pattern) return {r};
    if (fnmatch(pattern.c_str(), records[r].name.c_str(), FNM_CASEFOLD) == 0) found.push_back(r);
  }
  if (!found.empty()) return found;
  if (records.size() > most_choices_listed)
    throw InputError(fmt::format("no record matches '{}'; the {} names run from '{}' to '{}'", pattern,
                                 records.size(), records.front().name, records.back().name));
  std::vector<std::string> names(records.size());
  std::ranges::transform(records, names.begin(), &RecordInfo::name);
  throw InputError(fmt::format("no record matches '{}'; {}", pattern, suggest(pattern, names)));
}

std::vector<std::size_t> select_records(const std::vector<RecordInfo>& records, const Filter& filter) {
  std::vector<bool> wanted(records.size(), filter.records.empty());
  for (const std::string& pattern : filter.records)
    for (const std::size_t found : find_records(records, pattern)) wanted[found] = true;
  for (const std::string& pattern : filter.excluded)
    for (const std::size_t found : find_records(records, pattern)) wanted[found] = false;
  std::vector<std::size_t> kept = first_positions(records.size());
  std::erase_if(kept, [&](std::size_t at) { return !wanted[at]; });
  if (kept.empty()) throw InputError("the selection is empty: every record is excluded");
  return kept;
}

}  // namespace

Selection select(const ResultsHeader& header, const Filter& filter) {
  Selection selection{.records = select_records(header.records, filter), .equal_events = filter.equal_events};
  selection.condition = narrow_records(header.records, filter.metadata, selection.records);
  if (filter.grouping) selection.groups = group_records(header.records, selection.records, *filter.grouping);
  const auto lacks_event = [&](std::size_t r) { return header.records[r].metadata.event.empty(); };
  if (filter.equal_events && std::ranges::all_of(selection.records, lacks_event))
    throw InputError("earthquakes cannot be weighted equally: " + unknown_metadata("event"));
  for (const Axis& axis : header.grid.axes) {
    std::vector<std::size_t>& kept = selection.axes.emplace_back(first_positions(axis.values.size()));
    std::sort(kept.begin(), kept.end(), [&](auto a, auto b) { return axis.values[a] < axis.values[b]; });
  }
  for (const AxisFilter& wanted : filter.axes) {
    const std::size_t axis = find_axis(header.grid, wanted.axis);
    narrow_axis(header.grid.axes[axis], wanted.intervals, selection.axes[axis]);
  }
  return selection;
}

std::vector<Selection> split_by_damping(const Selection& selection) {
  std::vector<Selection> parts;
  for (const std::size_t damping : selection.dampings()) parts.emplace_back(selection).axes[0] = {damping};
  return parts;
}

Selection within_group(const Selection& selection, const RecordGroup& group) {
  return {group.records, selection.axes, selection.condition, selection.equal_events};
}

std::vector<double> selected_values(const Grid& grid, const Selection& selection, std::size_t axis) {
  std::vector<double> values;
  for (const std::size_t at : selection.axes.at(axis)) values.push_back(grid.axes[axis].values[at]);
  return values;
}

void SelectedSystems::next() {
  for (std::size_t a = counters_.size(); a-- > first_axis_; counters_[a] = 0)
    if (++counters_[a] < selection_.axes[a].size()) return;
  done_ = true;
}

std::size_t SelectedSystems::index() const {
  std::size_t index = 0;
  for (std::size_t a = first_axis_; a < counters_.size(); ++a)
    index = index * grid_.axes[a].values.size() + position(a);
  return index;
}

std::vector<std::size_t> systems_along(const Grid& grid, Selection selection,
                                       const std::vector<Role>& roles) {
  for (std::size_t a = 0; a < grid.axes.size(); ++a)
    if (std::ranges::count(roles, role_of(grid.axes[a].quantity)) == 0) selection.axes[a].resize(1);
  std::vector<std::size_t> indices;
  for (SelectedSystems system(grid, selection); !system.done(); system.next())
    indices.push_back(system.index());
  return indices;
}

std::vector<std::size_t> selected_offsets(const Grid& grid, const Selection& selection) {
  std::vector<std::size_t> offsets;
  for (SelectedSystems system(grid, selection, 2); !system.done(); system.next())
    offsets.push_back(system.index());
  std::sort(offsets.begin(), offsets.end());
  return offsets;
}

std::size_t find_axis(const Grid& grid, const std::string& name) {
  std::vector<std::string> names;
  for (const Axis& axis : grid.axes) {
    if (axis.quantity.name == name) return names.size();
    names.push_back(axis.quantity.name);
  }
  throw InputError(fmt::format("the grid has no axis '{}'; {}", name, suggest(name, names)));
}

std::size_t find_one_record(const std::vector<RecordInfo>& records, const std::string& pattern) {
  const std::vector<std::size_t> found = find_records(records, pattern);
  if (found.size() > 1)
    throw InputError(fmt::format("'{}' matches {} records, such as '{}' and '{}'; name one", pattern,
                                 found.size(), records[found[0]].name, records[found[1]].name));
  return found.front();
}

}  // namespace eccentra
