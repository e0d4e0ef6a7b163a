#pragma once

#include <string>

#include "kernels/device/device.hpp"

namespace eccentra {

/// "cuda:0 (NVIDIA A100)"
inline std::string device_label(const DeviceInfo& device) { return device.id + " (" + device.name + ")"; }

/// Does `work`, and puts the device's name before the message of any RunError.
template <class Work>
auto in_name_of(const DeviceInfo& device, const Work& work) {
  try {
    return work();
  } catch (const DeviceMemoryError& error) {
    throw DeviceMemoryError(device_label(device) + ": " + error.what());
  } catch (const AllDevicesLost& error) {
    throw AllDevicesLost(device_label(device) + ": " + error.what());
  } catch (const RunError& error) {
    throw RunError(device_label(device) + ": " + error.what());
  }
}

}  // namespace eccentra
