#pragma once

#include <cstddef>
#include <memory>
#include <optional>

#include "kernels/device/device.hpp"
#include "kernels/inelastic/system.hpp"
#include "kernels/settings.hpp"

namespace eccentra {

/// The kind of work that a run holds, and the host's threads for it.
struct TrialWork {
  SolverSettings settings;
  std::size_t modes = 2;
  std::optional<InelasticShape> yielding;  ///< If set, the systems are such floors.
  std::size_t threads = 1;
};

/// Whether a trial starts in double precision. For yielding floors that is the precision of a run's second
/// pass, which has twice the steps of the first.
bool is_trial_wide(const TrialWork& work);

/// In one batch of a trial. It bounds the host's memory.
std::size_t most_trial_systems(const TrialWork& work);

/// How many times as fast a device is as the CPU with all those threads, on seeded systems of that kind. The
/// batches grow until they fill the device or take a quarter of a second, and each is spot-checked.
/// @throws RunError if the device fails or gives a wrong answer.
double trial_speedup(const std::shared_ptr<Device>& device, const TrialWork& work);

}  // namespace eccentra
