#pragma once

#include "kernels/choose_processor.hpp"
#include "kernels/device/candidates.hpp"

namespace eccentra {

/// The started devices that "auto" takes; none if the run is better off on the CPU. Each GPU that is passed
/// over gets a warning.
Devices automatic_devices(const ProcessorRequest& request, const SolverSettings& settings, const Warn& warn,
                          const DeviceSource& source);

}  // namespace eccentra
