#include "engine/models/model.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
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

Workload Model::workload(const Grid& grid, std::size_t first, std::size_t count,
                         const std::vector<std::size_t>& kept) const {
  Workload work;
  const std::size_t width = work.batches.emplace_back(systems(grid, first, count)).outputs;
  work.values = [kept, count, width](std::span<const std::vector<double>> peaks) {
    std::vector<double> values(kept.size() * count);
    for (std::size_t v = 0; v < kept.size(); ++v)
      for (std::size_t s = 0; s < count; ++s) values[v * count + s] = peaks[0][s * width + kept[v]];
    return values;
  };
  return work;
}

void validate_damping(double damping) {
  if (damping >= 0 && damping < 1) return;
  const std::string hint =
      damping >= 1 && damping < 100 ? fmt::format(". For {:g}%, write {:g}", damping, damping / 100) : "";
  throw InputError(fmt::format(
      "damping is {:g}; it is a fraction of critical damping, at least 0 and less than 1{}", damping, hint));
}

void validate_period(double period) {
  if (!(period > 0 && std::isfinite(period)))
    throw InputError(fmt::format("period is {:g}; it must be a number of seconds greater than 0", period));
}

void validate_values(const Axis& axis, const std::function<bool(double)>& allowed, std::string_view range) {
  for (const double value : axis.values)
    if (!allowed(value))
      throw InputError(fmt::format("{} is {:g}; it must be {}", axis.quantity.name, value, range));
}

}  // namespace eccentra
