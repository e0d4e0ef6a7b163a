#pragma once

#include "kernels/device/device.hpp"

namespace eccentra {

/// The handle of a compiled kernel, for cudaLaunchKernel.
const void* cuda_kernel(DeviceKernel kernel, KernelVariant variant);
const void* cuda_inelastic_kernel(DeviceKernel kernel, KernelVariant variant);

}  // namespace eccentra
