#pragma once

#include <cstddef>
#include <vector>

#include "kernels/backend.hpp"
#include "kernels/device/device.hpp"

namespace eccentra {

/// The members of a task that share one work group. All that decides their values is settled here, from them
/// alone, so that no value depends on how slices are gathered into batches.
struct Slice {
  Task* task = nullptr;
  const Ground* ground = nullptr;
  std::size_t first = 0;
  std::size_t count = 0;
  std::size_t first_output = 0;  ///< Systems with many outputs take several passes, each a slice.
  std::size_t stride = 1;        ///< In the textbook scheme, the substeps in a step of the ground.
  std::size_t steps = 0;
  int halvings = 0;
  double effort_per_step = 1;  ///< At worst, in units of a plain step.

  const SolverSettings& settings() const { return task->motion->settings(); }
  KernelVariant variant() const;
  std::size_t modes() const;    ///< On the device, where there may be a spare one.
  std::size_t outputs() const;  ///< In this pass.
  std::size_t chunks() const;
  std::size_t checkpoint_rows() const { return settings().substeps ? 1 : chunks() + 1; }
};

/// @throws RunError if its systems have more modes than the device kernels take.
std::vector<Slice> slices_of(Task& task);

/// Whether one launch can take both.
bool can_share_batch(const Slice& a, const Slice& b);

}  // namespace eccentra
