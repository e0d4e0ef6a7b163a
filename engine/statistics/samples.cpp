#include "engine/statistics/samples.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/released/families.hpp"

namespace eccentra {
namespace {

constexpr const char* row_axis_name = "eccentricity";
constexpr const char* column_axis_name = "frequency_ratio";

}  // namespace

std::string name_of(Pooling pooling) { return pooling == Pooling::pooled ? "pooled" : "per-record"; }

Pooling parse_pooling(std::string_view name) {
  return static_cast<Pooling>(
      find_name("pooling", name, {name_of(Pooling::pooled), name_of(Pooling::per_record)}));
}

Filter with_usual_frequency_ratios(Filter filter) {
  if (std::ranges::count(filter.axes, column_axis_name, &AxisFilter::axis) == 0)
    filter.axes.push_back({column_axis_name, {usual_frequency_ratios}});
  return filter;
}

Selection select_for_statistics(const ResultsHeader& header, const Filter& filter) {
  return select(header, describe(header).collapse ? filter : with_usual_frequency_ratios(filter));
}

Samples::Samples(const Results& results, Selection selection, SampleKind kind)
    : results_(&results),
      selection_(std::move(selection)),
      kind_(std::move(kind)),
      row_axis_(find_axis(results.header().grid, row_axis_name)),
      column_axis_(find_axis(results.header().grid, column_axis_name)),
      plane_{selected_values(results.header().grid, selection_, row_axis_),
             selected_values(results.header().grid, selection_, column_axis_)},
      reader_(results, kind_.variables),
      model_(as_model(reader_.family())),
      draws_(systems_along(results.header().grid, selection_, {Role::draw})) {
  reader_.require(kind_.edge);
  const Grid& grid = results.header().grid;
  for (std::size_t axis = 2; axis < grid.axes.size(); ++axis) {
    if (axis == row_axis_ || axis == column_axis_ || role_of(grid.axes[axis].quantity) == Role::draw)
      continue;
    case_axes_.push_back(axis);
    cases_.grid.axes.push_back({grid.axes[axis].quantity, selected_values(grid, selection_, axis)});
  }
  if (cases_.size() == 1) chosen_ = {0};
}

double Samples::damping() const { return results_->header().grid.dampings()[selection_.dampings().front()]; }

std::vector<double> Samples::periods() const {
  return selected_values(results_->header().grid, selection_, 1);
}

std::size_t Samples::size() const {
  return selection_.records.size() *
         (kind_.pooling == Pooling::pooled ? selection_.periods().size() * draws() : 1);
}

Samples Samples::at_periods(std::size_t first, std::size_t count) const {
  Samples part = *this;
  const auto kept = std::span(selection_.periods()).subspan(first, count);
  part.selection_.axes[1].assign(kept.begin(), kept.end());
  return part;
}

Samples Samples::in_cases(std::vector<std::size_t> of_each_cell) const {
  Samples part = *this;
  part.chosen_ = std::move(of_each_cell);
  return part;
}

std::size_t Samples::slice_offset(std::size_t cell, std::size_t draw) const {
  const std::vector<Axis>& axes = results_->header().grid.axes;
  std::size_t rest = chosen_.at(chosen_.size() == 1 ? 0 : cell);
  std::size_t offset = draws_[draw] - draws_.front();  // modulo 2^64
  std::size_t stride = 1;
  for (std::size_t axis = axes.size(); axis-- > 2;) {
    const std::vector<std::size_t>& selected = selection_.axes[axis];
    std::size_t position = 0;
    if (axis == row_axis_) position = cell / plane_.columns();
    if (axis == column_axis_) position = cell % plane_.columns();
    if (std::ranges::binary_search(case_axes_, axis)) {
      position = rest % selected.size();
      rest /= selected.size();
    }
    offset += stride * selected[position];
    stride *= axes[axis].values.size();
  }
  return offset;
}

void Samples::for_each(std::size_t first, std::size_t count, const Visit& visit) const {
  std::vector<std::vector<std::size_t>> offsets(draws(), std::vector<std::size_t>(count));
  std::vector<Section> sections(count);
  for (std::size_t c = 0; c < count; ++c) {
    for (std::size_t draw = 0; draw < draws(); ++draw) offsets[draw][c] = slice_offset(first + c, draw);
    sections[c] = reader_.section(offsets.front()[c]);
  }
  const std::size_t each = selection_.periods().size() * draws();
  const std::size_t first_slice = selection_.dampings().front() * results_->header().grid.periods().size();
  const bool averaged = kind_.pooling == Pooling::per_record;

  std::vector<double> values(count);
  std::vector<double> terms(count);
  for (const std::size_t record : selection_.records) {
    for (std::size_t i = 0; i < each; ++i) {
      const auto ratios =
          reader_.ratios(reader_.variable(kind_.edge), record,
                         first_slice + selection_.periods()[i / draws()], offsets[i % draws()]);
      for (std::size_t c = 0; c < count; ++c) {
        if (std::isnan(ratios[c])) continue;
        values[c] += kind_.measure == Measure::displacement_ratio
                         ? ratios[c]
                         : effective_eccentricity(kind_.edge, ratios[c], sections[c]);
        ++terms[c];
      }
      if (averaged && i + 1 < each) continue;
      for (std::size_t c = 0; c < count; ++c) values[c] /= std::exchange(terms[c], 0);
      visit(record, values);
      std::fill(values.begin(), values.end(), 0);
    }
  }
}

std::vector<double> Samples::stored(std::string_view variable, std::size_t record, std::size_t period,
                                    std::size_t draw) const {
  std::vector<std::size_t> offsets(plane_.cells());
  for (std::size_t cell = 0; cell < offsets.size(); ++cell) offsets[cell] = slice_offset(cell, draw);
  return stored_values(*results_, variable, record,
                       selection_.dampings().front() * results_->header().grid.periods().size() + period,
                       offsets);
}

std::string Cases::text(std::size_t index, bool with_storey) const {
  std::vector<double> point;
  grid.point(index, point);
  if (!with_storey && storeys() > 1) point.pop_back();
  std::string words;
  for (std::size_t a = 0; a < point.size(); ++a)
    if (grid.axes[a].values.size() > 1)
      words += fmt::format("{}{} {:g}", words.empty() ? "" : ", ", grid.axes[a].quantity.name, point[a]);
  return words;
}

}  // namespace eccentra
