#include "kernels/inelastic/packing.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numbers>
#include <utility>

#include "kernels/elastic/step_operator.hpp"
#include "kernels/inelastic/limits.hpp"
#include "support/errors.hpp"

namespace eccentra {
namespace {

constexpr double unlimited = 1e30;  // finite in single precision

/// One lane of a group.
template <class Real>
struct Column {
  std::span<Real> group;
  std::size_t width;
  std::size_t lane;

  Real& operator[](std::size_t field) const { return group[field * width + lane]; }

  template <class Part>
  Part read(std::size_t first) const {
    std::array<double, packed::fields<Part>> values{};
    for (std::size_t f = 0; f < values.size(); ++f) values[f] = (*this)[first + f];
    return std::bit_cast<Part>(values);
  }

  template <class Part>
  void write(std::size_t first, const Part& part) const {
    const auto values = std::bit_cast<std::array<double, packed::fields<Part>>>(part);
    for (std::size_t f = 0; f < values.size(); ++f) (*this)[first + f] = static_cast<Real>(values[f]);
  }
};

template <class Real>
Column<Real> column_of(std::span<Real> group, const PackedLayout& layout, std::size_t lane) {
  return {group, group.size() / layout.numbers(), lane};
}

/// Over each run of `thinning` steps, the straight line with the ground's own mean and first moment. It gives
/// a free mass the same velocity and displacement at the run's end.
template <class Real>
std::shared_ptr<const std::vector<Real>> straight_pieces(const Ground& ground, std::size_t thinning,
                                                         bool turns) {
  const std::size_t count = (ground.steps + thinning - 1) / thinning;
  const std::size_t width = turns ? 6 : 4;
  auto pieces = std::make_shared<std::vector<Real>>(width * (count + 1));
  const double share = 1 / static_cast<double>(thinning);
  for (std::size_t c = 0; c < ground.components; ++c) {
    const bool rotation = turns && c + 1 == ground.components;
    if (c == 2 && !rotation) break;
    const double* sample = &ground.samples[c * ground.pitch()];
    for (std::size_t n = 0; n < count; ++n) {
      double mean = 0;
      double moment = 0;
      for (std::size_t j = 0; j < thinning; ++j, ++sample) {
        const double middle = (sample[0] + sample[1]) / 2;
        mean += middle;
        moment +=
            middle * ((static_cast<double>(j) + 0.5) * share - 0.5) + (sample[1] - sample[0]) * share / 12;
      }
      (*pieces)[width * n + (rotation ? 4 : c)] = static_cast<Real>((mean - 6 * moment) * share);
      (*pieces)[width * n + (rotation ? 5 : 2 + c)] = static_cast<Real>((mean + 6 * moment) * share);
    }
  }
  return pieces;
}

packed::Mode packed_mode(const YieldingModes::Mode& mode, const YieldingTask& task, double step,
                         double intensity) {
  const SolverSettings& settings = task.motion->settings();
  const double angle = mode.frequency * step;
  const double ratio = mode.damping / (2 * mode.frequency);
  const StepOperator<double> by = task.is_exact()
                                      ? exact_step(angle, ratio, 1)
                                      : newmark_step(angle, ratio, 1, settings.beta, settings.gamma);
  packed::Mode found{.by = {{{by.by_q.q}, {by.by_q.p * angle}},
                            {{by.by_p.q / angle}, {by.by_p.p}},
                            {{-by.by_start.q}, {-by.by_start.p * angle}},
                            {{-by.by_end.q}, {-by.by_end.p * angle}}}};
  for (std::size_t c = 0; c < mode.drive.size(); ++c) *found.drive[c] = -intensity * mode.drive[c];
  *found.compliance = std::min(1 / (angle * angle), unlimited);
  for (std::size_t i = 0; i < 3; ++i) *found.coupling[i] = mode.drag[i] * step;
  return found;
}

packed::Storey packed_storey(const InelasticShape& shape, const InelasticSystem& system,
                             const YieldingModes& modal, std::size_t storey, double length_unit) {
  packed::Storey found{};
  const FloorVector limits = storey_limits(shape, system, modal, storey);
  for (std::size_t i = 0; i < 3; ++i) {
    *found.limit[i] = std::min(limits[i] / length_unit, unlimited);
    *found.lever[i] = modal.storeys[storey].lever[i];
    bool lasts = i == 1 || modal.storeys[storey].elastic[i] > 0;  // a floor that only spins has not fallen
    bool fails = false;
    for (std::size_t j = shape.first_spring(storey); j < shape.first_spring(storey + 1); ++j)
      if (modal.lines[j][i] != 0 && system.springs[j].stiffness > 0)
        (shape.rule(j).deteriorates ? fails : lasts) = true;
    *found.braced[i] = lasts || !fails ? 1 : 0;
  }
  return found;
}

/// The share of a spring's strength that iteration may leave unbalanced.
double imbalance_allowed(const SolverSettings& settings) {
  return settings.substeps ? 1e-11 : settings.tolerance / 100;
}

double dissipated_by(const FloorSpring& spring, double peak, double dissipated) {
  return peak > 1 ? dissipated * spring.stiffness * spring.yield * spring.yield : 0;
}

void replace_non_finite(InelasticResponse& response) {
  for (auto* values : {&response.peaks, &response.residuals, &response.ductility, &response.dissipated})
    for (double& value : *values) {
      if (std::isfinite(value)) continue;
      value = 0;
      if (response.outcome == Outcome::sound) response.outcome = Outcome::unconverged;
    }
}

}  // namespace

std::size_t packed_numbers(const InelasticShape& shape) { return PackedLayout(shape).numbers(); }

std::size_t held_bytes(const InelasticShape& shape) {
  return sizeof(InelasticSystem) + sizeof(InelasticResponse) + shape.springs() * sizeof(FloorSpring) +
         2 * sizeof(double) * (shape.outputs() + shape.springs() + 4);
}

template <class Real>
TaskPacking<Real>::TaskPacking(const YieldingTask& task, const TaskPacking* same_ground)
    : task_(&task),
      layout_(task.batch->shape),
      step_(task.motion->ground(task.stepping.sampling).step * task.stepping.step()),
      scale_(task.motion->ground(task.stepping.sampling).scale) {
  modes_.reserve(task.members.size());
  for (std::size_t member = 0; member < task.members.size(); ++member)
    for (const YieldingModes::Mode& mode :
         modes_.emplace_back(yielding_modes(task.batch->shape, task.system(member)))->modes) {
      coupled_ = coupled_ || mode.drag != FloorVector{};
      turns_ = turns_ || mode.drive[2] != 0;
    }
  if (turns_ && task.motion->components() < 2)
    throw InputError("these systems need a rotation of the ground");
  ground_ = same_ground != nullptr && same_ground->turns_ == turns_
                ? same_ground->ground_
                : straight_pieces<Real>(task.motion->ground(task.stepping.sampling), task.stepping.thinning,
                                        turns_);
}

template <class Real>
std::array<double, 3> TaskPacking<Real>::ground_at(std::size_t step) const {
  const std::size_t substeps = task_->stepping.substeps;
  const Real* at = &ground()[(turns_ ? 6 : 4) * std::min(step / substeps, samples())];
  const double share = static_cast<double>(step % substeps) / static_cast<double>(substeps);
  const auto between = [&](double start, double end) { return scale_ * std::lerp(start, end, share); };
  return {between(at[0], at[2]), between(at[1], at[3]), turns_ ? between(at[4], at[5]) : 0};
}

template <class Real>
std::size_t TaskPacking<Real>::steps(std::size_t member) const {
  const double count = static_cast<double>(samples() * task_->stepping.substeps) +
                       std::ceil(free_vibration_time(task_->batch->shape, task_->system(member)) / step_);
  return static_cast<std::size_t>(static_cast<Real>(count));  // as a kernel will read it
}

template <class Real>
void TaskPacking<Real>::pack(std::size_t member, std::span<Real> group, std::size_t lane) const {
  const InelasticShape& shape = task_->batch->shape;
  const InelasticSystem& system = task_->system(member);
  const YieldingModes& modal = *modes_[member];
  const auto column = column_of(group, layout_, lane);

  double strength = 0;
  for (std::size_t j = 0; j < shape.springs(); ++j) {
    const FloorSpring& spring = system.springs[j];
    const SpringLaw law = system.law(j);
    const double force = spring.stiffness * spring.yield / scale_;
    packed::Spring own{.work = {force * spring.yield / length_unit()}, .softening = {1 - law.hardening}};
    for (std::size_t i = 0; i < 3; ++i) *own.line[i] = modal.lines[j][i] * length_unit() / spring.yield;
    column.write(layout_.spring(j), own);
    if (shape.rule(j).memory > 0)
      column.write(layout_.spring(j) + packed::fields<packed::Spring>, packed::law_of(law));
    strength += force / static_cast<double>(shape.springs());
  }

  for (std::size_t m = 0; m < modal.modes.size(); ++m)
    column.write(PackedLayout::mode(m), packed_mode(modal.modes[m], *task_, step_, system.intensity));
  for (std::size_t s = 0; s < shape.storeys(); ++s) {
    column.write(layout_.storey(s), packed_storey(shape, system, modal, s, length_unit()));
    for (std::size_t k = 0; k < shape.storey_outputs(); ++k) {
      const auto& [weight, allowance] = modal.outputs[s * shape.storey_outputs() + k];
      const double limit = allowance > 0 ? allowance * system.collapse_drift / length_unit() : unlimited;
      column.write(layout_.output(s, k),
                   packed::Output{{{weight[0]}, {weight[1]}, {weight[2]}}, {std::min(limit, unlimited)}});
    }
    std::size_t field = layout_.output(s, shape.storey_outputs());
    for (std::size_t m = 0; m < modal.modes.size(); ++m)
      for (std::size_t i = 0; i < shape.freedoms(); ++i)
        column[field++] = static_cast<Real>(modal.shapes[s * modal.modes.size() + m][i]);
  }

  double stability = 0;  // the most of any mode
  for (std::size_t m = 0; m < modal.modes.size(); ++m) {
    double lost = 0;
    for (std::size_t s = 0; s < shape.storeys(); ++s)
      for (std::size_t i = 0; i < 3; ++i)
        lost += modal.storeys[s].gravity[i] * std::pow(modal.shapes[s * modal.modes.size() + m][i], 2);
    stability = std::max(stability, lost / (lost + std::pow(modal.modes[m].frequency, 2)));
  }

  // A change in the plastic force moves the springs' forces by beta (omega h)^2 times as much.
  const SolverSettings& settings = task_->motion->settings();
  const double feedback = settings.beta * std::pow(system.fastest * step_, 2) +
                          (modal.modes[0].drag != FloorVector{} ? system.fastest * step_ : 0);
  column.write(
      0, packed::Whole{.steps = {static_cast<double>(steps(member))},
                       .threshold = {std::min(imbalance_allowed(settings) * strength / feedback, unlimited)},
                       .ductility_limit = {std::min(system.collapse_ductility, unlimited)},
                       .pace = {1 / (system.slowest * step_)},
                       .falling_flow = {std::max(1 - 1.5 * stability, 0.0)},
                       .closest = {1},
                       .margin = {1}});
}

template <class Real>
bool TaskPacking<Real>::stopped(std::span<const Real> group, std::size_t lane) const {
  return column_of(group, layout_, lane)[offsetof(packed::Whole, stop) / sizeof(double)] != 0;
}

template <class Real>
InelasticResponse TaskPacking<Real>::response(std::size_t member, std::span<const Real> group,
                                              std::size_t lane) const {
  const InelasticShape& shape = task_->batch->shape;
  const InelasticSystem& system = task_->system(member);
  const YieldingModes& modal = *modes_[member];
  const auto column = column_of(group, layout_, lane);
  const auto whole = column.template read<packed::Whole>(0);
  InelasticResponse found{.ductility = std::vector<double>(shape.springs()),
                          .dissipated = std::vector<double>(shape.springs()),
                          .margin = *whole.margin};
  found.firm_periods = (*whole.steps - *whole.fell_at) / (2 * std::numbers::pi * *whole.pace);
  found.peaks.reserve(shape.outputs());
  for (std::size_t s = 0; s < shape.storeys(); ++s)
    for (std::size_t k = 0; k < shape.storey_outputs(); ++k)
      found.peaks.push_back(*column.template read<packed::Output>(layout_.output(s, k)).peak * length_unit());
  bool yielded = false;
  for (std::size_t j = 0; j < shape.springs(); ++j) {
    const auto spring = column.template read<packed::Spring>(layout_.spring(j));
    found.ductility[j] = *spring.peak;
    found.dissipated[j] = dissipated_by(system.springs[j], *spring.peak, *spring.dissipated);
    yielded = yielded || *spring.peak > 1;
  }

  // Where it would rest if the springs kept their present offsets.
  std::vector<double> rest(modal.modes.size());
  for (std::size_t m = 0; m < rest.size(); ++m) {
    const auto mode = column.template read<packed::Mode>(PackedLayout::mode(m));
    double plastic = *mode.plastic_force;
    for (std::size_t i = 0; coupled_ && i < rest.size(); ++i)
      plastic += *mode.coupling[i] * *column.template read<packed::Mode>(PackedLayout::mode(i)).v;
    if (yielded) rest[m] = plastic * scale_ / std::pow(modal.modes[m].frequency, 2);
    // A running maximum can lose a NaN, but the state cannot.
    if (!std::isfinite(*mode.q)) found.outcome = Outcome::unconverged;
  }
  found.residuals = modal.measure(shape, modal.drifts(rest));
  if (*whole.stop != 0) found.outcome = *whole.stop > 0 ? Outcome::collapsed : Outcome::unconverged;
  if (*whole.stop > 0) found.storey = static_cast<std::size_t>(*whole.stop) - 1;
  replace_non_finite(found);
  return found;
}

template <class Real>
FloorState TaskPacking<Real>::state(std::size_t member, std::span<const Real> group, std::size_t lane) const {
  const InelasticShape& shape = task_->batch->shape;
  const YieldingModes& modal = *modes_[member];
  const auto column = column_of(group, layout_, lane);
  FloorState now;
  for (std::size_t m = 0; m < modal.modes.size(); ++m) {
    const auto mode = column.template read<packed::Mode>(PackedLayout::mode(m));
    now.modal.push_back(*mode.q * length_unit());
    now.modal_velocity.push_back(*mode.v * scale_ * step_);
    for (std::size_t i = 0; i < 3; ++i) now.velocity[i] += modal.shapes[m][i] * now.modal_velocity[m];
  }
  const std::vector<FloorVector> drifts = modal.drifts(now.modal);
  now.displacement = drifts.front();
  for (std::size_t s = 0; s < shape.storeys(); ++s)
    for (std::size_t j = shape.first_spring(s); j < shape.first_spring(s + 1); ++j) {
      const FloorSpring& spring = task_->system(member).springs[j];
      const auto own = column.template read<packed::Spring>(layout_.spring(j));
      // Its rule left it a little way from here, at a reversal or at the guess.
      const double x = floor_dot(modal.lines[j], drifts[s]) / spring.yield;
      const double gain = *own.flow * (x - *own.deformation);
      const double force = x - *own.offset - gain;
      now.deformation.push_back(x * spring.yield);
      now.force.push_back(force * spring.stiffness * spring.yield);
      now.dissipated.push_back(dissipated_by(spring, *own.peak, *own.dissipated + force * gain));
    }
  return now;
}

template class TaskPacking<float>;
template class TaskPacking<double>;

}  // namespace eccentra
