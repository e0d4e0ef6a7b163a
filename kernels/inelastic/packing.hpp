#pragma once

// Between a task's SI units and the rows of numbers that the kernels work on; see source/state.h.

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "kernels/inelastic/layout.hpp"
#include "kernels/inelastic/yielding_task.hpp"

namespace eccentra {

/// The most steps in one analysis.
inline constexpr double most_inelastic_steps = 1U << 31U;

/// The numbers that one system takes in a group.
std::size_t packed_numbers(const InelasticShape& shape);

/// Roughly what one system and its response take on the host, apart from its modes.
std::size_t held_bytes(const InelasticShape& shape);

/// A system at one instant, in SI units.
struct FloorState {
  FloorVector displacement{};  ///< Of the lowest storey.
  FloorVector velocity{};
  std::vector<double> deformation;  ///< Of each spring [m].
  std::vector<double> force;        ///< [N/kg]
  std::vector<double> dissipated;   ///< [J/kg]
  std::vector<double> modal;        ///< The displacement of each mode.
  std::vector<double> modal_velocity;
};

/// A group is as many of a task's members as a kernel takes at once, laid out as [field][lane].
template <class Real>
class TaskPacking {
 public:
  /// @param same_ground  If given, it has the same motion, sampling and thinning, and shares its ground.
  explicit TaskPacking(const YieldingTask& task, const TaskPacking* same_ground = nullptr);

  /// As source/step.h reads it. A still step follows the ground's own.
  const std::vector<Real>& ground() const { return *ground_; }
  std::size_t samples() const { return ground_->size() / (turns_ ? 6 : 4) - 1; }
  /// Whether the motion's last component is a rotation.
  bool turns() const { return turns_; }
  /// The two horizontals and the rotation at the start of a step [m/s^2].
  std::array<double, 3> ground_at(std::size_t step) const;
  double step() const { return step_; }  ///< [s]

  const YieldingTask& task() const { return *task_; }
  const PackedLayout& layout() const { return layout_; }

  /// Whether damping couples the modes of any member.
  bool is_coupled() const { return coupled_; }

  /// The steps that a member takes unless it stops.
  std::size_t steps(std::size_t member) const;

  /// Puts a member, at rest, in a lane. A lane left as zeros is idle.
  void pack(std::size_t member, std::span<Real> group, std::size_t lane) const;

  bool stopped(std::span<const Real> group, std::size_t lane) const;
  InelasticResponse response(std::size_t member, std::span<const Real> group, std::size_t lane) const;
  FloorState state(std::size_t member, std::span<const Real> group, std::size_t lane) const;

 private:
  double length_unit() const { return scale_ * step_ * step_; }

  const YieldingTask* task_;
  PackedLayout layout_;
  std::vector<std::shared_ptr<const YieldingModes>> modes_;  ///< Of each member.
  bool coupled_ = false;
  bool turns_ = false;
  double step_;
  double scale_;
  std::shared_ptr<const std::vector<Real>> ground_;
};

}  // namespace eccentra
