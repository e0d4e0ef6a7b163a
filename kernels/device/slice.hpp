#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "kernels/device/device.hpp"
#include "kernels/device/kernel_shape.hpp"
#include "kernels/elastic/elastic_task.hpp"

namespace eccentra {

/// The members of a task that share one work group. All that decides their values is settled here, from them
/// alone, so that no value depends on how slices are gathered into batches.
struct Slice {
  ElasticTask* task = nullptr;
  const Ground* ground = nullptr;
  KernelShape shape;
  std::size_t first = 0;
  std::size_t count = 0;
  /// The same for these members under every motion, and for no others; 0 if the task has no cache.
  std::uint64_t identity = 0;
  double time_unit = 1;    ///< Of its packed frequencies: a power of two that keeps them in range [s].
  double search_cost = 1;  ///< Of searching a step for peaks at worst, over that of just taking it.
  std::size_t stride = 1;  ///< In the textbook scheme, the substeps in a step of the ground.
  std::size_t steps = 0;
  int halvings = 0;

  const SolverSettings& settings() const { return task->motion->settings(); }
  KernelVariant variant() const { return {.wide = task->effort.wide, .shape = shape.code}; }
  std::size_t real_bytes() const { return task->effort.wide ? sizeof(double) : sizeof(float); }
  std::size_t checkpoint_rows() const;

  /// What a step costs each thread of a kernel at worst, in plain steps of an elastic system.
  double step_cost(DeviceKernel kernel) const;
};

/// Keeps what it learns of the systems in the task's cache, if there is one.
std::vector<Slice> slices_of(ElasticTask& task);

/// Whether one launch can take both.
bool can_share_batch(const Slice& a, const Slice& b);

}  // namespace eccentra
