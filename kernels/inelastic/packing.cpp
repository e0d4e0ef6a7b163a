#include "kernels/inelastic/packing.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstring>
#include <utility>

namespace eccentra {
namespace {
namespace unpacked {

using lanes = double;
#include "kernels/inelastic/source/state.h"

template <class Part>
constexpr std::size_t fields = sizeof(Part) / sizeof(lanes);

constexpr double unlimited = 1e30;  // finite in single precision

constexpr std::size_t element_field(std::size_t spring) { return fields<Floor> + spring * fields<Element>; }

/// One lane of a group.
template <class Real>
struct Column {
  std::span<Real> group;
  std::size_t width;
  std::size_t lane;

  template <class Part>
  Part read(std::size_t first) const {
    std::array<double, fields<Part>> values{};
    for (std::size_t f = 0; f < values.size(); ++f) values[f] = group[(first + f) * width + lane];
    return std::bit_cast<Part>(values);
  }

  template <class Part>
  void write(std::size_t first, const Part& part) const {
    const auto values = std::bit_cast<std::array<double, fields<Part>>>(part);
    for (std::size_t f = 0; f < values.size(); ++f)
      group[(first + f) * width + lane] = static_cast<Real>(values[f]);
  }
};

/// Shares every other sample between its neighbours, which keeps the ground's velocity. Zeros follow the
/// last.
void halve_sampling(std::vector<double>& samples) {
  const std::size_t count = samples.size() / 2 + 1;
  samples.resize(2 * count);
  for (std::size_t n = 0; n < count; ++n)
    samples[n] = (samples[n > 0 ? 2 * n - 1 : 1] + 2 * samples[2 * n] + samples[2 * n + 1]) / 4;
  samples.resize(count);
}

/// The inverse of a symmetric matrix.
FloorMatrix inverse_of(const FloorMatrix& m) {
  FloorMatrix inverse{};
  for (std::size_t i = 0; i < 3; ++i)
    for (std::size_t j = 0; j < 3; ++j)
      inverse[i][j] = m[(i + 1) % 3][(j + 1) % 3] * m[(i + 2) % 3][(j + 2) % 3] -
                      m[(i + 1) % 3][(j + 2) % 3] * m[(i + 2) % 3][(j + 1) % 3];
  const double determinant = m[0][0] * inverse[0][0] + m[0][1] * inverse[0][1] + m[0][2] * inverse[0][2];
  for (FloorVector& row : inverse)
    for (double& entry : row) entry /= determinant;
  return inverse;
}

/// The share of a spring's strength that iteration may leave unbalanced.
double imbalance_allowed(const SolverSettings& settings) {
  return settings.substeps ? 1e-11 : settings.tolerance / 100;
}

/// Where the floor would rest if the springs kept their present offsets.
FloorVector place_of_rest(const InelasticShape& shape, const InelasticSystem& system,
                          const FloorVector& relief) {
  FloorMatrix stiffness = elastic_stiffness(shape, system);
  for (std::size_t i = 0; i < 3; ++i)  // an unknown without springs never moves
    stiffness[i][i] = stiffness[i][i] > 0 ? stiffness[i][i] - system.gravity : 1;
  const FloorMatrix flexibility = inverse_of(stiffness);
  FloorVector place{};
  for (std::size_t i = 0; i < 3; ++i)
    for (std::size_t j = 0; j < 3; ++j) place[i] += flexibility[i][j] * relief[j];
  return place;
}

double dissipated_by(const FloorSpring& spring, const Element& element) {
  return element.peak > 1 ? element.twice_dissipated / 2 * spring.stiffness * spring.yield * spring.yield : 0;
}

void replace_non_finite(InelasticResponse& response) {
  for (auto* values : {&response.peaks, &response.residuals, &response.ductility, &response.dissipated})
    for (double& value : *values) {
      if (std::isfinite(value)) continue;
      value = 0;
      if (response.outcome == Outcome::sound) response.outcome = Outcome::unconverged;
    }
}

}  // namespace unpacked
}  // namespace

std::size_t packed_numbers(const InelasticShape& shape) { return unpacked::element_field(shape.springs()); }

template <class Real>
TaskPacking<Real>::TaskPacking(const InelasticTask& task, std::size_t lanes) : task_(&task), lanes_(lanes) {
  const Ground& source = task.motion->ground(task.stepping.sampling);
  step_ = source.step * task.stepping.step();
  scale_ = source.scale;
  std::vector<Real> packed;
  for (std::size_t c = 0; c < source.components; ++c) {
    const auto from = std::span(source.samples).subspan(c * source.pitch(), source.steps);
    std::vector<double> samples(from.begin(), from.end());
    for (std::size_t kept = 1; kept < task.stepping.thinning; kept *= 2) unpacked::halve_sampling(samples);
    packed.resize(2 * (samples.size() + 2));
    for (std::size_t n = 0; n < samples.size(); ++n) packed[2 * n + c] = static_cast<Real>(samples[n]);
  }
  ground_ = std::make_shared<const std::vector<Real>>(std::move(packed));
}

template <class Real>
TaskPacking<Real>::TaskPacking(const InelasticTask& task, std::size_t lanes, const TaskPacking& same_ground)
    : task_(&task),
      lanes_(lanes),
      step_(task.motion->ground(task.stepping.sampling).step * task.stepping.step()),
      scale_(same_ground.scale_),
      ground_(same_ground.ground_) {}

template <class Real>
std::size_t TaskPacking<Real>::group_size() const {
  return packed_numbers(task_->batch->shape) * lanes_;
}

template <class Real>
std::size_t TaskPacking<Real>::steps(std::size_t member) const {
  const double count = static_cast<double>(samples() * task_->stepping.substeps) +
                       std::ceil(free_vibration_time(task_->batch->shape, task_->system(member)) / step_);
  return static_cast<std::size_t>(static_cast<Real>(count));  // as a kernel will read it
}

template <class Real>
void TaskPacking<Real>::pack(std::size_t member, std::span<Real> group, std::size_t lane) const {
  using unpacked::unlimited;
  const InelasticShape& shape = task_->batch->shape;
  const InelasticSystem& system = task_->system(member);
  const SolverSettings& settings = task_->motion->settings();
  const unpacked::Column<Real> column{group, lanes_, lane};

  double strength = 0;
  for (std::size_t j = 0; j < shape.springs(); ++j) {
    const FloorSpring& spring = system.springs[j];
    const double per_sway = length_unit() / spring.yield;
    const double force = spring.stiffness * spring.yield / scale_;
    column.write(unpacked::element_field(j), unpacked::Element{.per_sway = per_sway,
                                                               .per_twist = per_sway * spring.arm,
                                                               .force = force,
                                                               .torque = force * spring.arm});
    if (j < shape.along) strength += force / static_cast<double>(shape.along);
  }

  // A change in the relief moves the springs' forces by beta (omega h)^2 times as much.
  const double feedback = settings.beta * std::pow(system.fastest * step_, 2);
  unpacked::Floor floor{
      .softening = 1 - system.hardening,
      .degradation = system.degradation,
      .ductility_limit = std::min(system.collapse_ductility, unlimited),
      .threshold = std::min(unpacked::imbalance_allowed(settings) * strength / feedback, unlimited),
      .steps = static_cast<double>(steps(member))};
  const FloorMatrix stiffness = elastic_stiffness(shape, system);
  const FloorVector limits = collapse_displacements(shape, system);
  FloorMatrix effective{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};
  for (std::size_t i = 0; i < shape.unknowns(); ++i) {
    for (std::size_t j = 0; j < shape.unknowns(); ++j) {
      floor.damping[i][j] = system.damping[i][j] * step_;
      floor.stiffness[i][j] =
          (stiffness[i][j] - (i == j && stiffness[i][i] > 0 ? system.gravity : 0)) * step_ * step_;
      effective[i][j] += settings.gamma * floor.damping[i][j] + settings.beta * floor.stiffness[i][j];
    }
    for (std::size_t c = 0; c + 1 < shape.unknowns(); ++c) {
      floor.drive[c][i] = system.drive[c][i];
      floor.a[i] -= system.drive[c][i] * ground()[c];
    }
    for (std::size_t k = 0; k < shape.outputs(); ++k) floor.weight[k][i] = system.weight[k][i];
    floor.displacement_limit[i] = std::min(limits[i] / length_unit(), unlimited);
  }
  const FloorMatrix inverse = unpacked::inverse_of(effective);
  std::memcpy(&floor.inverse, inverse.data(), sizeof floor.inverse);
  column.write(0, floor);
}

template <class Real>
bool TaskPacking<Real>::stopped(std::span<const Real> group, std::size_t lane) const {
  return group[offsetof(unpacked::Floor, stop) / sizeof(double) * lanes_ + lane] > 0;
}

template <class Real>
InelasticResponse TaskPacking<Real>::response(std::size_t member, std::span<const Real> group,
                                              std::size_t lane) const {
  const InelasticShape& shape = task_->batch->shape;
  const InelasticSystem& system = task_->system(member);
  const unpacked::Column<const Real> column{group, lanes_, lane};
  const auto floor = column.template read<unpacked::Floor>(0);
  InelasticResponse found{.peaks = std::vector<double>(shape.outputs()),
                          .residuals = std::vector<double>(shape.outputs()),
                          .ductility = std::vector<double>(shape.springs()),
                          .dissipated = std::vector<double>(shape.springs())};
  // A running maximum can lose a NaN, but the state cannot.
  if (floor.stop > 0 || !std::isfinite(floor.u[0] + floor.u[1] + floor.u[2]))
    found.outcome = floor.stop == ECC_STOP_COLLAPSED ? Outcome::collapsed : Outcome::unconverged;

  bool yielded = false;
  for (std::size_t j = 0; j < shape.springs(); ++j) {
    const auto element = column.template read<unpacked::Element>(unpacked::element_field(j));
    found.ductility[j] = element.peak;
    found.dissipated[j] = unpacked::dissipated_by(system.springs[j], element);
    yielded = yielded || element.peak > 1;
  }
  const FloorVector rest = unpacked::place_of_rest(
      shape, system, {floor.relief[0] * scale_, floor.relief[1] * scale_, floor.relief[2] * scale_});
  for (std::size_t k = 0; k < shape.outputs(); ++k) {
    found.peaks[k] = floor.peak[k] * length_unit();
    for (std::size_t i = 0; yielded && i < shape.unknowns(); ++i)
      found.residuals[k] += system.weight[k][i] * rest[i];
  }
  unpacked::replace_non_finite(found);
  return found;
}

template <class Real>
FloorState TaskPacking<Real>::state(std::size_t member, std::span<const Real> group, std::size_t lane) const {
  const unpacked::Column<const Real> column{group, lanes_, lane};
  const auto floor = column.template read<unpacked::Floor>(0);
  FloorState now;
  for (std::size_t i = 0; i < 3; ++i) {
    now.displacement[i] = floor.u[i] * length_unit();
    now.velocity[i] = floor.v[i] * scale_ * step_;
  }
  for (const FloorSpring& spring : task_->system(member).springs) {
    const auto element = column.template read<unpacked::Element>(unpacked::element_field(now.force.size()));
    now.deformation.push_back(element.deformation * spring.yield);
    now.force.push_back((element.deformation - element.offset) * spring.stiffness * spring.yield);
    now.dissipated.push_back(unpacked::dissipated_by(spring, element));
  }
  return now;
}

template class TaskPacking<float>;
template class TaskPacking<double>;

}  // namespace eccentra
