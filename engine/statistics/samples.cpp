#include "engine/statistics/samples.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "support/errors.hpp"

namespace eccentra {
namespace {

constexpr const char* row_axis_name = "eccentricity";
constexpr const char* column_axis_name = "frequency_ratio";

}  // namespace

std::string name_of(Pooling pooling) { return pooling == Pooling::pooled ? "pooled" : "per-record"; }

Filter with_usual_frequency_ratios(Filter filter) {
  if (std::none_of(filter.axes.begin(), filter.axes.end(),
                   [](const AxisFilter& given) { return given.axis == column_axis_name; }))
    filter.axes.push_back({column_axis_name, {{0.6, 2.0}}});
  return filter;
}

double usable_spectral_displacement(double value, const RecordInfo& record) {
  if (value > 0) return value;
  throw InputError(
      fmt::format("record '{}' has a spectral displacement of {:g}, so no ratio to it exists; "
                  "leave the record out",
                  record.name, value));
}

Samples::Samples(const Results& results, Selection selection, SampleKind kind)
    : results_(&results),
      selection_(std::move(selection)),
      kind_(kind),
      row_axis_(find_axis(results.header().grid, row_axis_name)),
      column_axis_(find_axis(results.header().grid, column_axis_name)),
      plane_{selected_values(results.header().grid, selection_, row_axis_),
             selected_values(results.header().grid, selection_, column_axis_)} {
  const ResultsHeader& header = results.header();
  if (!has_effective_eccentricity(header.model))
    throw InputError(fmt::format(
        "the model '{}' has no effective eccentricity; 'eccentra export' gives its peaks", header.model));
  if (!has_variable(header, peak_variable(kind.edge)))
    throw InputError(missing_variable(header, peak_variable(kind.edge)));
  for (std::size_t axis = 0; axis < selection_.axes.size(); ++axis)
    if (axis != 1 && axis != row_axis_ && axis != column_axis_ && selection_.axes[axis].size() > 1)
      throw InputError(fmt::format("statistics are not pooled across {}; select one of its {} values",
                                   header.grid.axes[axis].quantity.name, selection_.axes[axis].size()));
}

double Samples::damping() const { return results_->header().grid.dampings()[selection_.dampings().front()]; }

std::vector<double> Samples::periods() const {
  return selected_values(results_->header().grid, selection_, 1);
}

std::size_t Samples::size() const {
  return selection_.records.size() * (kind_.pooling == Pooling::pooled ? selection_.periods().size() : 1);
}

Samples Samples::at_periods(std::size_t first, std::size_t count) const {
  Samples part = *this;
  const auto kept = std::span(selection_.periods()).subspan(first, count);
  part.selection_.axes[1].assign(kept.begin(), kept.end());
  return part;
}

std::size_t Samples::slice_offset(std::size_t cell) const {
  const std::vector<Axis>& axes = results_->header().grid.axes;
  std::size_t offset = 0;
  for (std::size_t axis = 2; axis < axes.size(); ++axis) {
    std::size_t position = 0;
    if (axis == row_axis_) position = cell / plane_.columns();
    if (axis == column_axis_) position = cell % plane_.columns();
    offset = offset * axes[axis].values.size() + selection_.axes[axis][position];
  }
  return offset;
}

void Samples::for_each(std::size_t first, std::size_t count, const Visit& visit) const {
  const ResultsHeader& header = results_->header();
  std::vector<std::size_t> offsets(count);
  std::vector<double> frequency_ratios(count);
  for (std::size_t c = 0; c < count; ++c) {
    offsets[c] = slice_offset(first + c);
    frequency_ratios[c] = plane_.frequency_ratio[(first + c) % plane_.columns()];
  }
  const std::size_t lowest = *std::min_element(offsets.begin(), offsets.end());
  const std::size_t stretch = *std::max_element(offsets.begin(), offsets.end()) - lowest + 1;
  const std::size_t slice_size = header.grid.slice_size();
  const std::string variable = peak_variable(kind_.edge);
  const bool averaged = kind_.pooling == Pooling::per_record;
  const double weight = averaged ? 1 / static_cast<double>(selection_.periods().size()) : 1;

  std::vector<double> values(count);
  for (const std::size_t record : selection_.records) {
    const std::vector<double> spectrum = results_->spectral_displacement(record);
    for (const std::size_t period : selection_.periods()) {
      const std::size_t slice = selection_.dampings().front() * header.grid.periods().size() + period;
      const double uncoupled = usable_spectral_displacement(spectrum[slice], header.records[record]);
      const auto peaks = results_->read(variable, record, slice * slice_size + lowest, stretch);
      for (std::size_t c = 0; c < count; ++c) {
        const double ratio = peaks[offsets[c] - lowest] / uncoupled;
        values[c] += weight * (kind_.measure == Measure::displacement_ratio
                                   ? ratio
                                   : effective_eccentricity(kind_.edge, ratio, frequency_ratios[c]));
      }
      if (averaged && period != selection_.periods().back()) continue;
      visit(record, values);
      std::fill(values.begin(), values.end(), 0);
    }
  }
}

}  // namespace eccentra
