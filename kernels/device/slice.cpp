#include "kernels/device/slice.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>

#include "kernels/accuracy.hpp"
#include "kernels/device/source/layout.h"
#include "support/errors.hpp"

namespace eccentra {
namespace {

Slice make_slice(Task& task, const Ground& ground, std::size_t first) {
  Slice slice{&task, &ground, first, std::min<std::size_t>(ECC_LANES, task.members.size() - first)};
  const SolverSettings& settings = slice.settings();
  if (settings.substeps) {
    slice.stride = static_cast<std::size_t>(*settings.substeps) / task.effort.sampling.factor;
    slice.steps = ground.steps;
    slice.effort_per_step = static_cast<double>(slice.stride);
    return slice;
  }
  const ModalBatch& systems = *task.systems;
  double fastest = 0;
  double slowest = HUGE_VAL;
  double damping = 1;
  for (const std::size_t system : std::span(task.members).subspan(first, slice.count)) {
    for (std::size_t i = system * systems.modes; i < (system + 1) * systems.modes; ++i) {
      fastest = std::max(fastest, systems.frequency[i] * ground.step);
      slowest = std::min(slowest, systems.frequency[i] * ground.step);
      damping = std::min(damping, systems.damping[i]);
    }
  }
  slice.stride = std::bit_floor(stride_for(fastest, ECC_LONGEST_STRIDE));
  slice.steps = strides_to_take(ground, task.effort, slice.stride) * slice.stride;
  if (settings.method == Method::newmark)
    slice.halvings = newmark_halvings(settings, fastest, slowest, damping, ground.steps);
  slice.effort_per_step = 1 + 4 * fastest;
  return slice;
}

}  // namespace

std::size_t Slice::chunks() const { return (steps + ECC_CHUNK - 1) / ECC_CHUNK; }

KernelVariant Slice::variant() const {
  return {task->effort.wide, task->systems->modes > ECC_SMALL_MODES || task->systems->components() > 1};
}

std::size_t Slice::modes() const { return std::max<std::size_t>(task->systems->modes, ECC_SMALL_MODES); }

std::size_t Slice::outputs() const {
  const std::size_t all = task->systems->outputs;
  return all <= ECC_OUTPUTS ? all
                            : std::min<std::size_t>(all - first_output, ECC_OUTPUTS - 1);  // see packing.cpp
}

std::vector<Slice> slices_of(Task& task) {
  if (task.systems->modes > ECC_MOST_MODES)
    throw RunError(
        fmt::format("the device kernels take up to {} modes; use the cpu back end", ECC_MOST_MODES));
  const Ground& ground = task.motion->ground(task.effort.sampling);
  std::vector<Slice> slices;
  for (std::size_t first = 0; first < task.members.size(); first += ECC_LANES) {
    Slice slice = make_slice(task, ground, first);
    // The general kernels keep their states in memory.
    if (slice.variant().general) slice.effort_per_step *= static_cast<double>(4 * slice.modes());
    for (; slice.first_output < task.systems->outputs; slice.first_output += slice.outputs())
      slices.push_back(slice);
  }
  return slices;
}

bool can_share_batch(const Slice& a, const Slice& b) {
  return a.variant() == b.variant() && a.modes() == b.modes() &&
         (a.settings().method != Method::fft || a.stride == b.stride);
}

}  // namespace eccentra
