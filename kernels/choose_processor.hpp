#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "kernels/device/catalogue.hpp"
#include "kernels/device/earlier_work.hpp"
#include "kernels/device/trial.hpp"
#include "kernels/processor.hpp"
#include "support/errors.hpp"

namespace eccentra {

struct ProcessorRequest {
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
  EarlierWork earlier;
  std::optional<InelasticShape> yielding;  ///< Set if the systems are floors that yield.
};

using ListDevices = std::function<DeviceList(const std::string& api)>;
using TryDevice = std::function<double(const std::shared_ptr<Device>&, const TrialWork&)>;

/// Where devices come from; by default this machine.
struct DeviceSource {
  ListDevices list = list_devices;
  TryDevice trial = trial_speedup;                  ///< Without one, every GPU is taken to be fast enough.
  bool (*may_have_gpu)() = eccentra::may_have_gpu;  ///< A resumed run looks for its devices in any case.
};

std::vector<std::string> backend_names();

/// "auto" takes the GPUs that will shorten the run, and otherwise the CPU's SIMD kernels, which also take
/// over if the GPUs fail. docs/reference/gpu.md has the rules. The back end keeps a copy of `warn`, for any
/// thread to call.
/// @throws InputError if a back end or device that was asked for by name is unusable, saying why.
/// @throws RunError if all such devices are busy or do not start.
std::unique_ptr<Processor> choose_processor(const ProcessorRequest& request, const SolverSettings& settings,
                                            const Warn& warn, const DeviceSource& source = {});

}  // namespace eccentra
