#include "engine/models/model.hpp"

#include <fmt/core.h>

#include <cmath>
#include <numbers>

#include "engine/models/disc.hpp"
#include "support/suggest.hpp"

namespace eccentra {

std::vector<Quantity> Model::axes() const {
  std::vector<Quantity> all{{"damping", "1", "damping ratio of every mode"},
                            {"period", "s", "uncoupled translational period"}};
  for (const Quantity& own : own_axes()) all.push_back(own);
  return all;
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

ModalBatch Model::systems(const Grid& grid, std::size_t first, std::size_t count) const {
  ModalBatch batch{.modes = modes(), .outputs = outputs().size()};
  const std::size_t weights = batch.modes * batch.outputs;
  batch.frequency.resize(count * batch.modes);
  batch.damping.resize(count * batch.modes);
  batch.weight.resize(count * weights);
  std::vector<double> point;
  const std::vector<double>& innermost = grid.axes.back().values;
  std::size_t along = first % innermost.size();
  grid.point(first, point);
  for (std::size_t s = 0; s < count; ++s, ++along) {
    if (along == innermost.size()) {
      grid.point(first + s, point);
      along = 0;
    }
    point.back() = innermost[along];
    const auto frequency = std::span(batch.frequency).subspan(s * batch.modes, batch.modes);
    modal_form(std::span(point).subspan(2), frequency, std::span(batch.weight).subspan(s * weights, weights));
    const double uncoupled = 2 * std::numbers::pi / point[1];
    for (std::size_t m = 0; m < batch.modes; ++m) {
      frequency[m] *= uncoupled;
      batch.damping[s * batch.modes + m] = point[0];
    }
  }
  return batch;
}

std::shared_ptr<const Model> make_model(std::string_view kind) {
  const std::vector<std::shared_ptr<const Model>> models{std::make_shared<Disc>()};
  std::vector<std::string> kinds;
  for (const auto& model : models) {
    if (model->kind() == kind) return model;
    kinds.push_back(model->kind());
  }
  throw InputError(fmt::format("unknown model kind '{}'; {}", kind, suggest(kind, kinds)));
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

}  // namespace eccentra
