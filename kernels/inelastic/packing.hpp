#pragma once

// Between a task's SI units and the rows of numbers that the kernels work on; see source/state.h.

#include <cstddef>
#include <memory>
#include <span>
#include <vector>

#include "kernels/inelastic/packed_system.hpp"

namespace eccentra {

/// The most steps in one analysis.
inline constexpr double most_inelastic_steps = 1U << 31U;

/// The numbers that one system takes in a group, at least.
std::size_t packed_numbers(const InelasticShape& shape);

/// Roughly what one system and its response take on the host, apart from its modes.
std::size_t held_bytes(const InelasticShape& shape);

/// Where a system lies among numbers that are laid out as [row][field][lane]. Lanes are counted on from row
/// to row.
template <class Real>
struct Seat {
  std::span<Real> numbers;
  std::size_t width = 1;   ///< The lanes of a row.
  std::size_t first = 0;   ///< That of its lowest storey.
  std::size_t stride = 1;  ///< From one storey's lane to the next.
};

/// One thread at a time may use it.
template <class Real>
class TaskPacking {
 public:
  /// @param same_ground  If given, it has the same motion, sampling and thinning, and shares its ground.
  explicit TaskPacking(const YieldingTask& task, const TaskPacking* same_ground = nullptr);

  /// As source/storey_step.h reads it. A still step follows the ground's own.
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

  /// Whether the steps are exact, all springs are bilinear, and no member needs anything more.
  bool is_plain() const;

  /// The steps that a member takes unless it stops.
  std::size_t steps(std::size_t member) const;

  /// Seats a member, at rest. A seat of zeros is idle.
  void pack(std::size_t member, const Seat<Real>& seat) const;
  void clear(const Seat<Real>& seat) const;

  bool stopped(const Seat<Real>& seat) const;
  /// Whether the rest of a plain tower's free vibration can change nothing.
  bool stays_calm(std::size_t member, const Seat<Real>& seat) const;
  InelasticResponse response(std::size_t member, const Seat<Real>& seat) const;
  /// Gives the task all that a member has found.
  void finish(std::size_t member, const Seat<Real>& seat, YieldingTask& task) const;
  FloorState state(std::size_t member, const Seat<Real>& seat) const;

 private:
  PackedSystem packed(std::size_t member) const;
  std::size_t steps_to_rest(std::size_t member) const;
  PackedSystem unseated(std::size_t member, const Seat<Real>& seat) const;
  /// The first field of a storey.
  Real* row(const Seat<Real>& seat, std::size_t storey) const;

  const YieldingTask* task_;
  double step_;
  double scale_;
  std::vector<std::shared_ptr<const YieldingModes>> modes_;  ///< Of each member.
  PackedLayout layout_;
  bool coupled_ = false;
  bool turns_ = false;
  std::shared_ptr<const std::vector<Real>> ground_;
  mutable std::vector<double> numbers_;  ///< Of one system.
};

}  // namespace eccentra
