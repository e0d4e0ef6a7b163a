#pragma once

#include "kernels/device/opencl/handles.hpp"

namespace eccentra::opencl {

/// Compiles the kernels for a device in one precision.
/// @throws RunError with the compiler's log.
Program build_program(cl_context context, cl_device_id device, bool wide, bool is_gpu);

}  // namespace eccentra::opencl
