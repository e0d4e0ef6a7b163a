#include "engine/statistics/variable_samples.hpp"

#include <cmath>
#include <utility>

namespace eccentra {

VariableSamples::VariableSamples(const Results& results, Selection selection, std::string variable,
                                 const std::vector<std::string>& by)
    : results_(&results),
      selection_(std::move(selection)),
      variable_{{std::move(variable)}},
      strides_(selection_.axes.size()) {
  const ResultsHeader& header = results.header();
  const Description about = describe(header);
  if (const std::size_t known = about.position(this->variable()); known < about.variables.size())
    variable_ = about.variables[known];
  for (const std::string& name :
       {variable_.quantity.name, variable_.status.empty() ? variable_.quantity.name : variable_.status})
    if (!has_variable(header, name)) throw InputError(missing_variable(header, name));
  for (const std::string& name : by) {
    const std::size_t axis = find_axis(header.grid, name);
    if (strides_[axis] > 0) throw InputError("the axis " + name + " is named twice; name it once");
    for (std::size_t& stride : strides_) stride *= selection_.axes[axis].size();
    strides_[axis] = 1;
    grid_.axes.push_back({header.grid.axes[axis].quantity, selected_values(header.grid, selection_, axis)});
  }
}

std::size_t VariableSamples::size() const {
  std::size_t count = selection_.records.size();
  for (std::size_t axis = 0; axis < strides_.size(); ++axis)
    if (strides_[axis] == 0) count *= selection_.axes[axis].size();
  return count;
}

void VariableSamples::for_each_analysis(std::size_t first, std::size_t count,
                                        const VisitAnalysis& visitor) const {
  const Grid& grid = results_->header().grid;
  std::vector<std::size_t> offsets;  // of the selected systems in a slice
  std::vector<std::size_t> places;   // and how far the cell of each lies from the slice's first
  for (SelectedSystems system(grid, selection_, 2); !system.done(); system.next()) {
    offsets.push_back(system.index());
    places.push_back(system.weighted(strides_));
  }
  for (const std::size_t record : selection_.records)
    for (std::size_t d = 0; d < selection_.dampings().size(); ++d)
      for (std::size_t p = 0; p < selection_.periods().size(); ++p) {
        const std::size_t slice = selection_.dampings()[d] * grid.periods().size() + selection_.periods()[p];
        const std::size_t start = d * strides_[0] + p * strides_[1];
        if (start >= first + count || start + places.back() < first) continue;
        const std::vector<double> values = stored_values(*results_, variable(), record, slice, offsets);
        const std::vector<double> codes =
            !variable_.status.empty() ? stored_values(*results_, variable_.status, record, slice, offsets)
                                      : std::vector<double>(values.size());
        for (std::size_t i = 0; i < values.size(); ++i)
          if (const std::size_t cell = start + places[i]; cell >= first && cell < first + count)
            visitor(record, cell, values[i], outcome_from(codes[i]));
      }
}

void VariableSamples::visit(std::size_t first, std::size_t count, const VisitCells& visitor) const {
  for_each_analysis(first, count, [&](std::size_t record, std::size_t cell, double value, Outcome outcome) {
    visitor(record, cell,
            std::array{variable_.otherwise != Variable::Otherwise::lost || outcome == Outcome::sound ? value
                                                                                                     : NAN});
  });
}

std::vector<std::array<std::size_t, 3>> VariableSamples::outcomes() const {
  std::vector<std::array<std::size_t, 3>> counts(cells());
  for_each_analysis(0, cells(), [&](std::size_t, std::size_t cell, double, Outcome outcome) {
    ++counts[cell][static_cast<std::size_t>(outcome)];
  });
  return counts;
}

}  // namespace eccentra
