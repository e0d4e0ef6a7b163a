#include "engine/released/model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace eccentra {

Model::Model(std::vector<AxisRule> own_axes, const ModelSetup& setup)
    : options_(setup.options),
      own_axes_(std::move(own_axes)),
      axes_{{"damping", "1", "damping ratio of every mode"},
            {"period", "s", "uncoupled translational period"}} {
  for (const AxisRule& rule : own_axes_)
    if (!rule.fallback || std::count(setup.axes.begin(), setup.axes.end(), rule.quantity.name) > 0)
      axes_.push_back(rule.quantity);
}

std::vector<Quantity> Model::axes() const { return axes_; }

std::vector<std::string> Model::axis_names() const {
  std::vector<std::string> names{axes_[0].name, axes_[1].name};
  for (const AxisRule& rule : own_axes_) names.push_back(rule.quantity.name);
  return names;
}

Model::AxisReader Model::reader(std::string_view name) const {
  for (std::size_t position = 0; position < axes_.size(); ++position)
    if (axes_[position].name == name) return {position};
  for (const AxisRule& rule : own_axes_)
    if (rule.quantity.name == name) return {std::nullopt, rule.fallback.value()};
  throw std::invalid_argument(fmt::format("the model declares no axis {}", name));
}

void Model::validate(const Axis& axis, const Warn& warn) const {
  const std::string& name = axis.quantity.name;
  if (axis.values.empty()) throw InputError(fmt::format("{} has no values; give at least one", name));
  if (name == "damping") {
    for (const double damping : axis.values) validate_damping(damping);
  } else if (name == "period") {
    for (const double period : axis.values) validate_period(period);
  } else {
    validate_own(axis, warn);
  }
}

void Workload::add_yielding(YieldingPart part) {
  if (yielding) return more_yielding.push_back(std::move(part));
  yielding = std::move(part.systems);
  add_yielded = std::move(part.add_responses);
}

std::vector<YieldingPart> Workload::yielding_parts() const {
  std::vector<YieldingPart> parts = more_yielding;
  if (yielding) parts.insert(parts.begin(), {yielding, add_yielded});
  return parts;
}

Workload Model::workload(const Grid& grid, std::size_t first, std::size_t count,
                         const std::vector<std::size_t>& kept) const {
  Workload work;
  const std::size_t width = work.batches.emplace_back(systems(grid, first, count)).outputs;
  work.values = KeptOutputs{kept, width};
  return work;
}

NamedHistory Model::history(const Grid& grid, std::size_t index, const Components& components,
                            const SolverSettings& settings) const {
  if (workload(grid, index, 1, {0}).yielding)
    throw InputError(
        fmt::format("the model '{}' yields but gives no history; override Model::history", kind()));
  return {outputs(), time_history(systems(grid, index, 1), components, settings)};
}

std::optional<std::string> Model::outcome_of(std::string_view variable) const {
  const EdgeVariables edges = edge_variables();
  if (!can_fail() || std::count(edges.statuses.begin(), edges.statuses.end(), variable) > 0)
    return std::nullopt;
  return variable == edges.uncoupled ? edges.statuses.back() : edges.statuses.front();
}

void validate_values(const Axis& axis, const std::function<bool(double)>& allowed, std::string_view range) {
  for (const double value : axis.values)
    if (!allowed(value))
      throw InputError(fmt::format("{} is {:g}; it must be {}", axis.quantity.name, value, range));
}

}  // namespace eccentra
