#pragma once

// Which of an API's devices this process can use, however the API was chosen.

#include <cstddef>
#include <memory>
#include <string>
#include <vector>

#include "kernels/device/device.hpp"
#include "kernels/settings.hpp"

namespace eccentra {

using Devices = std::vector<std::shared_ptr<Device>>;

Devices gpus_among(Devices devices);

/// Why a device cannot run with these settings, in a sentence that names it; empty if it can.
std::string unfit_for(const DeviceInfo& device, const SolverSettings& settings);

/// Drops the devices that cannot run with these settings, and returns why.
std::vector<std::string> drop_unfit(Devices& devices, const SolverSettings& settings);

/// A rank's place among those of its machine, and what it asks of their devices.
struct DeviceClaim {
  std::size_t local_rank = 0;
  std::size_t local_ranks = 1;
  std::size_t most_devices = SIZE_MAX;
  std::size_t least_memory = 0;  ///< That must be free on each [bytes].
};

struct StartedDevices {
  Devices devices;
  std::vector<std::string> faults;  ///< Of each that was tried in vain.
};

/// Starts a rank's share of the devices: with fewer ranks than devices each takes several, and with more they
/// share. It touches another rank's only if none of its own will do, and then takes one.
StartedDevices start_share(const Devices& devices, const DeviceClaim& claim);

}  // namespace eccentra
