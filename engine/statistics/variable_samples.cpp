#include "engine/statistics/variable_samples.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <algorithm>
#include <cmath>
#include <utility>
#include "records/text/strings.hpp"
#include "support/mention.hpp"

namespace eccentra {

namespace {

Variable stored_variable(const ResultsHeader& header, const Description& about, const std::string& name) {
  const std::size_t known = about.position(name);
  Variable variable = known < about.variables.size() ? about.variables[known] : Variable{{name}};
  for (const std::string& needed : {name, variable.status.empty() ? name : variable.status})
    if (!has_variable(header, needed)) throw InputError(missing_variable(header, needed));
  return variable;
}

Variable reference_of(const ResultsHeader& header, const Description& about, const Variable& variable) {
  if (variable.reference == spectrum_reference) return {{spectrum_reference}};
  if (!variable.reference.empty()) return stored_variable(header, about, variable.reference);
  std::vector<std::string> names;
  for (const Variable& other : about.variables)
    if (!other.reference.empty()) names.push_back(other.quantity.name);
  throw InputError(
      fmt::format("the symmetric building has no counterpart of {}; leave out {}, or choose from: {}",
                  variable.quantity.name, mention::toggle("relative"), fmt::join(names, ", ")));
}

}  // namespace

VariableSamples::VariableSamples(const Results& results, Selection selection, const std::string& variable,
                                 const std::vector<std::string>& by, VariableReading reading)
    : results_(&results),
      selection_(std::move(selection)),
      reading_(reading),
      strides_(selection_.axes.size()) {
  const ResultsHeader& header = results.header();
  const Description about = describe(header);
  variable_ = stored_variable(header, about, variable);
  if (reading.relative) reference_ = reference_of(header, about, variable_);
  if (reading.critical) {
    const bool searched =
        std::ranges::any_of(header.grid.axes, [](const Axis& axis) { return axis.quantity.name == "angle"; });
    if (!searched || std::ranges::count(by, "angle") > 0)
      throw InputError(
          "the critical angle is the most severe value of the axis angle, which the campaign must have, and "
          "which is then not kept apart");
    const std::size_t axis = find_axis(header.grid, "angle");
    const std::vector<double> angles = selected_values(header.grid, selection_, axis);
    const std::vector<std::size_t> systems = systems_along(header.grid, selection_, {Role::motion});
    angles_.clear();
    for (std::size_t a = 0; a < angles.size(); ++a)
      angles_.emplace_back(angles[a], systems[a] - systems.front());
    selection_.axes[axis].resize(1);
  }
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

std::vector<VariableSamples::Analysed> VariableSamples::read(const Variable& variable, std::size_t record,
                                                             std::size_t slice,
                                                             std::vector<std::size_t> offsets) const {
  // A collapse intensity is the more severe the lower it is, and a lost analysis is the most severe of all.
  const double sign = variable.otherwise == Variable::Otherwise::lower_bound ? -1 : 1;
  std::vector<Analysed> found(offsets.size());
  for (std::size_t a = 0; a < angles_.size(); ++a) {
    for (std::size_t& offset : a > 0 ? std::span(offsets) : std::span<std::size_t>())
      offset += angles_[a].second - angles_[a - 1].second;
    const std::vector<double> values =
        stored_values(*results_, variable.quantity.name, record, slice, offsets);
    const std::vector<double> codes = !variable.status.empty()
                                          ? stored_values(*results_, variable.status, record, slice, offsets)
                                          : std::vector<double>(values.size());
    for (std::size_t i = 0; i < values.size(); ++i) {
      const Outcome outcome = outcome_from(codes[i]);
      const double value =
          variable.otherwise != Variable::Otherwise::lost || outcome == Outcome::sound ? values[i] : NAN;
      if (a == 0 || (!std::isnan(found[i].value) && !(sign * value <= sign * found[i].value)))
        found[i] = {value, outcome, angles_[a].first};
    }
  }
  return found;
}

void VariableSamples::divide(std::vector<Analysed>& found, std::size_t record, std::size_t slice,
                             const std::vector<std::size_t>& offsets) const {
  const std::vector<Analysed> under =
      reference_.quantity.name == spectrum_reference
          ? std::vector(found.size(), Analysed{results_->spectral_displacement(record)[slice]})
          : read(reference_, record, slice, offsets);
  for (std::size_t i = 0; i < found.size(); ++i) {
    const bool censored = variable_.otherwise == Variable::Otherwise::lower_bound &&
                          (found[i].outcome != Outcome::collapsed || under[i].outcome != Outcome::collapsed);
    found[i].value = under[i].value > 0 && !censored ? found[i].value / under[i].value : NAN;
  }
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
        std::vector<Analysed> values = read(variable_, record, slice, offsets);
        if (reading_.relative) divide(values, record, slice, offsets);
        for (std::size_t i = 0; i < values.size(); ++i)
          if (const std::size_t cell = start + places[i]; cell >= first && cell < first + count)
            visitor(record, cell, values[i]);
      }
}

void VariableSamples::visit(std::size_t first, std::size_t count, const VisitCells& visitor) const {
  for_each_analysis(first, count, [&](std::size_t record, std::size_t cell, const Analysed& one) {
    visitor(record, cell, std::array{one.value});
  });
}

std::vector<std::array<std::size_t, 3>> VariableSamples::outcomes() const {
  std::vector<std::array<std::size_t, 3>> counts(cells());
  for_each_analysis(0, cells(), [&](std::size_t, std::size_t cell, const Analysed& one) {
    ++counts[cell][static_cast<std::size_t>(one.outcome)];
  });
  return counts;
}

std::vector<std::string> axes_kept_apart(const std::optional<std::string>& by, const Grid& grid,
                                         VariableReading reading) {
  if (by) return *by == "none" ? std::vector<std::string>() : split_cells(*by, ',');
  std::vector<std::string> names;
  for (const auto& [quantity, values] : grid.axes)
    if (role_of(quantity) != Role::draw && !(reading.critical && role_of(quantity) == Role::motion))
      names.push_back(quantity.name);
  names.erase(names.begin() + 1);
  return names;
}

}  // namespace eccentra
