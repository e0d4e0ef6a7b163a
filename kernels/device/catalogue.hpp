#pragma once

#include <array>
#include <string>

#include "kernels/device/device.hpp"

namespace eccentra {

/// In order of preference.
inline constexpr std::array device_apis{"cuda", "opencl"};

/// The devices of one of those APIs, or why there are none. Asking may take a good part of a second.
DeviceList list_devices(const std::string& api);

/// False if this machine surely has no GPU. It loads no driver, so it takes no time.
bool may_have_gpu();

}  // namespace eccentra
