#include "kernels/device/opencl/vkfft_plans.hpp"

#define VKFFT_BACKEND 3  // OpenCL
#include <vkFFT.h>

#include <algorithm>
#include <mutex>
#include <string>

#include "kernels/device/opencl/handles.hpp"

namespace eccentra::opencl {
namespace {

// VkFFT puts the batch in the grid's second dimension, which ends at 65,535 on NVIDIA's cards.
constexpr std::size_t most_transforms_at_once = 32768;

std::size_t transform_bytes(bool wide, std::size_t length) {
  return length * 2 * (wide ? sizeof(double) : sizeof(float));
}

void check_vkfft(VkFFTResult result, const char* action) {
  if (result == VKFFT_SUCCESS) return;
  const std::string message = std::string("VkFFT could not ") + action + ": error " + std::to_string(result);
  if (result == VKFFT_ERROR_FAILED_TO_ALLOCATE) throw DeviceMemoryError(message);
  throw RunError(message);
}

}  // namespace

/// VkFFT keeps pointers to what it is given, so all of that lives here.
struct VkfftPlans::Plan {
  VkFFTApplication application{};
  std::uint64_t bytes = 0;
  cl_mem data = nullptr;
};

VkfftPlans::VkfftPlans(cl_platform_id platform, cl_device_id device, cl_context context)
    : platform_(platform), device_(device), context_(context) {}

VkfftPlans::~VkfftPlans() {
  for (const auto& entry : plans_) deleteVkFFT(&entry.second->application);
}

void VkfftPlans::inverse(cl_command_queue queue, cl_mem data, bool wide, std::size_t length,
                         std::size_t count) {
  if (count <= most_transforms_at_once) return inverse_at_once(queue, data, wide, length, count);
  for (std::size_t first = 0; first < count; first += most_transforms_at_once) {
    const std::size_t part = std::min(count - first, most_transforms_at_once);
    const cl_buffer_region region{first * transform_bytes(wide, length),
                                  part * transform_bytes(wide, length)};
    // OpenCL keeps it until the queued work is done.
    const auto window = create<Memory>("divide the transforms", clCreateSubBuffer, data, CL_MEM_READ_WRITE,
                                       CL_BUFFER_CREATE_TYPE_REGION, &region);
    inverse_at_once(queue, window.get(), wide, length, part);
  }
}

void VkfftPlans::inverse_at_once(cl_command_queue queue, cl_mem data, bool wide, std::size_t length,
                                 std::size_t count) {
  const std::tuple key{wide, length, count};
  if (!plans_.contains(key)) {
    auto plan = std::make_unique<Plan>();
    plan->bytes = count * transform_bytes(wide, length);
    VkFFTConfiguration configuration{};
    configuration.FFTdim = 1;
    configuration.size[0] = length;
    configuration.numberBatches = count;
    configuration.doublePrecision = wide ? 1 : 0;
    configuration.useLUT = 1;  // twiddle factors from a table: a GPU's fast sines are too coarse
    configuration.makeInversePlanOnly = 1;
    configuration.platform = &platform_;
    configuration.device = &device_;
    configuration.context = &context_;
    configuration.bufferSize = &plan->bytes;
    static std::mutex planning;  // it changes the process's locale while it writes its kernels
    const std::scoped_lock lock(planning);
    check_vkfft(initializeVkFFT(&plan->application, configuration), "make a plan");
    plans_.emplace(key, std::move(plan));
  }
  Plan& plan = *plans_.at(key);
  plan.data = data;
  VkFFTLaunchParams launch{};
  launch.commandQueue = &queue;
  launch.buffer = &plan.data;
  check_vkfft(VkFFTAppend(&plan.application, 1, &launch), "transform");
}

}  // namespace eccentra::opencl
