#pragma once

#include <CL/cl.h>

#include <cstddef>
#include <map>
#include <memory>
#include <tuple>

namespace eccentra::opencl {

/// The VkFFT plans of one stream, each compiled on first use.
class VkfftPlans {
 public:
  VkfftPlans(cl_platform_id platform, cl_device_id device, cl_context context);
  VkfftPlans(const VkfftPlans&) = delete;
  VkfftPlans& operator=(const VkfftPlans&) = delete;
  ~VkfftPlans();

  void inverse(cl_command_queue queue, cl_mem data, bool wide, std::size_t length, std::size_t count);

 private:
  struct Plan;

  void inverse_at_once(cl_command_queue queue, cl_mem data, bool wide, std::size_t length, std::size_t count);

  cl_platform_id platform_;
  cl_device_id device_;
  cl_context context_;
  std::map<std::tuple<bool, std::size_t, std::size_t>, std::unique_ptr<Plan>> plans_;
};

}  // namespace eccentra::opencl
