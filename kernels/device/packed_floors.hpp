#pragma once

#include <cstddef>
#include <map>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "kernels/inelastic/packing.hpp"
#include "kernels/inelastic/task.hpp"

namespace eccentra {

/// How far one work group's floors have come.
struct GroupProgress {
  std::size_t steps = 0;  ///< Those of its longest analysis.
  std::size_t taken = 0;
  double step_cost = 1;  ///< At most, in steps of an elastic system.
};

/// The members of a task that one work group takes.
struct FloorGroup {
  const InelasticTask* task = nullptr;
  std::size_t first = 0;
  std::size_t count = 0;
  GroupProgress* progress = nullptr;
  std::span<std::byte> floors;        ///< The whole task's, as [field][member].
  std::span<const std::byte> ground;  ///< Tasks with the same ground share it.
  std::size_t samples = 0;
  bool dragged = false;  ///< As TaskPacking::is_dragged().

  std::size_t steps_left() const { return progress->steps - progress->taken; }
  std::size_t real_bytes() const { return task->stepping.wide ? sizeof(double) : sizeof(float); }
};

/// The tasks of one call, in the numbers that a device works on. A task's floors are kept in its `progress`,
/// so a later call can take it up on any device.
class PackedFloors {
 public:
  /// The task must not move while this object lives.
  void add(InelasticTask& task);

  /// Those with steps left, single precision first and then the longest first.
  std::vector<FloorGroup> groups() const;

  /// How many steps to take before it is better to stop and gather more work: until fewer than `fill` systems
  /// are left, but at least until a sixteenth of them and one whole task have ended.
  std::size_t steps_worth_taking(std::size_t fill) const;

  /// Gives each task that has no steps left its responses, and drops its progress.
  void finish();

 private:
  template <class Real>
  struct Packings {
    std::map<std::pair<const Ground*, std::size_t>, TaskPacking<Real>> by_ground;
    std::vector<std::pair<InelasticTask*, TaskPacking<Real>>> tasks;
  };

  template <class Real>
  void add_as(InelasticTask& task);
  template <class Real>
  void finish_as();

  std::tuple<Packings<float>, Packings<double>> packings_;
  std::vector<FloorGroup> groups_;
  std::size_t shortest_task_ = SIZE_MAX;  ///< In steps left.
};

}  // namespace eccentra
