// Preloaded into the program, it gives the real OpenCL driver the fault that FAULTY_OPENCL names.

#include <CL/cl.h>
#include <dlfcn.h>

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <string_view>

namespace {

std::atomic<bool> has_failed = false;

bool has_fault(std::string_view name) {
  const char* fault = std::getenv("FAULTY_OPENCL");
  return fault != nullptr && fault == name;
}

}  // namespace

#define DRIVER(function) reinterpret_cast<decltype(&(function))>(dlsym(RTLD_NEXT, #function))

cl_int clGetDeviceInfo(cl_device_id device, cl_device_info param_name, size_t param_value_size,
                       void* param_value, size_t* param_value_size_ret) {
  const cl_int result =
      DRIVER(clGetDeviceInfo)(device, param_name, param_value_size, param_value, param_value_size_ret);
  if (has_fault("old") && param_name == CL_DEVICE_VERSION && param_value != nullptr)
    std::snprintf(static_cast<char*>(param_value), param_value_size, "OpenCL 1.1 Mesa");
  return result;
}

// The first download is out of resources. If a kernel was the cause, the queue is dead from then on.
cl_int clEnqueueReadBuffer(cl_command_queue command_queue, cl_mem buffer, cl_bool blocking_read,
                           size_t offset, size_t size, void* ptr, cl_uint num_events_in_wait_list,
                           const cl_event* event_wait_list, cl_event* event) {
  if ((has_fault("memory") || has_fault("kernel")) && !has_failed.exchange(true)) {
    std::fputs("faulty_opencl: a download is out of resources\n", stderr);
    return CL_OUT_OF_RESOURCES;
  }
  return DRIVER(clEnqueueReadBuffer)(command_queue, buffer, blocking_read, offset, size, ptr,
                                     num_events_in_wait_list, event_wait_list, event);
}

cl_int clFinish(cl_command_queue command_queue) {
  const cl_int result = DRIVER(clFinish)(command_queue);
  return has_fault("kernel") && has_failed ? CL_INVALID_COMMAND_QUEUE : result;
}
