#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "kernels/backend.hpp"
#include "kernels/device/catalogue.hpp"
#include "kernels/device/trial.hpp"
#include "support/errors.hpp"

namespace eccentra {

struct BackendRequest {
  std::string name = "auto";         ///< One of backend_names().
  std::vector<std::string> devices;  ///< Numbers, or names such as "cuda:0"; empty for all GPUs.
  /// Ranks on one machine divide its devices among them.
  std::size_t local_rank = 0;
  std::size_t local_ranks = 1;
  std::size_t modes = 2;  ///< Of each system.
  /// The CPU threads that the run would otherwise use; 0 for all the machine's.
  std::size_t threads = 0;
  /// Estimates how long the run would take on those [s]. It takes time, so it is asked only if there may be a
  /// GPU. If it is empty, the run is taken to be long.
  std::function<double()> cpu_seconds;
  /// The descriptions of the back ends that computed the run's unfinished work, if it has any.
  std::vector<std::string> earlier;
  std::optional<InelasticShape> yielding;  ///< Set if the systems are floors that yield.
};

std::vector<std::string> backend_names();

/// "auto" takes the GPUs that will shorten the run, and otherwise the CPU's SIMD kernels, which also take
/// over if the GPUs fail. docs/gpu.md has the rules. The back end keeps a copy of `warn`, for any thread to
/// call.
/// @throws InputError if a back end or device that was asked for by name is unusable, saying why.
/// @throws RunError if all such devices are busy or do not start.
std::unique_ptr<Backend> choose_backend(const BackendRequest& request, const SolverSettings& settings,
                                        const Warn& warn);

using ListDevices = std::function<DeviceList(const std::string& api)>;
using TryDevice = std::function<double(const std::shared_ptr<Device>&, const TrialWork&)>;

/// The same, among the devices that `list` gives.
/// @param trial  Such as trial_speedup(). Without one, every GPU is taken to be fast enough.
std::unique_ptr<Backend> choose_backend(const BackendRequest& request, const SolverSettings& settings,
                                        const Warn& warn, const ListDevices& list,
                                        const TryDevice& trial = {});

}  // namespace eccentra
