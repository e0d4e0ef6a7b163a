#pragma once

#include "kernels/device/device.hpp"
#include "kernels/device/opencl/handles.hpp"

namespace eccentra::opencl {

/// Compiles the elastic kernels, or else the inelastic one, for a device.
/// @throws RunError with the compiler's log.
Program build_program(cl_context context, cl_device_id device, KernelVariant variant, DeviceKernel kernel,
                      bool is_gpu);

}  // namespace eccentra::opencl
