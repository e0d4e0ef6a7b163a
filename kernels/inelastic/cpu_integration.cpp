#include "kernels/inelastic/cpu_integration.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/aligned_vector.hpp"
#include "kernels/flush_denormals.hpp"
#include "kernels/inelastic/simd_stepper.hpp"

namespace eccentra {
namespace {

template <class Real>
void integrate_groups(YieldingTask& task, const TaskPacking<Real>& packing, std::size_t begin,
                      std::size_t end, std::size_t lanes) {
  AlignedVector<Real> group;
  for (std::size_t first = begin; first < end; first += lanes) {
    group.assign(packing.layout().numbers() * lanes, 0);
    std::vector<std::size_t> ends(std::min(lanes, end - first));
    for (std::size_t lane = 0; lane < ends.size(); ++lane) {
      packing.pack(first + lane, group, lane);
      ends[lane] = packing.steps(first + lane);
    }
    // Each lane is read at its own last step and then made idle, so that its neighbours do not matter.
    std::uint32_t step = 0;
    for (std::size_t running = ends.size(); running > 0;) {
      const auto pause = static_cast<std::uint32_t>(*std::min_element(ends.begin(), ends.end()));
      step = simd_steps(packing, group, step, pause);
      for (std::size_t lane = 0; lane < ends.size(); ++lane) {
        if (ends[lane] != step && !packing.stopped(group, lane)) continue;
        task.responses[first + lane] = packing.response(first + lane, group, lane);
        for (std::size_t at = lane; at < group.size(); at += lanes) group[at] = 0;
        ends[lane] = SIZE_MAX;
        --running;
      }
    }
  }
}

template <class Real>
void integrate_task(YieldingTask& task) {
  const std::size_t vector = simd_lanes(task.stepping.wide);
  const std::size_t bundle = bundled_vectors * vector;
  const std::size_t count = task.members.size();
  std::size_t bundled = count % bundle > vector ? count : count - count % bundle;
  if (task.batch->shape.tall) bundled = 0;  // its storeys keep the processor busy, and its cache full
  const TaskPacking<Real> packing(task);
  integrate_groups(task, packing, 0, bundled, bundle);
  integrate_groups(task, packing, bundled, count, vector);
}

template <class Real>
InelasticResponse trace_member(const YieldingTask& task, const std::function<void(const Instant&)>& visit) {
  const TaskPacking<Real> packing(task);
  AlignedVector<Real> group(packing.layout().numbers() * simd_lanes(task.stepping.wide));
  packing.pack(0, group, 0);
  const std::size_t steps = packing.steps(0);
  for (std::uint32_t step = 0;; ++step) {
    Instant now{step * packing.step(), packing.ground_at(step), packing.state(0, group, 0)};
    for (double& acceleration : now.ground) acceleration *= task.system(0).intensity;
    visit(now);
    if (step == steps || packing.stopped(group, 0)) return packing.response(0, group, 0);
    simd_steps(packing, group, step, step + 1);
  }
}

}  // namespace

void cpu_integrate(YieldingTask& task) {
  task.progress.reset();
  task.motion->ground(task.stepping.sampling);  // made in the usual mode, as for every other back end
  const FlushDenormals flush;
  task.stepping.wide ? integrate_task<double>(task) : integrate_task<float>(task);
}

InelasticResponse cpu_trace(const YieldingTask& task, const std::function<void(const Instant&)>& visit) {
  task.motion->ground(task.stepping.sampling);
  const FlushDenormals flush;
  return task.stepping.wide ? trace_member<double>(task, visit) : trace_member<float>(task, visit);
}

}  // namespace eccentra
