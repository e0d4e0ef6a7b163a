#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <tuple>
#include <utility>
#include <variant>
#include <vector>

#include "kernels/device/device.hpp"
#include "kernels/device/source/layout.h"
#include "kernels/inelastic/packing.hpp"

namespace eccentra {

/// How far one work group's systems have come.
struct GroupProgress {
  std::size_t steps = 0;  ///< Those of its longest analysis.
  std::size_t taken = 0;
  double step_cost = 1;  ///< At most, in steps of an elastic system.
};

/// A task that a device has begun.
struct FloorProgress {
  std::tuple<std::vector<float>, std::vector<double>> floors;  ///< In the task's precision, as [field][lane].
  std::vector<GroupProgress> groups;

  std::size_t steps_left() const;
};

/// The members of a task that one work group takes. Each of their storeys has a lane.
struct FloorGroup {
  const YieldingTask* task = nullptr;
  const PackedLayout* layout = nullptr;
  std::size_t first = 0;  ///< Among the task's lanes.
  std::size_t count = 0;  ///< Of lanes.
  std::size_t steps = 0;  ///< In this call.
  GroupProgress* progress = nullptr;
  std::span<std::byte> floors;        ///< The whole task's, as [field][lane].
  std::span<const std::byte> ground;  ///< Tasks with the same ground share it.
  std::size_t samples = 0;
  bool coupled = false;  ///< As TaskPacking::is_coupled().
  bool turns = false;    ///< As TaskPacking::turns().
  bool plain = false;    ///< As TaskPacking::is_plain().

  double step_cost(DeviceKernel /*kernel*/) const { return progress->step_cost; }
  std::size_t rows() const { return (count + ECC_LANES - 1) / ECC_LANES; }
  std::size_t real_bytes() const { return task->stepping.wide ? sizeof(double) : sizeof(float); }
};

/// The tasks of one call, in the numbers that a device works on. A task's floors are kept in its `progress`,
/// so a later call can take it up on any device.
class PackedFloors {
 public:
  /// The tasks must not move while this object lives.
  explicit PackedFloors(std::vector<YieldingTask*> tasks);

  /// Those with steps left, single precision first and then the longest first.
  /// @param fill  They stop to gather more work once fewer lanes are left, but not before a sixteenth of
  /// them and one whole task have ended.
  std::vector<FloorGroup> groups(std::size_t fill) const;

  /// Gives each task that has no steps left its responses, and drops its progress. The groups are then of no
  /// more use.
  void finish();

 private:
  using Packing = std::variant<TaskPacking<float>, TaskPacking<double>>;

  /// @param sharer  If given, it has the same ground and precision.
  template <class Real>
  void pack(std::size_t place, const Packing* sharer);
  template <class Real>
  void add_groups(YieldingTask& task, const TaskPacking<Real>& packing);

  std::vector<YieldingTask*> tasks_;
  std::vector<std::optional<Packing>> packings_;  ///< Of each task.
  std::vector<FloorGroup> groups_;
  std::size_t shortest_task_ = SIZE_MAX;  ///< In steps left.
};

}  // namespace eccentra
