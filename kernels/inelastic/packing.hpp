#pragma once

// Between a task's SI units and the rows of numbers that the kernels work on; see source/state.h.

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "kernels/inelastic/task.hpp"

namespace eccentra {

/// The most steps in one analysis.
inline constexpr double most_inelastic_steps = 1U << 31U;

/// The numbers that one system takes in a group.
std::size_t packed_numbers(const InelasticShape& shape);

/// A floor at one instant, in SI units.
struct FloorState {
  FloorVector displacement{};
  FloorVector velocity{};
  std::vector<double> deformation;  ///< Of each spring [m].
  std::vector<double> force;        ///< [N/kg]
  std::vector<double> dissipated;   ///< [J/kg]
};

/// A group is as many of a task's members as a kernel takes at once, laid out as [field][lane].
template <class Real>
class TaskPacking {
 public:
  TaskPacking(const InelasticTask& task, std::size_t lanes);

  /// Shares the ground of a task that has the same motion, sampling and thinning.
  TaskPacking(const InelasticTask& task, std::size_t lanes, const TaskPacking& same_ground);

  /// [sample][component], for two components. The last two samples are zero.
  const std::vector<Real>& ground() const { return *ground_; }
  std::size_t samples() const { return ground_->size() / 2 - 2; }
  double step() const { return step_; }                ///< [s]
  double acceleration_unit() const { return scale_; }  ///< [m/s^2]

  /// The numbers in a group.
  std::size_t group_size() const;

  /// The steps that a member takes unless it stops.
  std::size_t steps(std::size_t member) const;

  /// Puts a member, at rest, in a lane. A lane left as zeros is idle.
  void pack(std::size_t member, std::span<Real> group, std::size_t lane) const;

  bool stopped(std::span<const Real> group, std::size_t lane) const;
  InelasticResponse response(std::size_t member, std::span<const Real> group, std::size_t lane) const;
  FloorState state(std::size_t member, std::span<const Real> group, std::size_t lane) const;

 private:
  double length_unit() const { return scale_ * step_ * step_; }

  const InelasticTask* task_;
  std::size_t lanes_;
  double step_;
  double scale_;
  std::shared_ptr<const std::vector<Real>> ground_;
};

}  // namespace eccentra
