#pragma once

#include <CL/cl.h>

#include <memory>
#include <string>
#include <type_traits>

#include "kernels/device/device.hpp"

namespace eccentra::opencl {

template <auto Release>
struct Releaser {
  template <class Handle>
  void operator()(Handle handle) const {
    Release(handle);
  }
};

template <class Handle, auto Release>
using Owned = std::unique_ptr<std::remove_pointer_t<Handle>, Releaser<Release>>;

using Context = Owned<cl_context, clReleaseContext>;
using Queue = Owned<cl_command_queue, clReleaseCommandQueue>;
using Program = Owned<cl_program, clReleaseProgram>;
using Kernel = Owned<cl_kernel, clReleaseKernel>;
using Memory = Owned<cl_mem, clReleaseMemObject>;

/// Drivers may allocate late, so any call can be the one that runs out of memory. CL_OUT_OF_RESOURCES can
/// also mean that a kernel has failed; see require_alive().
inline void check(cl_int result, const char* action) {
  if (result == CL_SUCCESS) return;
  const std::string message = std::string("OpenCL could not ") + action + ": error " + std::to_string(result);
  if (result == CL_MEM_OBJECT_ALLOCATION_FAILURE || result == CL_OUT_OF_RESOURCES ||
      result == CL_OUT_OF_HOST_MEMORY || result == CL_INVALID_BUFFER_SIZE)
    throw DeviceMemoryError(message);
  throw RunError(message);
}

/// Tells a kernel's fault from a lack of memory, which NVIDIA's driver reports with the same code. Only the
/// fault kills the queue.
/// @throws RunError if it is dead.
inline void require_alive(cl_command_queue queue, const DeviceMemoryError& cause) {
  const cl_int result = clFinish(queue);
  if (result == CL_SUCCESS || result == CL_MEM_OBJECT_ALLOCATION_FAILURE || result == CL_OUT_OF_HOST_MEMORY)
    return;
  throw RunError(std::string("a kernel failed, or a display's watchdog stopped it (") + cause.what() +
                 ", and then error " + std::to_string(result) + ")");
}

/// Calls one of the functions that return an object and take the address of a status last.
template <class Object, class Function, class... Arguments>
Object create(const char* action, Function function, Arguments... arguments) {
  cl_int result = CL_SUCCESS;
  Object object(function(arguments..., &result));
  check(result, action);
  return object;
}

}  // namespace eccentra::opencl
