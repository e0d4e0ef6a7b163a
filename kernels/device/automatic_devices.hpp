#pragma once

#include "kernels/choose_backend.hpp"
#include "kernels/device/candidates.hpp"

namespace eccentra {

/// The started devices that "auto" takes; none if the run is better off on the CPU. Each GPU that is passed
/// over gets a warning.
/// @param list_gpus  Whether to look for GPUs. The devices of a resumed run are looked for in any case.
Devices automatic_devices(const BackendRequest& request, const SolverSettings& settings, const Warn& warn,
                          const ListDevices& list, const TryDevice& trial, bool list_gpus);

}  // namespace eccentra
