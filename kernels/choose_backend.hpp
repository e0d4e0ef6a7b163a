#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "kernels/backend.hpp"
#include "kernels/device/catalogue.hpp"
#include "support/errors.hpp"

namespace eccentra {

struct BackendRequest {
  std::string name = "auto";         ///< One of backend_names().
  std::vector<std::string> devices;  ///< Numbers, or names such as "cuda:0"; empty for all GPUs.
  /// Ranks on one machine divide its devices among them.
  std::size_t local_rank = 0;
  std::size_t local_ranks = 1;
  std::size_t modes = 2;  ///< Of each system.
};

std::vector<std::string> backend_names();

/// "auto" takes the GPUs if there are any, and otherwise the CPU's SIMD kernels; never OpenCL on a CPU.
/// @throws InputError if a back end or device that was asked for by name is unusable, saying why.
std::unique_ptr<Backend> choose_backend(const BackendRequest& request, const SolverSettings& settings,
                                        const Warn& warn);

using ListDevices = std::function<DeviceList(const std::string& api)>;

/// The same, among the devices that `list` gives.
std::unique_ptr<Backend> choose_backend(const BackendRequest& request, const SolverSettings& settings,
                                        const Warn& warn, const ListDevices& list);

}  // namespace eccentra
