#include "kernels/device/trial.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

#include "kernels/cpu_processor.hpp"
#include "kernels/device/device_processor.hpp"
#include "kernels/device/guarded_devices.hpp"
#include "kernels/device/samples.hpp"
#include "kernels/device/source/layout.h"
#include "kernels/elastic/accuracy.hpp"
#include "kernels/elastic/peaks.hpp"
#include "kernels/inelastic/packing.hpp"
#include "kernels/inelastic/passes.hpp"

namespace eccentra {
namespace {

constexpr double trial_dt = 0.005;
constexpr std::size_t trial_samples = 3000;
constexpr std::size_t most_trial_modes = std::size_t{1} << 19;
constexpr std::size_t most_trial_floors = std::size_t{1} << 16;
constexpr std::size_t most_trial_bytes = std::size_t{1} << 29;
constexpr std::size_t trial_growth = 4;
constexpr double longest_device_round = 0.25;  // [s]
constexpr double longest_cpu_round = 0.02;

template <class Work>
double seconds_taken_by(const Work& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

class TrialProblem {
 public:
  explicit TrialProblem(const TrialWork& work)
      : work_(work),
        motion_(sample_shaking(trial_samples, 1), sample_shaking(trial_samples, 2), trial_dt, work.settings) {
  }

  /// How long a back end takes over so many systems [s].
  double seconds_on(Processor& processor, std::size_t count) const {
    return work_.yielding ? yielding_seconds(processor, count) : elastic_seconds(processor, count);
  }

 private:
  double elastic_seconds(Processor& processor, std::size_t count) const {
    ModalBatch systems = sample_systems({.count = count,
                                         .modes = work_.modes,
                                         .shortest_period = 0.5,
                                         .longest_period = 2,
                                         .dampings = {0.05}});
    for (double& frequency : systems.frequency)  // so that every scheme is stable
      frequency = std::min(frequency, 1 / trial_dt);
    Job job{&systems, &motion_};
    return seconds_taken_by([&] { compute_peaks(processor, std::span(&job, 1)); });
  }

  /// One pass, since a run fills the thin later ones with other work.
  double yielding_seconds(Processor& processor, std::size_t count) const {
    const SolverSettings& settings = work_.settings;
    const InelasticBatch floors = sample_floors(*work_.yielding, count, 1);
    AnyTask task = task_of_all(
        floors, motion_,
        {.sampling = first_sampling(settings, 1 / (4 * trial_dt), trial_dt), .wide = is_trial_wide(work_)});
    return seconds_taken_by([&] { processor.compute({&task, 1}, Until::finished); });
  }

  const TrialWork& work_;
  Motion motion_;
};

/// Systems a second, on one thread.
double cpu_rate(const TrialProblem& problem) {
  CpuProcessor cpu;
  problem.seconds_on(cpu, 1);  // which prepares the motion
  double best = 0;
  double seconds = 0;
  for (std::size_t count = 16; seconds < longest_cpu_round; count *= trial_growth) {
    seconds = problem.seconds_on(cpu, count);
    best = std::max(best, static_cast<double>(count) / seconds);
  }
  return best;
}

/// Systems a second. The trial has one host thread, where a run shares the host's part among all of them.
double device_rate(const std::shared_ptr<Device>& device, const TrialProblem& problem,
                   const TrialWork& work) {
  auto owned = std::make_unique<DeviceProcessor>(std::vector{device});
  const DeviceProcessor& metered = *owned;
  GuardedDevices processor(std::move(owned));
  problem.seconds_on(
      processor,
      std::min<std::size_t>(ECC_LANES, most_trial_systems(work)));  // which loads or compiles the kernels
  const std::size_t storeys = work.yielding ? work.yielding->storeys() : 1;
  const std::size_t most = std::min(processor.full_load() / storeys, most_trial_systems(work));
  double best = 0;
  for (std::size_t count = (ECC_LANES * device->info().compute_units - 1) / storeys + 1;;
       count *= trial_growth) {
    count = std::min(count, most);
    const double before = metered.usage().busy_seconds;
    const double seconds = problem.seconds_on(processor, count);
    const double busy = metered.usage().busy_seconds - before;
    const double shared = busy > 0 ? busy + (seconds - busy) / static_cast<double>(work.threads) : seconds;
    best = std::max(best, static_cast<double>(count) / shared);
    if (count == most || seconds > longest_device_round) return best;
  }
}

}  // namespace

bool is_trial_wide(const TrialWork& work) {
  return starts_in_double(work.settings) || (work.yielding && is_wide_pass(*work.yielding, work.settings, 1));
}

std::size_t most_trial_systems(const TrialWork& work) {
  if (!work.yielding) return most_trial_modes / work.modes;
  const InelasticShape& shape = *work.yielding;
  const std::size_t modes = sizeof(FloorVector) * (shape.storeys() * shape.unknowns() + 3 * shape.unknowns() +
                                                   shape.springs() + 2 * shape.outputs());
  const std::size_t each = held_bytes(shape) + modes + sizeof(double) * packed_numbers(shape);
  return std::clamp<std::size_t>(most_trial_bytes / each, 1, most_trial_floors);
}

double trial_speedup(const std::shared_ptr<Device>& device, const TrialWork& work) {
  const TrialProblem problem(work);
  const double on_cpu = cpu_rate(problem) * static_cast<double>(work.threads);
  return device_rate(device, problem, work) / on_cpu;
}

}  // namespace eccentra
